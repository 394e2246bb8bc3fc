"""A problem as tokens that do not depend on its numbering, spacing or LaTeX spelling."""

import re
from typing import NamedTuple

from assay.curate.overlap.languages import in_english
from assay.curate.overlap.spelling import (
    DECISIVE,
    DECISIVE_ALPHABET,
    GAP,
    SENTENCE_END,
    SEPARATORS,
    WORD,
    WORD_ALPHABET,
    piece_tokens,
    tokens_of,
)

# Cleanup strips far more kinds of label, but benchmarks and uncleaned rows do not pass through it.
_LABEL = re.compile(
    r"""(?: [\s\#*]{0,20}+
        (?: (?i:problem|question|exercise|example|task|задача|задание|пример|упражнение|№)
            \s{0,3} [\#№]? \s? [A-Z]? \d[\d.]{0,8}+
            (?: [:)] | (?= [\s*]{1,5} [A-ZА-Я($\[\#\d] ) )
          | [A-Z]? \d{1,3} (?:\.\d{1,3}){0,2} [.)] (?= \s{1,3} [A-ZА-Я($\[] )
          | \d{1,3} [.．、] (?= \s{0,3} [（\u4e00-\u9fff] )
          | 【? (?:例题?|问题|习题) \s? \d{1,3} [】.．、:：]? | 第 \s? \d{1,3} \s? 题 [.．、:：]?
          | \( \d{1,3} \) (?= \s{1,3} [A-Z][a-z] )
          | [(\[（] \s? \d{1,3} \s? (?:points?|marks?|балл[аов]{0,2}|分) \s? [)\]）]
        ) \*{0,2}
    ){1,4}""",
    re.VERBOSE,
)
_CLOSING_CREDIT = re.compile(
    r"""\( (?: (?= [^()]{0,150} (?:Olympiad|Competition|Contest|League|Exam\b|IMO|AIME|AMC) )
               [^()=<>]{0,200}
             | (?: [A-Z]\.\s? ){1,2} [A-Z][a-z]{2,20}
             | [A-Z][a-z]{2,20} \s (?: [A-Z]\.\s? ){1,2}
             | \d{1,3} \s (?:points?|marks?)
           ) \) [\s.]{0,5} $""",
    re.VERBOSE,
)
_LAYOUT = re.compile(
    r"""\\(?: (?:\{\s{0,3}\\)? begin\{ (?:array|tabular) \}\s?\{ [^{}]{0,60} \}
            | begin\{ (?!.matrix) [a-z*]{1,20} \}
            | (?: end | tag | label | hspace | vspace ) \{ [^{}]{0,30} \}
            | [\\()\[\]] )""",
    re.VERBOSE,
)
_BARE_FRACTION = re.compile(
    r"""frac (?![a-z]) \s{0,3}+
        (?: (\\[a-z]+|[^\s{]) \s{0,3}+ (\\[a-z]+|[^\s{])?
          | (\{[^{}]{0,40}\}) \s{0,3}+ (\\[a-z]+|[^\s{]) )""",
    re.VERBOSE,
)
_THOUSANDS = re.compile(r",(?:(?<=\d,)|(?<=\d\\,)|(?<=\d\{,)\})(?:\\!|\s){0,3}(?=\d{3}(?!\d))")
_THOUSANDS_SPACE = re.compile(r"[\xa0\u2009\u202f](?<=\d.)(?=\d{3}(?!\d))")
_PRODUCT_BY = re.compile(r"by(?<![a-z-]by)(?=\s?[+=^])")
_SEPARATORS_TO_SPACES = bytes.maketrans(SEPARATORS, b" " * len(SEPARATORS))
_NEEDLESS_BRACKETS = re.compile(
    rb"""\ \( (?: ((?:\ [^\s()]++)?) \ \)                      # around one token, or none
                | (?<![\^/]\ \() (?<!SQRT\ \()
                  ((?:\ [^\s()+/-]++|(?!)){2,12}+) \ \) (?!\ [\^!]) # around a product or a list
    )""",
    re.VERBOSE,
)
# Only between two numbers does the sign say more than standing side by side does.
_NEEDLESS_TIMES = re.compile(rb" \*(?:(?<![\d*] \*)|(?! [\d*]))")
_DEGREE = tokens_of("degree")
_BRACES_TO_BRACKETS = bytes.maketrans(b"{}", b"()")
_NOT_FORMULA = WORD + WORD_ALPHABET + DECISIVE + DECISIVE_ALPHABET + SENTENCE_END + GAP
_NOT_DECISIVE = bytes(set(range(256)) - set(DECISIVE + DECISIVE_ALPHABET))
_NOT_WORDS = bytes(set(range(256)) - set(WORD + WORD_ALPHABET + SENTENCE_END))


class _ChunkTokens(dict[bytes, bytes]):
    """Few runs of text between spaces are new, so nearly all of a problem is looked up here."""

    def __missing__(self, chunk: bytes) -> bytes:
        tokens = tokens_of(chunk.decode())
        if len(self) >= 100_000:
            self.clear()
        if len(chunk) <= 60:
            self[chunk] = tokens
        return tokens


_CHUNK_TOKENS = _ChunkTokens()


def clear_caches() -> None:
    """So that a benchmark pays for filling them each time."""
    _CHUNK_TOKENS.clear()
    piece_tokens.cache_clear()


def tokenize(problem: str) -> bytes:
    """All tokens as one string, for `parts_of` or `in_order`."""
    label = _LABEL.match(problem)
    text = _without_credit(problem[label.end() :] if label else problem)
    if not text.isascii():
        text = in_english(_THOUSANDS_SPACE.sub("", text))
    if "\\" in text:
        text = _BARE_FRACTION.sub(_brace_fraction, _LAYOUT.sub(" ", text))
        text = text.replace("} {", "}{").replace("}{", "} / {")
    text = _THOUSANDS.sub("\0", text)
    if "\0" in text:
        text = text.replace("{\0", "").replace("\\\0", "").replace("\0", "")
    text = _PRODUCT_BY.sub("b y", text).replace("number of", "many")
    raw = text.encode(errors="ignore").translate(_SEPARATORS_TO_SPACES)
    # Shorter chunks recur more often.
    spaced = raw.replace(b"\\", b" \\").replace(b"+", b" +").replace(b"=", b" = ")
    chunks = spaced.replace(b"-", b" -").replace(b"(", b" (").replace(b"^", b" ^").split()
    tokens = b"".join(map(_CHUNK_TOKENS.__getitem__, chunks))
    if not tokens or tokens.isspace():
        # A text of filler words alone equals only itself.
        return b" #" + b"".join(problem.encode(errors="ignore").split()).hex().upper().encode()
    if _DEGREE in tokens:
        tokens = tokens.replace(b" ^ {" + _DEGREE + b" }", _DEGREE).replace(
            b" ^" + _DEGREE, _DEGREE
        )
    # Before a word, `a` is the article and `-` a hyphen.
    tokens = tokens.replace(b" A" + WORD, WORD).replace(b" A" + DECISIVE, DECISIVE)
    return tokens.replace(b" -" + WORD, WORD).replace(b" -" + DECISIVE, DECISIVE)


def _brace_fraction(match: re.Match[str]) -> str:
    top, bottom = match[1] or match[3][1:-1], match[2] or match[4]
    return f"frac{{{top}}}{{{bottom}}}" if bottom else f"frac{{{top}}}"


def _without_credit(text: str) -> str:
    start = text.rfind("(", -200)
    return text[:start] if start > 0 and _CLOSING_CREDIT.match(text, start) else text


class Parts(NamedTuple):
    """What a problem says, in three parts that are compared in different ways."""

    formula: bytes
    decisive: bytes
    # With the ends of sentences.
    words: bytes


def parts_of(tokens: bytes) -> Parts:
    formula = tokens.translate(_BRACES_TO_BRACKETS, _NOT_FORMULA)
    for _ in range(2):
        if b"(" not in formula or len(pieces := _NEEDLESS_BRACKETS.split(formula)) == 1:
            break
        formula = b"".join(filter(None, pieces))
    if b"*" in formula:
        formula = _NEEDLESS_TIMES.sub(b"", formula)
    decisive, words = tokens.translate(None, _NOT_DECISIVE), tokens.translate(None, _NOT_WORDS)
    return Parts(formula.removesuffix(b" ="), decisive, words)


def in_order(tokens: bytes) -> list[bytes]:
    """Every token but brackets and multiplication signs, in the order of the text."""
    if b"*" in tokens:
        tokens = _NEEDLESS_TIMES.sub(b"", b" ".join(tokens.translate(None, b"(){}").split()))
    return tokens.translate(None, b"(){}").split()
