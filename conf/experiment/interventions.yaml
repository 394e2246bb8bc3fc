# @package _global_
# Each intervention against none. Most need a rewriting model, so this has no sandbox form
# but interventions_sandbox.
#   python main.py +experiment=interventions
defaults:
  - override /data: numina_cleaned

model:
  # Rewrites are longer than the problems that they replace.
  max_prompt_tokens: 8192
hydra:
  mode: MULTIRUN
  sweeper:
    params:
      intervention: none,long_context,against_prior,constraints,multi_hop,open_ended,checkable
      seed: 0,1,2
