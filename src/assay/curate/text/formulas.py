"""Telling math from prose in a row's text."""

import re

_DISPLAY = r"\{(?:align|equation|eqnarray|gather)\*?\}"
# No branch can pass another opener of its own kind, so unclosed math costs linear time.
# Each opens with a plain character, which lets the search skip the text between formulas.
# Between dollars, the first choice is only the quick way where no dollar is escaped.
MATH = re.compile(
    rf"""
      \$ (?<!\\\$) \$
        (?P<display> [^$]*+ (?<!\\) (?=\$\$) | (?:[^$\\]++|\\.|\$(?!\$)|(?!))*+ ) \$\$
    | \$ (?<!\\\$) (?P<inline> [^$]++ (?<!\\) | (?:[^$\\]++|\\.|(?!))++ ) \$
        (?!\d|<<)  # not from one price to the next
    | \\ (?<!\\\\) \[ (?P<bracket> [^\\]*+ (?:\\[^\[\]][^\\]*+|(?!))*+ ) \\\]
    | \\ (?<!\\\\) \( (?P<paren> [^\\]*+ (?:\\[^()][^\\]*+|(?!))*+ ) \\\)
    | \\begin{_DISPLAY} (?:[^\\]++|\\(?!(?:begin|end){_DISPLAY}).|(?!))*+ \\end{_DISPLAY}
    """,
    re.VERBOSE | re.DOTALL,
)
# The same with no groups, to be part of another pattern with these flags.
ANY_MATH = re.sub(r"\(\?P<\w+>", "(?:", MATH.pattern)
# Stands for one character of math in masked text.
MASK = "\ue000"

_NOT_ALPHANUMERIC = re.compile(r"\\[a-zA-Z]+|[\W_]")
_TEXT_COMMAND = re.compile(r"\\(?:text|textbf|textit|mbox)\s*\{([^{}]*)\}")


def math_body(match: re.Match[str]) -> str:
    return match[match.lastgroup or 0]


def masked(text: str) -> str:
    """The text with its math blanked out, every character still in its place."""
    return MATH.sub(lambda match: MASK * len(match[0]), text)


def prose(text: str) -> str:
    """The words of a text, with one `MASK` for each formula. Words inside formulas are kept."""

    def words(match: re.Match[str]) -> str:
        inner = _TEXT_COMMAND.findall(match[0]) if "\\text" in match[0] else ()
        return " ".join([*(part for part in inner if len(part) > 3), MASK])

    return MATH.sub(words if "\\text" in text else MASK, text)


def alphanumeric(text: str) -> str:
    """What is left to compare when spacing, punctuation and LaTeX commands do not count."""
    return _NOT_ALPHANUMERIC.sub("", text).lower()
