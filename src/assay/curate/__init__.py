"""From raw rows to a dataset that can be trusted: cleanup rules, judges, duplicates and export."""
