# transformers in this process, for trying things out on few rows. judge.model=NAME picks another.
name: local
backend: transformers
model: Qwen/Qwen3-1.7B
batch_tokens: 16384
