# Multiple choice to open-ended. Needs no model unless engine.model is set.
name: open_ended
