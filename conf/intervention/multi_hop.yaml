# A model replaces given facts with chains of facts that imply them.
name: multi_hop
engine:
  model: Qwen/Qwen3-32B
  context_tokens: 16384
