# @package _global_
# A generated corpus of short problems, dressed in noise. Runs offline.
data:
  kind: sandbox
tasks:
  columns: [problem_type]
