# A model rewrites each problem so that habit misleads.
name: against_prior
engine:
  model: Qwen/Qwen3-32B
  context_tokens: 16384
