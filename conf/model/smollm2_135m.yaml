# @package _global_
# Small enough for a CPU. It tries out real tokenizers and chat templates, but solves little.
model:
  path: HuggingFaceTB/SmolLM2-135M-Instruct
  dtype: float32
  max_prompt_tokens: 512
  max_completion_tokens: 512
trainer:
  steps: 50
  batch_size: 4
placement:
  micro_batch_size: 4
  gradient_checkpointing: false
