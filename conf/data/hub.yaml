# @package _global_
# Any hub dataset: data=hub data.path=OWNER/NAME data.columns.problem=question
data:
  kind: hub
