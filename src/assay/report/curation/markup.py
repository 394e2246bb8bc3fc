"""A row's text as safe HTML, with its math rendered and removed stretches marked."""

import html
import itertools
import re
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element
from markupsafe import Markup, escape

from assay.curate.records import Removal
from assay.curate.text.formulas import MATH, math_body

MAX_FORMULA = 3000
# Unmarked stretches longer than this lose their middle.
MAX_PLAIN = 700
_GAP = Markup('<span class="gap"> [⋯] </span>')
# The converter passes on whatever it is given, such as \href, so its tree is written out anew.
_TAGS = re.compile(
    "math|m(?:[ion]|row|text|space|frac|sqrt|root|style|su[bp]|subsup|under|over|underover"
    "|table|t[rd]|padded|phantom|enclose)"
)
_ATTRIBUTES = {"display", "displaystyle", "stretchy", "fence", "form", "linethickness", "accent"}
_ATTRIBUTES |= {"columnalign", "mathvariant", "width", "movablelimits"}


def _serialise(element: Element) -> str:
    tag = element.tag if _TAGS.fullmatch(element.tag) else "mrow"
    attributes = "".join(
        f' {name}="{escape(value)}"' for name, value in element.items() if name in _ATTRIBUTES
    )
    inner = str(escape(html.unescape(element.text or ""))) + "".join(map(_serialise, element))
    return f"<{tag}{attributes}>{inner}</{tag}>"


# A row is shown raw and cleaned, and under each rule that touched it.
@lru_cache(maxsize=4096)
def formula(latex: str, source: str | None = None) -> Markup:
    """MathML, or the source as text where the LaTeX is past the converter."""
    latex = re.sub(r"\\(begin|end)\{(?:align|gather|eq)\w*\*?\}", r"\\\1{matrix}", latex)
    try:
        if len(latex) <= MAX_FORMULA:
            return Markup(_serialise(convert_to_element(latex)))
    except Exception:  # Scraped LaTeX fails in many ways, and the converter has no base error.
        pass
    return Markup("<code>{}</code>").format(source or latex)


def removed_places(raw: str, removals: Sequence[Removal]) -> dict[int, str]:
    """Replay the edits of one field, to learn which rule took each character of the raw text."""
    taken: dict[int, str] = {}
    cells: list[tuple[str, int | None]] = [(char, place) for place, char in enumerate(raw)]
    for _, group in itertools.groupby(removals, key=lambda removal: removal.round):
        text = "".join(char for char, _ in cells)
        cells = cells[len(text) - len(text.lstrip()) : len(text.rstrip())]
        for removal in reversed(list(group)):
            span = slice(removal.start, removal.start + len(removal.text))
            taken.update({place: removal.rule for _, place in cells[span] if place is not None})
            cells[span] = [(char, None) for char in removal.replacement]
    return taken


class _Piece(NamedTuple):
    """A formula or a word of the text."""

    style: str | None
    start: int
    end: int


def _shortened(pieces: list[_Piece]) -> list[list[_Piece]]:
    """A stretch whole, or its start and its end if it is long."""
    first, last, half = pieces[0].start, pieces[-1].end, MAX_PLAIN // 2 - 50
    head = [piece for piece in pieces if piece.start - first < half]
    tail = [piece for piece in pieces[len(head) :] if last - piece.end < half]
    is_whole = last - first <= MAX_PLAIN or len(head) + len(tail) == len(pieces)
    return [pieces] if is_whole else [head, tail]


def rendered(text: str, styles: Mapping[int, str] | None = None) -> Markup:
    """`styles` gives the CSS class of each marked character. Partly marked math stays as source."""
    styles = styles or {}
    formulas = {
        match.start(): match
        for match in MATH.finditer(text)
        if len({styles.get(place) for place in range(*match.span())}) == 1
    }
    pieces = []
    start = 0
    while start < len(text):
        style, end = styles.get(start), start + 1
        if match := formulas.get(start):
            end = match.end()
        else:
            limit = min(len(text), start + 40)
            while end < limit and text[end - 1] != " " and end not in formulas:
                if styles.get(end) != style:
                    break
                end += 1
        pieces.append(_Piece(style, start, end))
        start = end

    def shown(piece: _Piece) -> str:
        match = formulas.get(piece.start)
        return formula(math_body(match), match[0]) if match else text[piece.start : piece.end]

    parts = []
    for style, run in itertools.groupby(pieces, key=lambda piece: piece.style):
        joined = _GAP.join(Markup("").join(map(shown, kept)) for kept in _shortened(list(run)))
        parts.append(
            Markup('<mark class="{}">{}</mark>').format(style, joined) if style else joined
        )
    return Markup("").join(parts)
