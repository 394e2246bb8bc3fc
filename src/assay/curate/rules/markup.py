"""Forum and wiki markup, anywhere in a row."""

import re

from assay.curate.records import Item
from assay.curate.rules.rule import BOTH, Cut, Strip, everywhere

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


_SIGNS = {"equal": "=", "plus": "+", "minus": "-"}

RULES = (
    Strip(
        "wiki_link",
        "A link's address. Its words stay.",
        BOTH,
        everywhere(
            r"""(?<!!) \[ (?P<words>[^\[\]\n]{1,120}) \]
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
        "forum_macro",
        "The forum macros `\\equal{}`, `\\plus{}` and `\\minus{}`, which become their signs.",
        BOTH,
        everywhere(r"\\(equal|plus|minus) (?![a-zA-Z]) (?:\{\})?", lambda match: _SIGNS[match[1]]),
        hints=("\\equal", "\\plus", "\\minus"),
        strips=("Take $a ⟦\\plus{}→+⟧ b ⟦\\equal{}→=⟧ c$.",),
        keeps=("Take $A \\setminus B$ and $\\plusminus 1$.",),
    ),
)
