"""The `text` grader: the same text in the same order, apart from case, quotes and LaTeX dress."""

import re
import unicodedata

from assay.verify.extract.commitment import after_thinking, find_commitment
from assay.verify.limits import MAX_ANSWER_CHARACTERS
from assay.verify.parse.rewrites import rewrites, rewritten
from assay.verify.verdict import Verdict

_DRESS = rewrites(
    (r"\\(?:text[a-z]{0,6}|math(?:rm|bf|it|tt|sf)|mbox|emph)\s*\{([^{}]*)\}", r"\1"),
    (r"\\(?:text[a-z]{0,6}|math(?:rm|bf|it|tt|sf)|mbox|emph)\s*\{([^{}]*)\}", r"\1"),  # nested
    (r"\\[dt]?frac\{(-?\w+)\}\{(\w+)\}", r"\1/\2"),
    (r"\\(?:left|right)\b|\\!", ""),
    (r"\\[ ,;:]|\\q?quad\b|~", " "),
    (r"^\s*(?:\$+([^$]+)\$+|\\\((.+)\\\)|\*\*(.+)\*\*)\.?\s*$", r"\1\2\3"),
    (r"\{,\}", ","),
    (r"\\([%$&#_{}])", r"\1"),
    (r"[‘’]", "'"),
    (r"−", "-"),
    (r"\s+", " "),
    (r" ?([,;:/()\[\]{}]) ?", r"\1"),
)
_QUOTES = "'\"“”`"
_BRACKETED = re.compile(r"\[([^\[\]]+)\]|\((\w+)\)")
_ARTICLE = re.compile(r"^(?:the|an?) (?=[^\W\d]{2})", re.IGNORECASE)
_GROUPED_NUMBER = re.compile(r"-?[1-9]\d{0,2}(?:,\d{3})+(?:\.\d+)?")
_PLAIN_NUMBER = re.compile(r"-?(?:0|[1-9]\d*)(?:\.\d+)?")


def check_text(response: str, forms: list[str], problem: str | None) -> Verdict:
    if found := find_commitment(response, values_in_prose=False):
        is_repeated = len(set(found.items)) == 1
        verdict = compare_text(found.text, forms, problem)
        return verdict or (compare_text(found.items[0], forms, problem) if is_repeated else verdict)
    # Only a match shows that an unmarked reply was meant as the answer.
    reply = after_thinking(response)
    is_short = len(reply) <= MAX_ANSWER_CHARACTERS
    return (is_short and compare_text(reply, forms, problem)) or Verdict.NO_ANSWER


def compare_text(answer: str, forms: list[str], problem: str | None) -> Verdict:
    if not answer.strip():
        return Verdict.NO_ANSWER
    if len(answer) > MAX_ANSWER_CHARACTERS:
        return Verdict.DIFFERENT
    golds = [gold for form in forms if (gold := _plain(form))]
    if not golds:
        return Verdict.UNREADABLE_GOLD
    given = _plain(answer)
    if given in golds:
        return Verdict.EQUAL
    matched = [gold for gold in golds if _is_variant(given, gold)]
    if not matched:
        return Verdict.DIFFERENT
    # Where the task is to change the case or drop an article, what is forgiven is the whole task.
    shown = _plain(problem or "")
    is_copy = given in shown and not any(gold in shown for gold in matched)
    is_about_case = re.search(r"(?i)\b(?:upper|lower)[ -]?case|\bcapitali[sz]", shown)
    return Verdict.RESTATED if is_copy and is_about_case else Verdict.EQUAL


def _plain(text: str) -> str:
    text = rewritten(unicodedata.normalize("NFKC", text), _DRESS).strip()
    bare = text.removesuffix(".").strip(_QUOTES).removesuffix(".")
    if bracketed := _BRACKETED.fullmatch(bare):
        bare = bracketed[1] or bracketed[2]
    return ",".join(item.strip(_QUOTES + " ") for item in bare.split(",")) or text


def _is_variant(answer: str, gold: str) -> bool:
    if _PLAIN_NUMBER.fullmatch(gold):
        answer = answer.replace(",", "") if _GROUPED_NUMBER.fullmatch(answer) else answer
        return _without_last_zeros(answer) == _without_last_zeros(gold)
    answer, gold = answer.casefold(), gold.casefold()
    return gold in (answer, _ARTICLE.sub("", answer)) or answer == _ARTICLE.sub("", gold)


def _without_last_zeros(number: str) -> str:
    return number.rstrip("0").removesuffix(".") if "." in number else number
