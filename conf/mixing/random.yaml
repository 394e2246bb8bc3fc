# A control: n_tasks tasks drawn by the seed.
strategy: random
