# @package _global_
# Micro against macro mixing, with the controls. The five `all` rows are one training run a seed.
#   python main.py +experiment=mixing data=numina_cleaned
#   python main.py +experiment=mixing        (the sandbox)
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      mixing: micro,macro,random,all
      n_tasks: 1,2,4,8,16
      seed: 0,1,2
