# Your own problems: benchmark=file benchmark.path=problems.jsonl
name: file
