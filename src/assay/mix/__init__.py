"""Tasks, their utility, mixing strategies and interventions."""
