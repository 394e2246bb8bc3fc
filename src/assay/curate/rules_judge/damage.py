"""Compare answers as they are spelled, which is how a damaged copy is recognised."""

import re
from functools import lru_cache

from assay.curate.text.patterns import verbose
from assay.verify import final_answer

_DECORATION = verbose(
    r"""\\(?:left|right|big|Big|displaystyle|q?quad|[,;:! ])
      | \\(?:math[a-z]{2,3}|text[a-z]{0,2}|operatorname|boldsymbol)
    | \^\{?\\circ\}? | \\(?=[{}%])"""
)
_PLAINER = (
    *((mark, "") for mark in ("$", "{", "}", "~", "°", "slant")),
    *(("dfrac", "frac"), ("tfrac", "frac"), ("leq", "le"), ("geq", "ge"), (";", ","), ("、", ",")),
)
_NO_DIGIT = re.compile(r"\D+")
_JOINING_WORD = re.compile(r"(?<![a-z\\])(?:or|and|where)")


@lru_cache(maxsize=256)
def squashed(latex: str) -> str:
    """The spelling less spaces, braces, fonts and degree signs."""
    if latex.isdigit():
        return latex
    bare = "".join((_DECORATION.sub("", latex) if "\\" in latex else latex).split())
    for written, plain in _PLAINER:
        if written in bare:
            bare = bare.replace(written, plain)
    return bare.strip(".,")


def is_damaged_copy(copy: str, original: str, *, beyond_doubt: bool = False) -> bool:
    """Whether `copy` is `original` with letters, commas or words lost, but no digit.

    A sound-looking `2` may be a copy of `2x`, or the answer. With `beyond_doubt` it is the answer.
    """
    written = copy
    copy, original = _JOINING_WORD.sub("", squashed(copy)), squashed(original)
    if not copy or not 0.4 * len(original) <= len(copy) <= len(original):
        return False
    if _NO_DIGIT.sub("", copy) != _NO_DIGIT.sub("", original):
        return False
    looks_sound = not looks_damaged(written)
    # A sound answer inside a larger formula is another answer, not a damaged one.
    if looks_sound and _operators(copy) != _operators(original):
        return False
    if looks_sound and beyond_doubt and copy.replace(",", "") != original.replace(",", ""):
        return len(copy) >= 8 and copy not in original and _is_subsequence(copy, original)
    return _is_subsequence(copy, original)


def _is_subsequence(copy: str, original: str) -> bool:
    remaining = iter(original)
    return all(character in remaining for character in copy)


def _operators(spelling: str) -> list[str]:
    return re.findall(r"[\\^/!<>+-]", spelling)


_KNOWN = r"""pi|cdot|times|alpha|beta|gamma|theta|lambda|sigma|sin|cos|tan|cot|ln|log|in|pm|neq
    |leqslant|geqslant|leq|geq|quad|ldots|forall|angle|mid|cup|equiv"""
_REAL_COMMANDS = (
    r"cdots|sinh|cosh|tanh|coth|infty|int|inf|pmod|pmb|leqslant|geqslant|leqq|geqq|middle"
)
_FUSED_COMMAND = rf"\\(?!(?:{_REAL_COMMANDS})(?![a-zA-Z])) (?>{_KNOWN}) (?=[a-zA-Z])"
_DAMAGED_START = verbose(
    r"""[ ]* (?: [\^_] (?![{]?\\circ) | [=<>](?=.) | \+(?!\\infty|\d) | \\(?:[lg]eq|in\b|neq) )
    | \\\\ | \([a-z]\)="""
)
_DAMAGE = verbose(
    rf"""
      [{{(,=+\-/] [ ]* [\^_] (?![{{]?\\circ) | \\frac[ ]?\{{\}} | \}}\{{\}}
    | \\sqrt\{{\}} | \^\{{\\+\}} | [\^_]\{{\}} | \([ ]*[,)] | ,[ ]*[,)] | ==
    | [=+\-,][ ]*\Z | [=+\-] (?<![{{^_].) [,)}}] | \+\+ | \(\+(?!\\infty|\d)
    | \\(?<!\\\\)\d | \\\\(?:frac|sqrt) | \\mathrm\{{~?\}} | \d(?:or|and)[-\d\\(a-z]
    | {_FUSED_COMMAND}
    """
)
_PLACEHOLDERS = {"proof", "notfound", "none", "null", "nan", "n/a", "unknown", ""}


def is_placeholder(answer: str) -> bool:
    return squashed(answer).lower() in _PLACEHOLDERS


@lru_cache(maxsize=2048)
def looks_damaged(answer: str) -> bool:
    """Marks that scraping leaves: a power with no base, `\\pik`, an empty bracket."""
    if answer.isdigit():
        return False
    is_unbalanced = answer.count("{") != answer.count("}")
    return is_unbalanced or bool(_DAMAGED_START.match(answer) or _DAMAGE.search(answer))


_FUSED_WORD = re.compile(r"(?<=[\d})\]])(?:or|and)(?=[-\d\\(]|[a-z]=)")
_WRAPPED = re.compile(r"\$([^$]+)\$[ .。]*|([^$]*\d) ?[.。]")
_LOST_FRACTION = re.compile(r"\f?(?<![\\a-z])rac(?=\{)")
_BARE_SET = re.compile(r"\\in\{([^{}]*,[^{}]*)\}")
_EMPTY_UNIT = re.compile(r"(?<=[\d}])(?:\\mathrm\{~?\}(?:\^\{\d\})?|\\,)$")


def unwrapped(answer: str) -> str:
    """The answer out of its dollars or its box, with the harmless slips of scraping put right."""
    if answer.isalnum():
        return answer
    answer = answer.strip()
    if wrapped := _WRAPPED.fullmatch(answer):
        answer = (wrapped[1] or wrapped[2]).strip()
    if "\\boxed" in answer:
        answer = final_answer(answer) or answer
    if answer.count("rac{") > answer.count("frac{"):
        answer = _LOST_FRACTION.sub(r"\\frac", answer)
    if ",\\forall" in answer and looks_damaged(answer):
        answer = answer.partition(",\\forall")[0]
    return _BARE_SET.sub(lambda match: rf"\in\{{{match[1]}\}}", answer)


def with_commas(answer: str) -> str:
    """A list that only lost the spaces around its "or"."""
    return _FUSED_WORD.sub(", ", answer) if "or" in answer or "and" in answer else answer


def mended(answer: str) -> str:
    """Undo the damage that lost nothing: run-together words, and a unit left empty."""
    spaced = re.sub(f"(?x){_FUSED_COMMAND}", r"\g<0> ", with_commas(answer))
    return _EMPTY_UNIT.sub("", spaced)
