# A model adds conditions that the answer already meets.
name: constraints
engine:
  model: Qwen/Qwen3-32B
  context_tokens: 16384
