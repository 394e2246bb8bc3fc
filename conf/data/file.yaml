# @package _global_
# Your own rows: data=file data.path=rows.jsonl
defaults:
  - override /model: qwen3_0.6b

data:
  kind: file
