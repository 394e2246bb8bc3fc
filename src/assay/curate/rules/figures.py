"""Find references to an image, which a text-only row cannot supply."""

import re

from assay.curate.text.patterns import CaselessHints, verbose

_PICTURE = r"(?: figures?|diagrams?|pictures?|drawings?|illustrations?|sketch )"
_WHICH = r"""(?: (?: the|this|our|following|next|above|adjacent|accompanying|attached|given
    |provided|left
    |right|upper|lower|first|second|right-hand|left-hand|below|adjoining ) [ ] )"""
# "The figure formed by" and its like are shapes, not images.
_A_SHAPE = r"""(?! [ ] (?: formed|bounded|enclosed|defined|obtained|consisting|composed|described
    |cut
    |determined|given[ ]by|represented[ ]by|that|which|of|is[ ](?:a|the|convex|symmetric) | \$ )
      )"""
_EMBEDDED = verbose(
    r"""
      !\[ [^\]\n]{0,200} \] \( | \[asy\] | \[img\b | <img\b | \\includegraphics | \\spos
        | \\xymatrix
    | \\begin\{ (?:tikzpicture|picture|asy|figure) \} | \. (?i:jpe?g|png|gif|svg|eps) \b
    """
)
_EMBEDDED_HINTS = {
    *("![", "[asy", "img", "\\includeg", "\\spos", "\\xym", "picture}", "{asy", "{figure"),
    *(".jp", ".png", ".gif", ".svg", ".eps"),
}
_MENTIONED = verbose(
    rf"""\b (?=\w) (?i:
      figs? \b (?: \. [ ]? (?=[\d$(]|[a-z]\b) | [ ]\d | \.\) ) | (?-i: Fig\. )
    | (?<!\ba[ ]) (?:figures?|diagram|picture|(?-i:Drawing)|illustration) [ ] (?:no\.[ ]?)?
      [$(]{{0,2}} \d (?! [\d.]*+ \$? [ ]? (?:inch|f[eo]+t|[cm]?m\b|by\b|x\b|\\times|times|units) )
    | рис(?:\.|ун[ко]) | на[ ](?:чертеже|картинке)
    | (?: shown|depicted|illustrated|indicated|drawn|marked|seen|given|presented|represented
        |displayed|pictured|as ) [ ] (?:in|on|by) [ ] {_WHICH}{{0,3}}
      (?:{_PICTURE}|image\b(?![ ]of)|graph\b(?![ ](?:of|paper))) \b {_A_SHAPE}
    | (?: see|refer[ ]to|according[ ]to|observe|look[ ]at ) [ ] {_WHICH}{{0,3}} {_PICTURE} \b
      {_A_SHAPE}
    | (?:in|on|from) [ ] {_WHICH}{{1,3}} {_PICTURE} \b {_A_SHAPE}
    | (?: {_PICTURE} | image | graph(?=[ ](?:above|below|on)) ) [ ]
      (?: (?:above|below)\b(?![ ](?:the|\$)) | (?:on|to)[ ]the[ ](?:right|left)\b(?![ ](?:of|by))
        | shows|shown|depicts|illustrates )
    | (?:following|adjacent|accompanying|attached|adjoining|right|left|above) [ ]
      (?:figure|diagram|picture)s? \b
    | as[ ](?:shown|illustrated|pictured) (?: [,.)] | [ ](?:on|at|to)[ ](?:the[ ])?(?:right|left) )
    )
    | \( (?i: (?:figure|diagram|picture) [ a-z]{{0,2}} ) \)
    | 如[下右左上]?图 | [下右左上]图 | 图中 | 见图 | 图[ ]?\d"""
)
_WORDS = (
    *("fig", "diagram", "picture", "drawing", "illustrat", "sketch", "image", "graph", "as shown"),
    *("图", "рис", "чертеж", "картин"),
)
_MENTION_WORDS = re.compile("|".join(_WORDS))
_HINTS = CaselessHints(*_EMBEDDED_HINTS, *_WORDS)


def figure_reference(text: str) -> str | None:
    if not (hints := _HINTS.found_in(text)):
        return None
    if hints & _EMBEDDED_HINTS and (match := _EMBEDDED.search(text)):
        return match[0]
    searched_to = 0
    for word in _MENTION_WORDS.finditer(text.lower()) if hints - _EMBEDDED_HINTS else ():
        start = max(searched_to, word.start() - 60)
        match = _MENTIONED.search(text, start, word.end() + 60)
        # A match near the window's edge may lack the words that would rule it out.
        if match and match.start() <= word.start():
            return match[0]
        searched_to = word.start()
    return None
