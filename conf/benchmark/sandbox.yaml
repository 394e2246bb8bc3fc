# Generated problems, one sub-task for each kind. Runs offline.
name: sandbox
