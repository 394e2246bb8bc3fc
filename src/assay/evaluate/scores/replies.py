"""What the graders of the reasoning benchmarks share: a reply without thoughts or markup."""

import re

from assay.verify.extract.commitment import after_thinking, find_commitment
from assay.verify.parse.rewrites import rewrites, rewritten

HEDGE = r"or|maybe|perhaps|possibly|alternatively|(?:could|might|may) (?:also )?be"

_JSON_ANSWER = re.compile(r'"(?:final[_ ])?answer"\s*:\s*(?:"([^"\n]*)"|([\w.-]+))', re.IGNORECASE)
_STRESSED = re.compile(r"([^*]*)\*\*([^*]+)\*\*\.?")
_CONCLUDED = re.compile(r"((?:Therefore|Thus|Hence|So)\b.*? is):? (.+)")
_POINTED = re.compile(r"(.*) (?:is|to|matches) ([Oo]ption \(?[A-Z]\)?)\.?")
_DENIAL = re.compile(rf"not\b|n't|\b(?:never|wrong|incorrect|out|eliminate|if|{HEDGE})\b")
_MARKUP = rewrites(
    (r"\\(?:text[a-z]{0,6}|math(?:rm|bf|it|tt|sf)|mbox|emph|boxed)(?![a-z])", ""),
    (r"\\[ ,;:!]|\\q?quad\b|~", " "),
    (r"\\(?:left|right)\b|\\[()\[\]]|[{}$*`]", ""),
    (r"\\(?=[%&#_]|\d)", ""),
    (r"\s+", " "),
)


def reply_of(response: str, problem: str | None) -> str:
    """After the thoughts, and without a copy of the problem. A JSON answer becomes a line."""
    reply = after_thinking(response)
    reply = reply.replace(problem, "") if problem and len(problem) > 20 else reply
    return _JSON_ANSWER.sub(lambda found: f"\nAnswer: {found[1] or found[2]}\n", reply)


def stated_answers(reply: str) -> tuple[tuple[str, ...], bool]:
    """The last answer with its rivals, and whether it is marked as one.

    Without a mark it is the last line, or what that line ends by stressing or concluding.
    """
    if found := find_commitment(reply, values_in_prose=False):
        return found.items, True
    if re.search(r"\\boxed|\banswer(?: is\b|\W*:)", reply, re.IGNORECASE):
        return (), False  # It was withdrawn, left blank or cut off.
    last = reply.strip().rpartition("\n")[2]
    ending = _STRESSED.fullmatch(last) or _POINTED.fullmatch(last) or _CONCLUDED.fullmatch(last)
    return (ending[2] if ending and not _DENIAL.search(ending[1]) else last,), False


def plain(text: str) -> str:
    return rewritten(text, _MARKUP).strip().removesuffix(".").strip()
