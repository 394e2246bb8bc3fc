"""Interventions rewrite training problems and keep their answers.

    result = intervene(rows, settings, store)   # rows are assay.data.row.Row
    result.rows      # as many as came in, in the same order, with the same ids
    result.counts    # {"rewritten": 80, "answer_changed": 15, ...}, which add up to len(rows)

A rejected row stays as it was, so a run with an intervention has the rows and steps of one without.
Apply it to a mixture, not to the whole pool: a model is asked several times a row. Its replies are
cached in the store. `intervention_key(settings)` is what to put in a store key, as it covers the
prompts' text and the logic's version. See docs/interventions.md.
"""

from assay.mix.interventions.apply import Intervened, intervene, intervention_key
from assay.mix.interventions.settings import InterventionSettings

__all__ = ["Intervened", "InterventionSettings", "intervene", "intervention_key"]
