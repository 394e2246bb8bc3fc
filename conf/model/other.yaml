# @package _global_
# Any chat model, with the settings of the Qwen3 sizes. model.path= alone chooses this.
model:
  path: ""
