"""Rewrite LaTeX, Unicode and ASCII math into one plain notation.

Most commands become one character (`≤`, `π`, `⦃` for `\\{`), layout disappears, and each word
that was set as text gets the prefix `§`, which tells the unit `§m` from the variable `m`.
"""

import re
import unicodedata
from functools import lru_cache

from assay.verify.parse.chinese import in_english
from assay.verify.parse.commands import COMMANDS, FUNCTION_ALIASES, FUNCTIONS, SIGNS
from assay.verify.parse.numerals import normalise_numerals
from assay.verify.parse.rewrites import rewrites, rewritten

UPRIGHT = "§"

# What an under-escaped `\frac` or `\times` becomes when a JSON or Python string is decoded.
_CONTROL = re.compile(r"[\f\b\a\v](?=[a-z])|\t(?=ext|imes|an|heta|frac)|\r(?=ight|floor|ceil)")
_CONTROL_LETTERS = dict(zip("\f\b\a\v\t\r", "fbavtr", strict=True))
_ALREADY_PLAIN = re.compile(r" *((?:[-+0-9}]|\{(?![-+]\})|\.[0-9]|\\frac|\\sqrt)+) *")
_SUPERSCRIPT = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿˣ]+")
_SUBSCRIPT = re.compile("[₀₁₂₃₄₅₆₇₈₉ₙ]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")
_TEXT = "text(?:bf|it|rm|sf|tt|normal|up)?|math(?:rm|sf|tt)|[mh]box|emph"
_FONT = "math(?:bf|it|cal|scr)|boldsymbol|bm|pmb|underline|boxed|fbox|framebox|operatorname"
_GROUP_MARK = re.compile(rf"\\(?:(?P<text>{_TEXT})|(?P<font>{_FONT}))\s*\{{|\\.|[{{}}]", re.S)
_GROUP_COMMAND = re.compile(rf"\\(?:{_TEXT}|{_FONT})")
_WORD_OR_COMMAND = re.compile(r"\\[A-Za-z]+|§?([A-Za-z]+)")
_COMMAND = re.compile(r"\\([A-Za-z]+|.)", re.S)
_LOST_UNIT = r"\\(?:mathrm|text)\s*\{\s*\}(?:\^\{?-?\d\}?)?"
_ASCII_FUNCTIONS = "|".join(sorted({*FUNCTIONS, "sqrt"} - {"max", "min", "sec"}))
_VECTOR = re.compile(r"\\(?:vec|overrightarrow|hat|mathbf|boldsymbol|bm)\s*\{?\s*\\?[A-Za-z]")
_TIMES = re.compile(r"(?<!\d)(?<!\d )(?:\\times(?![a-z])|×)(?! ?\d)")
_SPACE = r"(?:\\[ ,;]|[ ~])"
_UPRIGHT_OPENS = r"\\(?:text|mathrm)\{[ ~]*"
_OHM = r"(?:Ω|\\Omega\b)"
_NUMBER_SETS = {"R": "ℝ", "Z": "ℤ", "N": "ℕ", "Q": "ℚ", "C": "ℂ"}

_BEFORE_COMMANDS = rewrites(
    (r"<sup>([^<]*)</sup>", r"^{\1}"),
    (r"<sub>([^<]*)</sub>", r"_{\1}"),
    (r"^(\*\*|__)(.+)\1\.?$", r"\2"),
    (r"\\(?:left|right)\s*\.|(?<!\\)\$", " ", r"\$|\."),
    (r"\\(?:[hv]space\*?|[hv]?phantom|(?:text)?color)\s*\{[^{}]*\}", " "),
    (r"(?<=\d),\\!\s*(?=\d{3})", "{,}", "!"),
    (r"(?<=\d)\\[ ,;](?=[mgsh](?:\^\{?\d\}?)?\s*$)", " §", r"\\[ ,;]"),
    (rf"(?<=\d){_SPACE}*({_UPRIGHT_OPENS})?([kM]?) ?{_OHM}(?(1) ?\}}|[ $]*$)", r" §\2ohm", _OHM),
    (rf"(?<=\d){_SPACE}*{_UPRIGHT_OPENS}([kM]) ?\}} ?{_OHM}", r" §\1ohm", _OHM),
    (rf"(?<=\d){_SPACE}*(?:\\mu|μ) ?{_UPRIGHT_OPENS}(\w+)\}}", r" §u\1", r"\\mu|μ"),
    (r"\\AA\b|Å", " §angstrom"),
    (rf"\\frac\{{{_LOST_UNIT}\}}\{{{_LOST_UNIT}\}}|/?{_LOST_UNIT}", " ", _LOST_UNIT),
    (r"\\not\s*=", "≠"),
    (r"(?<![_^}])\{([-+])\}", r"\1", r"\{[-+]\}"),
    (r"\\(equal|plus|minus)\{\}", lambda m: {"e": "=", "p": "+", "m": "-"}[m[1][0]]),
    (r"\\operatorname\s*\{\s*([A-Za-z]+)\s*\}", r"\\\1 "),
    (r"\\mathbb\s*\{?\s*([RZNQC])(?:\s*\})?", lambda m: _NUMBER_SETS[m[1]]),
    (r"\\mathbf\s*\{([RZNQ])\}", lambda m: _NUMBER_SETS[m[1]]),
)
_AFTER_COMMANDS = rewrites(
    (r"\s+", " "),
    (r"\*\*", "^"),
    (r"<=", "≤"),
    (r">=", "≥"),
    (r"(?<=[A-Za-z] )!=|=/=", "≠", "!=|=/="),
    (r"\+/-", "±"),
    (r"\.\.\.+", "…"),
    (r"\^ ?(?:\{ ?[∘°] ?\}|[∘°])|(?<=\d)\^(?:\{o\}|o\b)|(?<=\d) ?∘(?! ?\w)", "°", "[∘°o]"),
    (r"(?<=[\d})°]) ?§?(?:degrees?|deg)\b", "°", "deg"),
    (r"°°", "°"),
    (r" ?§?(?:percent|pct|per §?cent)\b", "%", "cent|pct"),
    (r"\^ ?\{ ?('[' ]*)\}|\^(')", lambda m: (m[1] or m[2]).replace(" ", "")),
    (r"\b(?:np|numpy|math|sympy)\.(?=[a-z])", "", r"\.[a-z]"),
    (
        rf"(?<![\\A-Za-z])§?({_ASCII_FUNCTIONS})(?![A-Za-z])(?= ?[^ :=,])",
        r"\\\1 ",
        _ASCII_FUNCTIONS,
    ),
    (r"(?<![\\A-Za-z])§?(sin|cos|tan|ln)(?=[xyt]\b)", r"\\\1 ", "sin|cos|tan|ln"),
    (
        rf"(?<![\\A-Za-z])§?(max|min|sec|{'|'.join(FUNCTION_ALIASES)})(?=\()",
        lambda m: COMMANDS[m[1]],
        r"\((?<=[A-Za-z]{2}.)",
    ),
    (r"(?<![\\A-Za-z])§?[Pp]i(?![A-Za-z])", "π", "[Pp]i"),
    (r"(?<![\\A-Za-z])§?(?:[Ii]nfinity|inf|oo)(?![A-Za-z])", "∞", "nf|oo"),
    (r"§(and|or)\b", r"\1"),
    (
        r"§(OR|AND|Or)\b|(?<=[\d}] )(OR|AND)(?= [-\d\\])",
        lambda m: (m[1] or m[2]).lower(),
        "OR|Or|AND",
    ),
    (r"(?<=[\d})\]])(or|and)(?=[-\d(\[\\=]|[a-z][=<>≤≥])", r" \1 ", "or|and"),
    (r"(?<=[)\]]) ?§?U ?(?=[(\[⦃{])", "∪", "U"),
    (r"∈ ?(?:\{([RZNQ])\}|§?([RZNQ])\b)", lambda m: "∈" + _NUMBER_SETS[m[1] or m[2]]),
    (r"\( ?(?:\\mod|§?mod\b) ?([^()]+)\)|(?<=\S) §?mod\b ?(\w+)", r"\\pmod{\1\2}", "mod"),
    (r"\\mod (?= ?[\w{][^=≡]*$)", r"\\pmod "),
    (
        r"(^|[∈∪=] ?)([\[\]])([^\[\]]+[,;][^\[\]]+)([\[\]])(?= ?(?:∪|$))",
        lambda m: m[1] + m[2].replace("]", "(") + m[3] + m[4].replace("[", ")"),
        r"[\[\]]",
    ),
    (r"(?<=[∠△]) ?\{([A-Z ]+)\}|\\bar \{([A-Z] ?[A-Z])\}", r"\1\2", r"[∠△]|\\bar"),
    (r"(?<=.)\( ?(or |≈)([^()]+)\)[ .]*$", r" \1\2", "or |≈"),
    (r"^(\([^()]*,[^()]*\))\^\{?(?:§?T|\\top ?)\}?", r"\1"),
    (r"  +", " "),
)
_INSIGNIFICANT = re.compile(r"§| (?:(?<!\d )|(?!\d))")
_BRACED_CHARACTER = re.compile(r"([_^])\{(\w)\}(?!\d)")


@lru_cache(maxsize=4096)
def normalise(text: str) -> str:
    """The same answer in plain notation. Its meaning is never guessed at here."""
    if plain := _ALREADY_PLAIN.fullmatch(text):
        return plain[1].replace("\\frac", "\\frac ").replace("\\sqrt", "\\sqrt ")
    text = _CONTROL.sub(lambda m: "\\" + _CONTROL_LETTERS[m[0]], text).strip()
    text = _from_unicode(_mark_cross_products(text))
    if "\\\\" in text and ("\\begin" not in text or "\\\\begin" in text):
        text = re.sub(r"\\\\(?=[A-Za-z]{2}|\\\\|[{}])", r"\\", text)
    text = _COMMAND.sub(_spell_command, _unwrap_groups(rewritten(text, _BEFORE_COMMANDS)))
    return normalise_numerals(rewritten(text, _AFTER_COMMANDS)).lstrip().rstrip(" .,;")


def spelling(text: str) -> str:
    """A key of normalised text that ignores spaces, fonts and braces round one character."""
    return _BRACED_CHARACTER.sub(lambda m: m[1] + m[2], _INSIGNIFICANT.sub("", text))


def _mark_cross_products(text: str) -> str:
    return _TIMES.sub("⨯", text) if len(_VECTOR.findall(text)) > 1 else text


def _from_unicode(text: str) -> str:
    if text.isascii():
        return text.translate(SIGNS)
    text = in_english(text)
    text = re.sub("(?<=[①-⑨])(?=[①-⑨])", ", ", text)
    text = _SUPERSCRIPT.sub(r"^{\g<0>}", text)
    text = _SUBSCRIPT.sub(r"_{\g<0>}", text)
    text = _VULGAR_FRACTION.sub(
        lambda m: "\\frac{%s}{%s}" % tuple(unicodedata.normalize("NFKC", m[0]).split("⁄")),  # noqa: UP031
        text,
    )
    return unicodedata.normalize("NFKC", text.translate(SIGNS)).translate(SIGNS)


def _unwrap_groups(text: str) -> str:
    """Remove `\\text{...}` and font commands, marking the words that were text."""
    if not _GROUP_COMMAND.search(text):
        return text
    pieces: list[str] = []
    groups: list[str | None] = []
    position = text_depth = 0
    for mark in _GROUP_MARK.finditer(text):
        if mark[0][0] == "\\" and not mark.lastgroup:
            continue
        between = text[position : mark.start()]
        pieces.append(_WORD_OR_COMMAND.sub(_mark_word, between) if text_depth else between)
        position = mark.end()
        if mark[0] == "}":
            kind = groups.pop() if groups else None
            text_depth -= kind == "text"
        else:
            kind = mark.lastgroup
            groups.append(kind)
            text_depth += kind == "text"
        # The space keeps `\pi\mathbf{a}` from fusing into one command.
        fuses = kind and pieces[-1][-1:].isalpha()
        pieces.append(mark[0] if kind is None else " " if fuses else "")
    return "".join(pieces) + text[position:]


def _mark_word(match: re.Match[str]) -> str:
    return UPRIGHT + match[1] if match[1] else match[0]


def _spell_command(match: re.Match[str]) -> str:
    """Scraped answers often lose their spaces, so `\\leqx` is read as `\\leq x`."""
    name = match[1]
    if name in COMMANDS:
        return COMMANDS[name]
    for cut in range(len(name) - 1, max(len(name) - 4, 1), -1):
        if name[:cut] in COMMANDS:
            return COMMANDS[name[:cut]] + name[cut:]
    return match[0]
