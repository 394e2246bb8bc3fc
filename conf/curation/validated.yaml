stages: validated
