# @package _global_
model:
  path: Qwen/Qwen3-1.7B
placement:
  micro_batch_size: 4
