# @package _global_
# A generated corpus of short problems, dressed in noise. Runs offline.
data:
  kind: sandbox
tasks:
  columns: [problem_type]
benchmark:
  # 240 problems a split: sampling them is most of the cost of a ranking.
  per_kind: 12
