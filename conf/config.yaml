defaults:
  - schema
  - _self_
  - curation: full
  - judge: rules
  - data: sandbox
  - override hydra/job_logging: none

job: train
# Where this run or sweep writes.
out: outputs/${job}/${now:%Y-%m-%d_%H-%M-%S}
# Results that runs share, keyed by their inputs.
store: outputs/store
seed: 0
# Print what the job would do and cost, and do none of it.
dry_run: false

hydra:
  output_subdir: null
  run:
    dir: .
  sweep:
    dir: ${out}
