# @package _global_
# SLURM, with four H100s a run as in the paper. See docs/cluster.md for a file of your own site.
cluster:
  scheduler: slurm
  partition: h100
  gpus_per_node: 4
  parallelism: zero3
placement:
  # Not auto: a job that cannot see its GPUs should fail, and not crawl on the CPU.
  engine: vllm
