# Every task, with the same rows and steps as any other mixture.
strategy: all
