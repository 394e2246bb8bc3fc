# A model rewrites an open-ended problem to ask for one answer in a stated form.
name: checkable
engine:
  model: Qwen/Qwen3-32B
  context_tokens: 16384
