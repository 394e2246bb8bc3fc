# @package _global_
# The same training at each size of Qwen3. The sandbox has one model, so there is no form for it.
#   python main.py +experiment=model_size
defaults:
  - override /data: numina_cleaned

hydra:
  mode: MULTIRUN
  sweeper:
    params:
      model: qwen3_0.6b,qwen3_1.7b,qwen3_4b,qwen3_8b
      seed: 0,1,2
