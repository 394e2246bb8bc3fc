# Here and now. For several GPUs: cluster.gpus_per_node=4 cluster.parallelism=zero3
scheduler: none
