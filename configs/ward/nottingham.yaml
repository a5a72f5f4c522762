# Burke and Curtois's Nottingham wards. docs/results.md says which of them the search was tuned on.
data: ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}
table: costs.csv
reference: best_known
