"""report.html: one offline page on which to decide whether to trust a curation."""

import re
from pathlib import Path
from typing import Any

import jinja2
from markupsafe import Markup, escape

from assay.curate.audit.policies import POLICIES
from assay.curate.output.tally import Tally
from assay.curate.records import Item
from assay.curate.rules import DESCRIPTIONS, SET_ASIDE
from assay.curate.solver.votes import DOUBTS
from assay.report.curation.markup import formula, removed_places, rendered

MAX_BREAKDOWN_ROWS = 25

MEANINGS = {
    **DESCRIPTIONS,
    **DOUBTS,
    "not_verifiable": "The problem asks for a proof or a construction, or asks nothing.",
    "incoherent": "The solution does not belong to the problem, or contradicts itself.",
    "incomplete": "The solution is cut off, or leans on something that is not there.",
    "no_final_answer": "The solution never states its result.",
    "no_answer": "No answer could be read.",
    "low_confidence": "The evidence for the answer is weak or in conflict.",
    "ungradable_answer": "The checker could not grade a response against this answer.",
    "disputed_answer": "No response of the solver gives the answer, and most agree on another.",
    "duplicates_disagree": "A duplicate of the problem gives another answer.",
    "options_missing": "The answer or the question points to options that are not there.",
    "contradicted": "The flawed solution gives another answer than the source's.",
    "rejected_in_review": "A person dropped the row.",
    "answer_corrected": "A person gave an answer that the solution does not reach.",
    "keep": "The row is in clean with the answer that it had.",
    "fix": "The row is in clean with the answer that the sheet gives.",
    "drop": "The row is kept out of clean.",
    "answer_kept": "The answer is the source's.",
    "answer_changed": "The answer differs from the source's, or mends a garbled one.",
    "answer_found": "The source gave no answer; this one was read from the row.",
    "duplicate_answers": "Two copies of a problem give different answers. Neither is in clean.",
    "only_rules_accept": "The rules would keep the row, and the model did not.",
    "only_model_accepts": "The model kept the row, and the rules would not.",
    "judges_answers": "The rules and the model read different answers.",
    "is_multiple_choice": "The problem lists lettered options.",
    "is_yes_no": "The answer is yes, no, true or false.",
    "answer_in_problem": "The problem still gives its answer away.",
    "answer_is_copyable": "A number or a formula copied from the problem earns the reward.",
    "answer_is_commonest": "The answer is the commonest in clean.",
    "solution_has_figure": "The solution leans on an image, so the SFT export leaves it out.",
}
OTHERWISE = "The model judge gave no usable reply."


def _meaning(kind: str) -> Markup:
    text = str(escape(MEANINGS.get(kind, OTHERWISE)))
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", text))


def _raw(item: Item, field: str, rule: str = "") -> Markup:
    """The field as the source had it, with what `rule` removed, or saw, marked most strongly."""
    text = getattr(item.row, field) or ""
    places = removed_places(
        text, [each for each in item.removals if each.field == field and each.rule != SET_ASIDE]
    )
    styles = {place: "cut" if taker == rule else "other" for place, taker in places.items()}
    if rule == item.drop_reason and item.drop_detail and rule != "short_solution":
        start = 0
        for clue in item.drop_detail.split(" ... "):
            if (found := text.find(clue, start)) >= 0:
                start = found + len(clue)
                styles.update(dict.fromkeys(range(found, start), "seen"))
    return rendered(text, styles)


def _cleaned(item: Item, field: str) -> Markup:
    """The field after cleanup, even if it has since been set aside."""
    set_aside = (each.text for each in item.removals if each.rule == SET_ASIDE)
    return rendered(getattr(item, field) or next(set_aside, ""))


def _fields_changed(item: Item, rule: str) -> list[str]:
    return list(dict.fromkeys(each.field for each in item.removals if each.rule == rule))


def _answers(forms: list[str]) -> Markup:
    def shown(form: str) -> Markup:
        is_words = "\\" not in form and re.search(r"[^\W\d]{3}", form)
        return escape(form) if is_words else rendered(form) if "$" in form else formula(form)

    return Markup(' <span class="gap">|</span> ').join(map(shown, forms)) or Markup("none")


def write_report(path: Path, funnel: dict[str, Any], tally: Tally) -> None:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        trim_blocks=True,
        lstrip_blocks=True,
        undefined=jinja2.StrictUndefined,
    )
    environment.filters.update(
        number="{:,}".format,
        rendered=rendered,
        raw=_raw,
        cleaned=_cleaned,
        answers=_answers,
        fields_changed=_fields_changed,
        meaning=_meaning,
    )
    page = environment.get_template("report.html.jinja")
    text = page.render(funnel=funnel, tally=tally, policies=POLICIES, max_rows=MAX_BREAKDOWN_ROWS)
    path.write_text(text, encoding="utf-8")
