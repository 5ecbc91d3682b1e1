# A job that reruns on a cluster. It resumes after a failure, and keeps the group numbers of its last result.
data: hdfs:///warehouse/sales
unit: store
time: week
y: log(quantity)
x: [log(price), promotion]
format: parquet
out: hdfs:///results/sales
overwrite: true
keep-numbers: hdfs:///results/sales
checkpoint: hdfs:///checkpoints/sales
