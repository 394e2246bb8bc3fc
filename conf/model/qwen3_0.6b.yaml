# @package _global_
model:
  path: Qwen/Qwen3-0.6B
placement:
  micro_batch_size: 4
