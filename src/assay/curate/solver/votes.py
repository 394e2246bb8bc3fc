"""From a row's responses to a verdict on its answer.

confirmed   A response gives it.
disputed    None does, and a clear majority gives one other answer.
doubted     None does and several agree on another, but that is not enough: `doubt` says why.
unsolved    None does and they do not agree either, so the row may only be hard.
"""

from collections import Counter
from collections.abc import Sequence
from math import comb

from assay.curate.records import Item, Solving
from assay.curate.solver.lookalikes import may_be_equal, why_no_rival
from assay.curate.solver.responses import Response, value_of
from assay.curate.solver.settings import SolverSettings
from assay.curate.text.choices import parse_choices
from assay.verify import equivalent

FEWEST_SAMPLES = 3
# Among options, the highest chance that guessing alone would give the majority.
MOST_LUCK = 0.05

DOUBTS = {
    "no_clear_majority": "Too few responses agree.",
    "could_be_chance": "With so few options, guesses would often agree as well.",
    "other_form": "A response may be the stored answer in another form, unit or rounding.",
    "not_comparable": "The checker cannot tell whether the two answers differ.",
    "many_answers": "The problem may have several right answers.",
    "disputes_off": "It would be disputed, but for solver.dispute=false.",
}


def count_votes(item: Item, responses: Sequence[Response], settings: SolverSettings) -> Solving:
    answers = Counter(response.answer for response in responses if response.answer)
    solving = Solving(len(responses), dict(answers.most_common()), _paid(item, answers))
    groups = _groups(item, answers)
    if groups and (len(groups) == 1 or groups[0].total() > groups[1].total()):
        solving.consensus, solving.votes = groups[0].most_common(1)[0][0], groups[0].total()
    if solving.right:
        solving.verdict = "confirmed"
    elif solving.consensus and solving.votes > 1 and item.assessment.forms:
        values = [value for group in groups for value in group]
        values += [response.last_value for response in responses if response.last_value]
        solving.doubt = _why_not_disputed(item, solving, values, settings)
        solving.verdict = "doubted" if solving.doubt else "disputed"
    return solving


def recount(item: Item) -> None:
    """Bring the solve rate up to date after the row's answer has been changed."""
    if solving := item.solving:
        solving.right = _paid(item, solving.answers)
        solving.verdict, solving.doubt = "confirmed" if solving.right else "unsolved", None


def why_not_clear(item: Item, votes: int, samples: int, settings: SolverSettings) -> str | None:
    """None for a clear majority. Responses with no answer count against it."""
    if samples < FEWEST_SAMPLES or votes / samples < settings.min_agreement:
        return "no_clear_majority"
    options = 2 if "is_yes_no" in item.marks else len(_options(item))
    return "could_be_chance" if options and _luck(options, votes, samples) > MOST_LUCK else None


def _luck(options: int, votes: int, samples: int) -> float:
    """The chance that guesses all miss the right option, and this many meet on a wrong one."""
    ways = sum(comb(samples, n) * (options - 2) ** (samples - n) for n in range(votes, samples + 1))
    return (options - 1) * ways / options**samples


def _paid(item: Item, answers: dict[str, int]) -> int | None:
    if not (forms := item.assessment.forms):
        return None
    return sum(
        count
        for answer, count in answers.items()
        if equivalent(answer, forms, item.problem, grader=item.row.grader)
    )


def _options(item: Item) -> dict[str, str]:
    choices = parse_choices(item.problem)
    return choices.options if choices else {}


def _option_of(answer: str, options: dict[str, str], grader: str) -> str | None:
    """The letter of the option that an answer picks, by its letter or else by its content."""
    for spellings in (options, options.values()):
        for letter, spelling in zip(options, spellings, strict=True):
            if equivalent(answer, spelling, grader=grader):
                return letter
    return None


def _groups(item: Item, answers: Counter[str]) -> list[Counter[str]]:
    """The spellings of each distinct answer, the largest group first."""
    grader, options = item.row.grader, _options(item)
    groups: dict[str, Counter[str]] = {}
    for answer, count in answers.most_common():
        value = value_of(answer) if grader == "math" else answer
        key = _option_of(value, options, grader) or value
        same = (
            other
            for other in groups
            if equivalent(key, other, grader=grader) or equivalent(other, key, grader=grader)
        )
        groups.setdefault(key if key in groups else next(same, key), Counter())[value] += count
    return sorted(groups.values(), key=Counter.total, reverse=True)


def _why_not_disputed(
    item: Item, solving: Solving, values: Sequence[str], settings: SolverSettings
) -> str | None:
    grader, options, forms = item.row.grader, _options(item), item.assessment.forms
    consensus = solving.consensus or ""
    stored = {_option_of(form, options, grader) for form in forms} - {None}
    if stored & {_option_of(value, options, grader) for value in values}:
        return "other_form"
    if grader == "math" and any(may_be_equal(value, form) for value in values for form in forms):
        return "other_form"
    if unclear := why_not_clear(item, solving.votes, solving.samples, settings):
        return unclear
    are_rival_options = stored and _option_of(consensus, options, grader)
    for form in () if are_rival_options else forms:
        if doubt := why_no_rival(consensus, form, item.problem, grader):
            return doubt
    return None if settings.dispute else "disputes_off"
