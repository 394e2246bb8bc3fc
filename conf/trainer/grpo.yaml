# GRPO with the checker as a 0/1 reward.
method: grpo
learning_rate: 5.0e-6
