# Hide each problem among distractor passages. Needs no model unless engine.model is set.
name: long_context
