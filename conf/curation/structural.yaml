stages: structural
