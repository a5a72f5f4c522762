# Burke and Curtois's Nottingham wards. For reporting only: never tune on them.
data: ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}
table: costs.csv
reference: best_known
match: ^(?!CHILD)  # Its limits on ratios are not supported.
