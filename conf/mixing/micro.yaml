# The best n_tasks tasks for each validation sub-task, joined.
strategy: micro
