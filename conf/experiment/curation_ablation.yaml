# @package _global_
# What each stage of curation is worth in training.
#   python main.py +experiment=curation_ablation data=numina judge=qwen3
#   python main.py +experiment=curation_ablation        (the sandbox)
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      curation: none,structural,validated,full
      seed: 0,1,2
