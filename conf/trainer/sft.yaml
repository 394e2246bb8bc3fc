# Supervised fine-tuning on the solutions, each ending in its boxed answer.
method: sft
learning_rate: 1.0e-5
