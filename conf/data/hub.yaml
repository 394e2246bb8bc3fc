# @package _global_
# Any hub dataset: data=hub data.path=OWNER/NAME data.columns.problem=question
defaults:
  - override /model: qwen3_0.6b

data:
  kind: hub
