"""Forum, wiki and web markup, anywhere in a row."""

import html
import re

from assay.curate.records import Item
from assay.curate.rules.rule import BOTH, Cut, Strip, everywhere, first_of

_TAG = re.compile(
    r"\[(?P<closes>/?)(?P<name>[biu]|list|hide|url|color|size|center|quote|font|code|\*)"
    r"(?:=[^\[\]\n]{0,200})?\]",
    re.IGNORECASE,
)


def _bbcode(text: str, _: Item) -> list[Cut]:
    """Only tags that are closed count, as `a[i]` is an index."""
    cuts = []
    opened: dict[str, list[re.Match[str]]] = {}
    for tag in _TAG.finditer(text):
        name = tag["name"].lower()
        if name == "*":
            if opened.get("list"):
                cuts.append(Cut(*tag.span(), "- " if text[tag.start() - 1] == "\n" else "\n- "))
        elif not tag["closes"]:
            opened.setdefault(name, []).append(tag)
        else:
            pair = [opened[name].pop(), tag] if opened.get(name) else [tag]
            cuts += [Cut(*each.span()) for each in pair]
    return sorted(cuts)


_HTML_TAG = re.compile(
    r"<(?P<closes>/?)(?P<name>[abipu]|br|hr|em|strong|span|div|su[bp]|center|font|[ou]l|li|math|table"
    r"|t[rdh]|tbody|thead|h[1-6]|code|pre|small|big)"
    r"""(?: +[\w-]+=(?:"[^"<>]*"|'[^'<>]*'|[^\s<>]+))* ?/?>""",
    re.IGNORECASE,
)
# What an opening and a closing tag become, where they carry meaning.
_HTML_MEANING = {
    **dict.fromkeys(("br", "hr", "p", "div", "tr"), ("\n", "")),
    **dict.fromkeys(("td", "th"), ("", " | ")),
    "sup": ("^{", "}"),
    "sub": ("_{", "}"),
    "li": ("\n- ", ""),
    "math": ("$", "$"),
}
_ENTITY = re.compile(r"&(?:[a-zA-Z]{2,8}|#\d{2,5}|#x[\da-fA-F]{2,4});")


def _html(text: str, _: Item) -> list[Cut]:
    """Only elements that are closed count, as `a<b>c` compares."""
    tags = list(_HTML_TAG.finditer(text))
    real = {tag["name"].lower() for tag in tags if tag["closes"]} | {"br", "hr"}
    return [
        Cut(*tag.span(), _HTML_MEANING.get(name, ("", ""))[bool(tag["closes"])])
        for tag in tags
        if (name := tag["name"].lower()) in real
    ]


def _entities(text: str, _: Item) -> list[Cut]:
    # In a table or an aligned formula, `&pi;` is a column and a letter.
    found = () if "\\begin" in text else _ENTITY.finditer(text)
    signs = ((match, html.unescape(match[0]).replace("\xa0", " ")) for match in found)
    return [Cut(*match.span(), sign) for match, sign in signs if len(sign) == 1]


# JSON reads the `\f` of an unescaped `\frac` as a form feed. Others are the ruins of ligatures.
_CONTROL = (
    r"(?P<frac> \f(?=rac|orall) ) | (?P<begin> \x08(?=egin|inom|oxed|eta) ) | [\x08\x0b\f\x0e]"
)
_RESTORED = {"frac": "\\f", "begin": "\\b"}
_SIGNS = {"equal": "=", "plus": "+", "minus": "-"}

RULES = (
    Strip(
        "wiki_link",
        "A link's address. Its words stay.",
        BOTH,
        everywhere(
            r"""\[ (?<!!\[) (?P<words>[^\[\]\n]{1,120}) \]
            \( https?:// (?: [^\s()] | \([^\s()]{0,60}\) ){1,300} \)""",
            lambda match: match["words"],
        ),
        hints=("](http",),
        strips=("A ⟦[⟧circle⟦](https://example.org/wiki/Circle_(shape))⟧ has radius 2.",),
        keeps=("Take $[0,1](x)$ as given.",),
    ),
    Strip(
        "bbcode",
        "BBCode tags. The text between them stays.",
        BOTH,
        _bbcode,
        hints=("[/",),
        strips=("Call n ⟦[i]⟧good⟦[/i]⟧ if $a[i]=n$.", "⟦[color=red]⟧Take 5.⟦[/color]⟧"),
        keeps=("Take $a[i]+b[i]$ and $[u]$.",),
    ),
    Strip(
        "html",
        "HTML tags and entities. The text between tags stays, and so do powers and line breaks.",
        BOTH,
        first_of(_html, _entities),
        hints=("</", "<br", "<hr", "&"),
        strips=(
            'Call n ⟦<i>⟧good⟦</i>⟧ if it is ⟦<span class="x">⟧odd⟦</span>⟧.',
            "Take x⟦<sup>→^{⟧2⟦</sup>→}⟧ ⟦&lt;→<⟧ 5.⟦<br/>→\n⟧Then stop.",
        ),
        keeps=("Take $a<b>c$ and $0<i>j$.", "Take $<a, b>$ and AT&T; then stop."),
    ),
    Strip(
        "control_character",
        "Control characters. One that began `\\frac` or `\\begin` becomes that again.",
        BOTH,
        everywhere(_CONTROL, lambda match: _RESTORED.get(match.lastgroup or "", "")),
        hints=("\x08", "\x0b", "\f", "\x0e"),
        strips=("Take $⟦\f→\\f⟧rac12$ of ⟦\f⟧five.",),
    ),
    Strip(
        "forum_macro",
        "The forum macros `\\equal{}`, `\\plus{}` and `\\minus{}`, which become their signs.",
        BOTH,
        everywhere(r"\\(equal|plus|minus) (?![a-zA-Z]) (?:\{\})?", lambda match: _SIGNS[match[1]]),
        hints=("\\equal", "\\plus", "\\minus"),
        strips=("Take $a ⟦\\plus{}→+⟧ b ⟦\\equal{}→=⟧ c$.",),
        keeps=("Take $A \\setminus B$ and $\\plusminus 1$.",),
    ),
)
