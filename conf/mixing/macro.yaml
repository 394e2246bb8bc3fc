# The n_tasks tasks with the best mean utility.
strategy: macro
