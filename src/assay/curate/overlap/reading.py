"""A problem read once, for all the checks: its options set apart, its tokens, its answers."""

import functools
import itertools
import re
import string
from collections.abc import Iterable

from assay.curate.overlap import tokens
from assay.curate.overlap.signatures import signature_of
from assay.curate.overlap.spelling import FORMULA, GAP, SENTENCE_END
from assay.curate.overlap.terms import Telling, answer_keys, numbers_of, words_of
from assay.curate.overlap.tokens import tokenize
from assay.curate.text.choices import Choices

OPTION = b" OPTION"
# A stem this long gives a problem away, whatever its options are.
_TELLING_STEM_TOKENS = 20
_MIN_QUESTION_TOKENS = 4
_SECOND_LABEL = re.compile(r"B[ }]?[).）、:．]")
_FIRST_LABEL = re.compile(r"A[ }]?[).）、:．]")
_OPENINGS = ("(", "（", "{")
# A question among or after them means that the letters label conditions or people.
_ASKS = re.compile(r"\?|？|Find|Determine|Calculate|Compute|Prove|求|Найд")
# What the markup of a list leaves at the ends of its options.
_MARKUP = re.compile(r"\\(?:text|math)\w{0,2}\s?\{?\s?\(?$|\\q?quad|\\ |[$~]")
# Looked for as plain text, which is several times faster than a pattern.
_POINTS_AT_OPTIONS = (
    *("which", "following", "these", "below", "among", "closest", "nearest", "could", "can be"),
    *("may be", "might", "cannot", "except", "possible value", "true", "false", "correct"),
)
_POINTS_IN_OTHER_SCRIPTS = re.compile(r"下列|以下|哪|可能|可以|正确|следующ|может|верн|из\s")
_RELATION = re.compile(rb"[=<>]")
# Without filler. An option with more words is a statement, and not a value with its unit.
_MAX_VALUE_WORDS = 2
_NO_OPTION = re.compile(r"none\b|all of\b|(?:cannot|can't) be\b|data inadequate", re.IGNORECASE)
_DRAWN_LABEL = re.compile(r'\(\s?"([^"\n]{1,40})"')
_LETTER = re.compile(r"(?:\\text\w{0,2}\{)?\(?([A-Z])\)?\}?")
_EMPTY_BRACKETS = re.compile(r"[(（](?:\s|\$|\\q?quad|\\ ){0,8}[)）][\s$.。]{0,4}$")


class Reading:
    """`signature` is for finding its copies. `statement` is the tokens that give it away."""

    __slots__ = ("_options", "signature", "statement", "text", "tokens")

    def __init__(self, problem: str) -> None:
        self.text = problem
        choices = _choices(problem)
        self._options = choices.options if choices else {}
        values = b""
        if choices:
            self.tokens, self.statement, values = _tokens_with(choices)
        else:
            self.tokens = tokenize(problem)
            has_drawing = "[asy]" in problem
            self.statement = tokenize(_without_drawings(problem)) if has_drawing else self.tokens
        self.signature = signature_of(self.tokens, values)

    @property
    def has_options(self) -> bool:
        return bool(self._options)

    def telling(self, forms: Iterable[str]) -> Telling:
        labels = _DRAWN_LABEL.findall(self.text) if "[asy]" in self.text else ()
        drawn = tuple(numbers_of(tokenize(" ".join(labels)))) if labels else ()
        return Telling(self.statement, answer_keys(self.answers(forms)), drawn)

    def answers(self, forms: Iterable[str]) -> tuple[str, ...]:
        """An option's content for its letter, since another copy may order them otherwise."""
        if not self._options:
            return tuple(forms)
        contents = (
            _content(self._options.get(letter[1], form))
            if (letter := _LETTER.fullmatch(form))
            else form
            for form in forms
        )
        return tuple(dict.fromkeys(form for form in contents if not _NO_OPTION.match(form)))


def _choices(problem: str) -> Choices | None:
    """The last run of two or more labels from A on, in one style, if it ends the problem.

    `text.choices` stops at E and wants three, and is too slow for every row of a large file.
    """
    if not _SECOND_LABEL.search(problem) or not (firsts := list(_FIRST_LABEL.finditer(problem))):
        return None
    first = firsts[-1]
    stem, closing = problem[: first.start()], first[0][1:]
    is_bracketed = stem.endswith(_OPENINGS)
    before = stem[-2:-1] if is_bracketed else stem[-1:]
    # `f(A)` is a formula, and "at point A. Then" is prose unless a third label follows.
    if before.isascii() and before.isalpha():
        return None
    opening = stem[-1] if is_bracketed else ""
    options, rest = {}, problem[first.end() :]
    for letter, following in itertools.pairwise(string.ascii_uppercase):
        options[letter], found, rest = rest.partition(f"{opening}{following}{closing}")
        if not found:
            break
    stem = stem.removesuffix(opening)
    is_list = len(options) >= (2 if opening and stem.endswith("\n") else 3)
    if not is_list or _ASKS.search(problem, first.end()):
        return None
    return Choices(stem, options)


def _tokens_with(choices: Choices) -> tuple[bytes, bytes, bytes]:
    """The tokens to sign, those of the statement, and the options where they stand apart."""
    text = _without_markup(choices.stem)
    if blank := _EMPTY_BRACKETS.search(text, max(0, len(text) - 60)):
        text = text[: blank.start()]
    stem = tokenize(text)
    statement = tokenize(_without_drawings(text)) if "[asy]" in text else stem
    options, values = zip(*sorted(map(_read_option, choices.options.values())), strict=True)
    listed = OPTION + OPTION.join(options)
    length = len(statement.split())
    is_question = length >= _MIN_QUESTION_TOKENS and not _points_at_options(text.lower())
    # Mere values add nothing to a question that can be answered without them.
    if is_question and all(values):
        return stem, statement, listed
    is_telling = length >= _TELLING_STEM_TOKENS or (is_question and text.endswith(("?", "？")))
    return stem + listed, statement if is_telling else statement + listed, b""


def _points_at_options(stem: str) -> bool:
    if not stem.isascii() and _POINTS_IN_OTHER_SCRIPTS.search(stem):
        return True
    return any(map(stem.__contains__, _POINTS_AT_OPTIONS))


@functools.lru_cache(maxsize=1 << 12)
def _read_option(option: str) -> tuple[bytes, bool]:
    """Its tokens, and whether it is a mere value."""
    content = _content(option)
    if not content or _NO_OPTION.match(content):
        return b"", True
    if content.isascii() and content.isdigit():
        return FORMULA + content.encode(), True
    read = tokenize(content).translate(None, SENTENCE_END + GAP)
    is_short = len(words_of(read)) <= (_MAX_VALUE_WORDS if numbers_of(read) else 1)
    return read, is_short and not _RELATION.search(read)


def clear_caches() -> None:
    """So that a benchmark pays for filling them each time."""
    tokens.clear_caches()
    _read_option.cache_clear()


def _without_markup(stem: str) -> str:
    """Without the start of the first label, such as `$\\textbf{`."""
    return (stem[:-20] + _MARKUP.sub(" ", stem[-20:].rstrip())).rstrip().removesuffix("Options:")


def _content(option: str) -> str:
    if option.strip().isdigit():
        return option.strip()
    text = _MARKUP.sub(" ", option.rstrip()).lstrip(" })").strip().rstrip(".,;{ ")
    return text[:-1].rstrip() if text.count("}") > text.count("{") and text[-1] == "}" else text


def _without_drawings(problem: str) -> str:
    """Copies of a problem often lack the code of its drawings."""
    first, *drawings = problem.split("[asy]")
    return " ".join([first, *(drawing.partition("[/asy]")[2] for drawing in drawings)])
