# @package _global_
# The utility of each task alone, on each validation sub-task.
#   python main.py +experiment=task_ranking data=numina_cleaned
#   python main.py +experiment=task_ranking        (the sandbox)
job: rank
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      seed: 0,1,2
