# @package _global_
# The published result of the recipe. Its answers are JSON lists of forms.
defaults:
  - override /model: qwen3_0.6b
  # Its rows are judged already, and its answer lines are gone, so the rules would only lose rows.
  - override /curation: structural

data:
  kind: hub
  path: annakosovskaia/NuminaMath-1.5-RL-Verifiable-cleaned
  subset: clean
  license: apache-2.0
  credit: >-
    NuminaMath-1.5 by Project Numina, as filtered in nlile/NuminaMath-1.5-RL-Verifiable
    and cleaned in annakosovskaia/NuminaMath-1.5-RL-Verifiable-cleaned.
