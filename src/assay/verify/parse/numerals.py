"""Ways to write a number: digit groups, repeating decimals, ordinals, money and angles."""

import re
from fractions import Fraction

from assay.verify.parse.rewrites import rewrites, rewritten

# `58,500` may be one number or two. Digits that touch further commas belong to a list.
GROUPED_DIGITS = re.compile(r"(?<![\d._^])(?<!\d,)[1-9]\d{0,2}(?:,\d{3})+(?!\d|,\d)")

_REPEATING = re.compile(
    r"""(?<!\d)(\d{0,30})\.(\d{0,30}?)
    (?: \ ?\\bar\ ?(?:\{(\d{1,99})\}|(\d))
      | \((\d{1,99})\)
      | \\dot\ ?\{?(\d)\}?(?:(\d{0,99})\\dot\ ?\{?(\d)\}?)?
      | (\d)\9\9\ ?…
    )""",
    re.VERBOSE,
)
_MIXED_NUMBER = re.compile(r"(?<![\d._^/])(\d{1,30}) (\d{1,30}) ?/ ?(\d{1,30})(?![\d.])")
_ANGLE = re.compile(r"""(?<![\d.])(\d+) ?° ?(\d+(?:\.\d+)?) ?'(?: ?(\d+(?:\.\d+)?) ?(?:''|"))?""")


def _decimal_point(match: re.Match[str]) -> str:
    return match[0].replace("{,}", ".")


def _join_digits(match: re.Match[str]) -> str:
    return re.sub(r"\D", "", match[0])


def _repeating_decimal(match: re.Match[str]) -> str:
    whole, fixed, *period_parts = match.groups("")
    period = "".join(period_parts)
    value = int(whole + fixed or 0) + Fraction(int(period), 10 ** len(period) - 1)
    return f"({value / 10 ** len(fixed)})"


def _mixed_number(match: re.Match[str]) -> str:
    whole, top, bottom = match.groups()
    return rf"({whole}{'+' * (int(top) >= int(bottom))}\frac {{{top}}}{{{bottom}}})"


_REWRITES = rewrites(
    (r"(?<![\d.])0\{,\}(?=\d)|(?<=\d)\{,\}(?=\d)(?!\d{3}(?!\d))", _decimal_point, r"\{,"),
    (r"(?<=\d)\{,\} ?(?=\d{3})", "", r"\{,"),
    (r"(?<![\d._^])[1-9]\d{0,2}(?: \d{3})+(?![\d/])", _join_digits, r" \d{3}"),
    (GROUPED_DIGITS, lambda m: _join_digits(m) if ",0" in m[0] else m[0], ",0"),
    (r"¤ ?(-?\d(?:[\d,.]*\d)?)(?= ?(?:$|[,;]|and|or))", r"\1 §dollars"),
    (r"¤", ""),
    (r"(?<=\d) ?§?[xX] ?(?=10\^)", "*", r"10\^"),
    (_REPEATING, _repeating_decimal, r"\."),
    (r"(\.\d+) ?…", r"\1"),
    (_MIXED_NUMBER, _mixed_number, "/"),
    (_ANGLE, lambda m: f"({m[1]}+{m[2]}/60+{m[3] or 0}/3600)°", "°"),
    (r"° ?§?(?:C|[Cc]elsius)\b", " §celsius"),
    (r"° ?§?(?:F|[Ff]ahrenheit)\b", " §fahrenheit"),
    (r"(?<=\d)(?:\^\{ ?§?(?:st|nd|rd|th) ?\}|§?(?:st|nd|rd|th)\b)", "", "st|nd|rd|th"),
)


def normalise_numerals(text: str) -> str:
    """Rewrite each numeral as plain digits or a fraction."""
    return rewritten(text, _REWRITES)
