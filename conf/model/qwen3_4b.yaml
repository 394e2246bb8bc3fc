# @package _global_
# Training every weight takes 64 GB before activations: shard it, or set trainer.lora_rank.
model:
  path: Qwen/Qwen3-4B
placement:
  micro_batch_size: 2
