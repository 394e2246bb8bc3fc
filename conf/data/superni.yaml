# @package _global_
# Super-NaturalInstructions: a clone of allenai/natural-instructions, or a folder of its task files.
defaults:
  - override /model: qwen3_0.6b

data:
  kind: superni
  # The variable serves sweeps over `data`, where data.path= would apply to every choice.
  path: ${oc.env:ASSAY_SUPERNI,natural-instructions}
  license: apache-2.0
  credit: Super-NaturalInstructions, by the contributors to allenai/natural-instructions.
tasks:
  columns: [source]
