"""A problem as tokens that do not depend on its numbering, spacing or LaTeX spelling.

A token is a piece of a formula (`12`, `x`, `+`, `SIN`), a decisive word (`@largest`) or another
word's stem (`~appl`). Filler words leave no token. Tokens are kept as one string, each with a
space before it, because string methods are many times faster than a loop.
"""

import re
import unicodedata
from typing import NamedTuple

from assay.curate.overlap import vocabulary

DECISIVE, WORD, SENTENCE_END = "@", "~", "."
# Stands where something was left out, so that its neighbours are not taken to touch.
_GAP = " `"

_LABEL = re.compile(
    r"""[\s\#*]{0,20}
    (?: (?i:problem|question|exercise|example|task) \s{0,3} \#? [A-Z]? \d[\d.]{0,8} [:)]?
      | [A-Z]? \d{1,3} (?:\.\d{1,3}){0,2} [.)] (?= \s{1,3} [A-Z($\[] )
      | \( \d{1,3} \) (?= \s{1,3} [A-Z][a-z] )
    ) \**
    (?: \s{0,3} [(\[] \d{1,3} \s (?:points?|marks?) [)\]] )?""",
    re.VERBOSE,
)
_CONTEST = r"Olympiad|Competition|Contest|League|Exam|Tournament|IMO|AIME|AMC"
_CLOSING_CREDIT = re.compile(rf"\((?=[^()]{{0,150}}(?:{_CONTEST}))[^()=<>]{{0,200}}\)[\s.]{{0,5}}$")
_LAYOUT = re.compile(
    r"""\\(?: (?:\{\s{0,3}\\)? begin\{ (?:array|tabular) \}\s?\{ [^{}]{0,60} \}
            | begin\{ (?!.matrix) [a-z*]{1,20} \}
            | (?: end | tag | label | hspace | vspace ) \{ [^{}]{0,30} \}
            | [\\()\[\]] )""",
    re.VERBOSE,
)
_BARE_FRACTION = re.compile(
    r"""frac \s{0,3}+ (?: (\\[a-z]+|[^\s{]) \s{0,3}+ (\\[a-z]+|[^\s{])?
                        | (\{[^{}]{0,40}\}) \s{0,3}+ (\\[a-z]+|[^\s{]) )""",
    re.VERBOSE,
)
_THOUSANDS = re.compile(r",(?:(?<=\d,)|(?<=\d\\,)|(?<=\d\{,)\})(?:\\!|\s){0,3}(?=\d{3}(?!\d))")
_PRODUCT_BY = re.compile(r"by(?<![a-z-]by)(?=\s?[+=^])")
_SEPARATORS = bytes.maketrans(b'$,;:"&_#~`@', b" " * 11)

_PIECE = re.compile(
    r"\\[A-Za-z]+|\\.?|[0-9]+(?:\.[0-9]+)?|\.[0-9]+|[A-Za-z]+(?:'[st]\b)?|\.{2,}|\S", re.DOTALL
)
_SUPERSCRIPTS = re.compile("[⁰¹²³⁴-⁹⁺⁻ⁿ]+")
_SUFFIX = re.compile(r"(?<=[a-z]{3})(?:ing|ed|ly|e)$")
_VOWEL = re.compile("[aeiou]")
_NEEDLESS_BRACKETS = re.compile(
    r"""\ \( (?: ((?:\ [^\s()]+)?) \ \)                       # around one token, or none
               | (?<![\^/]\ \() (?<!SQRT\ \()
                 ((?:\ [^\s()+/-]+){2,12}+) \ \) (?!\ [\^!])  # around a product or a list
    )""",
    re.VERBOSE,
)
_NEEDLESS_TIMES = re.compile(r" \*(?:(?<![\d*] \*)|(?! [\d*]))")
_MAX_CACHED_CHUNKS = 100_000


def _stem(word: str) -> str:
    if len(word) > 3 and word.endswith("s") and not word.endswith(("ss", "us")):
        word = word[:-3] + "y" if word.endswith("ies") else word[:-1]
    stem = _SUFFIX.sub("", word.replace("ied", "y"))
    return stem[:-1] if len(stem) > 3 and stem[-1] == stem[-2] and stem[-1] != "s" else stem


_STEMS = {_stem(word): WORD + _stem(same) for word, same in vocabulary.SYNONYMS.items()} | {
    _stem(word): DECISIVE + same for word, same in vocabulary.DECISIVE.items()
}


def _word_tokens(written: str) -> list[str]:
    word = written.lower().removesuffix("'s")
    if word.endswith("n't"):
        word = "not"
    if word in vocabulary.FORMULA_WORDS:
        return [vocabulary.FORMULA_WORDS[word]]
    is_point_names = written.isupper() and len(word) <= 3 and word not in ("the", "and", "not")
    if not is_point_names:
        if word in vocabulary.FILLER:
            return ["`"]
        if (stem := _stem(word)) in _STEMS:
            return [_STEMS[stem]]
    # `ABC` and `A B C` are one triangle, and `xy` and `x y` one product.
    is_letters = word not in vocabulary.SHORT_WORDS and (
        len(word) <= 2
        or (written.isupper() and len(word) <= 8)
        or not _VOWEL.search(word)
        or not word.strip("abcdxyz")
    )
    return list(word.replace("'", "")) if is_letters or is_point_names else [WORD + _stem(word)]


def _piece_tokens(piece: str) -> list[str]:
    first = piece[0]
    if first == "\\":
        name = piece[1:]
        if not name.isalpha():
            return {"{": ["SET"], "}": ["TES"], "%": ["@percent"], "|": ["|", "|"]}.get(name, [])
        if name in vocabulary.LAYOUT_COMMANDS:
            return ["`"]
        same = vocabulary.COMMANDS.get(name, piece)
        if same[0] == "\\" and same[1:].isalpha():
            return [vocabulary.FORMULA_WORDS.get(same[1:], same[1:].upper())]
        return [token for inner in _PIECE.findall(same) for token in _piece_tokens(inner)]
    if first.isascii() and first.isalpha():
        return _word_tokens(piece)
    if first in ".?":
        return ["0" + piece] if piece[-1].isdigit() else [SENTENCE_END] if len(piece) == 1 else []
    if first == "%":
        return ["@percent"]
    # No vocabulary covers other scripts, so each of their characters counts as part of a formula.
    return [] if first in '$,;:"&_#~`@' else [piece.lower()]


def _to_ascii(chunk: str) -> str:
    chunk = _SUPERSCRIPTS.sub(r"^{\g<0>}", chunk)
    spelled = []
    for character in unicodedata.normalize("NFKD", chunk.replace("≠", "\\ne ")):
        name = unicodedata.name(character, "")
        if character in vocabulary.CHARACTERS:
            spelled.append(vocabulary.CHARACTERS[character])
        elif name.startswith("GREEK"):
            spelled.append(f"\\{name.split()[-1].lower()} ")
        elif character == "\u0338":
            spelled.append("\\not ")
        elif not unicodedata.combining(character):
            spelled.append(character)
    return "".join(spelled)


class _Chunks(dict[bytes, tuple[str, str, str, str]]):
    """The tokens of each run of text between spaces: formula, decisive, words, and all of them.

    Few runs are new, so nearly all of a problem is read by looking it up here.
    """

    def __missing__(self, chunk: bytes) -> tuple[str, str, str, str]:
        text = chunk.decode(errors="ignore")
        formula = decisive = words = everything = ""
        is_after_word = False
        for piece in _PIECE.findall(text if text.isascii() else _to_ascii(text)):
            if is_after_word and piece in "!'":
                continue
            is_after_word = len(piece) > 2 and piece.isalpha()
            for token in _PIECES[piece]:
                kind = token[1]
                if kind == SENTENCE_END:
                    formula += _GAP
                    words += token
                    token = _GAP
                elif kind == WORD:
                    formula += " ~"
                    words += " " + token[2:]
                elif kind == DECISIVE:
                    formula += " ~"
                    decisive += token
                else:
                    formula += token
                everything += token
        if len(self) >= _MAX_CACHED_CHUNKS:
            self.clear()
        entry = formula, decisive, words, everything
        if len(chunk) <= 60:
            self[chunk] = entry
        return entry


class _Pieces(dict[str, list[str]]):
    def __missing__(self, piece: str) -> list[str]:
        if len(self) >= _MAX_CACHED_CHUNKS:
            self.clear()
        tokens = [" " + token for token in _piece_tokens(piece)]
        if len(piece) <= 60:
            self[piece] = tokens
        return tokens


_CHUNKS, _PIECES = _Chunks(), _Pieces()


def _brace_fraction(match: re.Match[str]) -> str:
    top, bottom = match[1] or match[3][1:-1], match[2] or match[4]
    return f"frac{{{top}}}{{{bottom}}}" if bottom else f"frac{{{top}}}"


def _without_credit(text: str) -> str:
    start = text.rfind("(", -200)
    return text[:start] if start > 0 and _CLOSING_CREDIT.match(text, start) else text


def _chunks(problem: str) -> list[bytes]:
    label = _LABEL.match(problem)
    text = _without_credit(problem[label.end() :] if label else problem)
    if "\\" in text:
        text = _BARE_FRACTION.sub(_brace_fraction, _LAYOUT.sub(" ", text))
    text = _THOUSANDS.sub("\0", text)
    if "\0" in text:
        text = text.replace("{\0", "").replace("\\\0", "").replace("\0", "")
    text = _PRODUCT_BY.sub("b y", text).replace("number of", "many")
    raw = text.encode(errors="ignore").translate(_SEPARATORS)
    return raw.replace(b"\\", b" \\").replace(b"+", b" + ").replace(b"=", b" = ").split() or [b""]


def _in_context(tokens: str) -> str:
    """Settle the tokens whose meaning depends on their neighbours."""
    tokens = tokens.replace(" } {", " } / {").replace(" ^ { ~degre }", " ~degre")
    # Before a word, `a` is the article and `-` a hyphen.
    return tokens.replace(" a ~", " ~").replace(" - ~", " ~")


class Reading(NamedTuple):
    """What a problem says, in three parts that are compared in different ways."""

    formula: str
    decisive: str
    # Stems and sentence ends.
    words: str


def read(problem: str) -> Reading:
    formula_tokens, decisive, words, _ = zip(*map(_CHUNKS.__getitem__, _chunks(problem)))  # noqa: B905
    formula = _in_context("".join(formula_tokens)).replace(" ^ { ~ }", "").replace(" ^ ~", "")
    formula = formula.replace(" ~", "").replace(_GAP, "").replace("{", "(").replace("}", ")")
    for _ in range(2):
        if "(" in formula:
            formula = "".join(filter(None, _NEEDLESS_BRACKETS.split(formula)))
    formula = _NEEDLESS_TIMES.sub("", formula).removesuffix(" =")
    return Reading(formula, "".join(decisive), "".join(words))


def in_order(problem: str) -> list[str]:
    """Every token but brackets and multiplication signs, in the order of the text."""
    tokens = _in_context("".join([_CHUNKS[chunk][3] for chunk in _chunks(problem)]))
    tokens = tokens.replace(" ^ ~", " ~").replace(" a @", " @").replace(" - @", " @")
    for ignored in (_GAP, " (", " )", " {", " }"):
        tokens = tokens.replace(ignored, "")
    return _NEEDLESS_TIMES.sub("", tokens).split()
