# Curtois and Qu's shift benchmark. For reporting only: never tune on it.
data: ${oc.env:CURTOIS_DATA,../shared/curtois}
table: costs.csv
reference: optimum
