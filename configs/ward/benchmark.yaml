# Curtois and Qu's shift benchmark. docs/results.md says which instances the search was tuned on.
data: ${oc.env:CURTOIS_DATA,../shared/curtois}
table: costs.csv
reference: optimum
