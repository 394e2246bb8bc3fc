# @package _global_
# Rows left after each stage of curation, beside the published counts.
#   python main.py +experiment=funnel data=numina judge=qwen3
#   python main.py +experiment=funnel        (the sandbox)
job: curate
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      curation: structural,validated,full
