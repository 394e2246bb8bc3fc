# @package _global_
# 131,063 raw competition problems with solutions.
defaults:
  - override /model: qwen3_0.6b

data:
  kind: hub
  path: nlile/NuminaMath-1.5-RL-Verifiable
  license: apache-2.0
  credit: NuminaMath-1.5 by Project Numina, as filtered in nlile/NuminaMath-1.5-RL-Verifiable.
