"""Where a solution shows its answer: the kinds of evidence, the most telling first."""

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from assay.curate.records import Item
from assay.curate.rules.solution_end import ANSWER_LINE
from assay.curate.rules_judge.boxes import boxed_statement
from assay.curate.rules_judge.matching import SourceAnswer
from assay.curate.rules_judge.question import Question
from assay.curate.rules_judge.statements import Statement, read_statement, sentences
from assay.curate.text.patterns import Hints, verbose

CLOSING_SENTENCES = 3
CLOSING_CHARACTERS = 500
MAX_SENTENCES = 60


class Row(NamedTuple):
    """What the judge looks at."""

    item: Item
    question: Question
    source: SourceAnswer | None

    @property
    def solution(self) -> str:
        return self.item.solution or ""

    @property
    def last_sentence(self) -> str:
        return sentences(self.solution)[-1]


class Evidence(NamedTuple):
    name: str
    find: Callable[[Row], Iterator[Statement]]
    # What it earns by agreeing with the source.
    confidence: str
    # Whether its values are compared by meaning and as damaged copies, beyond their spelling.
    thorough: bool = True


def _box(row: Row) -> Iterator[Statement]:
    if statement := boxed_statement(row.solution, row.question.wants_all):
        yield statement


def _answer_lines(row: Row) -> Iterator[Statement]:
    return map(read_statement, row.item.stated_answers)


_ANNOUNCEMENT = verbose(
    r"""(?: (?i: \b(?:final[ ]|correct[ ])?answer[ ]is\b :? | \banswer: | \bfill[ ]in\b:? (?![ ]the)
        | \bответ[ ]?: )
      | 答案[为是] [:：]? | 故填 [:：]? | (?m:^\#{4}(?=[ ]?[-$\d])) ) [ }]*""",
    opens=r"[AaCcFfОо答故#] (?<![a-z][acf])",
)
_ANNOUNCEMENT_HINTS = Hints("nswer", "ill in", "твет", "答案", "故填", "####")


def _announcement(row: Row) -> Iterator[Statement]:
    """What follows the last "Answer:" or "the answer is" that cleanup left in the solution."""
    text, start = row.solution, max(0, len(row.solution) - 1500)
    if "\\boxed" in text or not _ANNOUNCEMENT_HINTS.any_in(text[start:]):
        return
    matches = [*ANSWER_LINE.finditer(text, start), *_ANNOUNCEMENT.finditer(text, start)]
    if end := max((match.end() for match in matches), default=0):
        rest = text[end : end + 400]
        in_math = text.count("$$", 0, end) % 2 or text.count("\\[", 0, end) > text.count(
            "\\]", 0, end
        )
        formula = re.split(r"\$|\\\]", rest)[0]
        yield read_statement(f"${formula}$" if in_math else sentences(rest)[0])


_NAMES_SOLUTIONS = verbose(
    r"""\b (?: solutions? | roots | answers | (?:sought|desired|required)[ ]\w+s )
      \b [^.$]{0,60}? \b(?:are|is)\b | \bare[ ]the[ ](?:only[ ])?(?:solutions|roots)\b"""
)


def _list_of_solutions(row: Row) -> Iterator[Statement]:
    """A closing "The solutions are ...", where all solutions were asked for."""
    if row.question.wants_all and _NAMES_SOLUTIONS.search(row.last_sentence):
        yield read_statement(row.last_sentence)


def _sentences(first: int, last: int) -> Callable[[Row], Iterator[Statement]]:
    """Counted back from the end. Only the last two can hold the answer in another notation."""

    def find(row: Row) -> Iterator[Statement]:
        for back, text in enumerate(sentences(row.solution)[::-1][first:last], first):
            if back < 2 or (row.source and row.source.may_be_in(text)):
                yield read_statement(text)

    return find


def _scattered(row: Row) -> Iterator[Statement]:
    """Each part of the answer stands as a result, though no one sentence holds them all."""
    if source := row.source:
        anywhere = len(source.parts) > 1 or not row.question.wants_all
        if source.is_spelled_in(row.solution[None if anywhere else -CLOSING_CHARACTERS :]):
            yield Statement.of(source.text)
        elif source.is_damaged:
            closing = map(read_statement, sentences(row.solution)[-2 * CLOSING_SENTENCES :])
            if whole := source.repaired_from([each for one in closing for each in one.values]):
                yield Statement.of(whole)


_NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve".split()  # noqa: SIM905
_IN_WORDS = {str(number): word for number, word in enumerate(_NUMBER_WORDS) if word != "one"}


def _in_words(row: Row) -> Iterator[Statement]:
    word = _IN_WORDS.get(row.source.text) if row.source else None
    if row.source and word and re.search(rf"\b{word}\b(?!-)", row.last_sentence):
        yield Statement.of(row.source.text)


# Outright statements. Only these can give a row an answer other than its source's.
EXPLICIT = (
    Evidence("box", _box, "high"),
    Evidence("answer line", _answer_lines, "high"),
    Evidence("announcement", _announcement, "high"),
    Evidence("list of solutions", _list_of_solutions, "high"),
)
WEAKEST = ("earlier step", "scattered results")
# These can only bear out the source's answer.
REASONING = (
    Evidence("last sentence", _sentences(0, 1), "high"),
    Evidence("closing statement", _sentences(1, CLOSING_SENTENCES), "medium", False),
    Evidence("number in words", _in_words, "medium"),
    Evidence("earlier step", _sentences(CLOSING_SENTENCES, MAX_SENTENCES), "medium", False),
    Evidence("scattered results", _scattered, "medium"),
    # Asking the checker is dear and seldom helps, so these come again, last, for their meaning.
    Evidence("closing statement", _sentences(1, CLOSING_SENTENCES), "medium"),
)
