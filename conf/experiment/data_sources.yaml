# @package _global_
# Math and general-reasoning data, each scored on both kinds of benchmark. No sandbox form.
#   ASSAY_SUPERNI=path/to/natural-instructions python main.py +experiment=data_sources
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      benchmark: math,bbeh
      data: numina,numina_cleaned,superni
      seed: 0,1,2
