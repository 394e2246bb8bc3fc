# @package _global_
# The intervention that needs neither a model nor multiple-choice rows, on the sandbox.
#   python main.py +experiment=interventions_sandbox
intervention:
  passages: 1
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      intervention: none,long_context
      seed: 0,1,2
