# @package _global_
# The sandbox's two-layer Qwen3, made on first use. It knows only the sandbox's problems.
model:
  path: null
  dtype: float32
  max_prompt_tokens: 512
  max_completion_tokens: 10
trainer:
  steps: 24
  batch_size: 16
  learning_rate: 4.0e-4
  temperature: 1.0
ranking:
  steps: 6
placement:
  engine: transformers
  micro_batch_size: 256
  gradient_checkpointing: false
  # More threads are slower at this size, and would change the last digits.
  threads: 1
cluster:
  # One process, so that a rehearsal on a cluster gives the numbers of a local run.
  gpus_per_node: 1
  parallelism: ddp
  cpus_per_gpu: 1
  memory_gb_per_gpu: null
