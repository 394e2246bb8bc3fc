# @package _global_
# Your own rows: data=file data.path=rows.jsonl
data:
  kind: file
