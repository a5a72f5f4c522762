# The 13 public wards that train_rounds, train_tactics and tune_schedule meet, beside generated ones.
files:
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/BCV-1.8.1.ros
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/BCV-3.46.1.ros
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/BCV-A.12.2.ros
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/CHILD-A2.ros
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/GPost.ros
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/ORTEC02.ros
  - ${oc.env:NOTTINGHAM_DATA,../shared/nottingham}/wards/QMC-1.ros
  - ${oc.env:CURTOIS_DATA,../shared/curtois}/instances/Instance8.txt
  - ${oc.env:CURTOIS_DATA,../shared/curtois}/instances/Instance1[2348].txt
  - ${oc.env:CURTOIS_DATA,../shared/curtois}/instances/Instance20.txt
