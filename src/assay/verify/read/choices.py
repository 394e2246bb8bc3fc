"""Read an option's letter with its content, as in `(C) 12`, unless it is hedged or denied."""

import re

_OPTION = r"\( ?§?([A-Ja-e]) ?\)|§?([A-J]) ?[).:](?= )"
_FORMS = [
    re.compile(pattern)
    for pattern in (
        r"§?(?P<letter>[A-E]) \((?P<content>[^(),;]+)\)",
        r"\( ?§?(?P<letter>[A-Ja-e]) ?\) ?[:.]? ?(?P<content>[^ +*/^=,;].*)",
        r"§?(?P<letter>[A-J]) ?[).:] [:.]? ?(?P<content>[^ +*/^=,;].*)",
        r"§(?P<letter>[A-E])(?:[).:](?=[-\d\\])| (?=\d))(?P<content>.+)",
        r"(?P<content>.+?) ?\(§(?P<letter>[A-E])\)",
    )
]
_LETTER = r"(?<![\w\\∠△])[A-J](?![\w'])"
_DOUBT = "maybe|perhaps|possibly|probably|otherwise|else|alternatively"
_NOT_CONTENT = re.compile(
    rf"""^(?:or|and)\b | \b(?:or|and|nor|not|but|except|than|{_DOUBT})$
    | ^(?:is|was|would|can|cannot|isn't|seems)\b(?!\ (?:the\ )?(?:correct|right|answer)\b)
    | ^(?i:wrong|incorrect|not|no|never|eliminate|exclude|reject)(?:\ option|\ choice)?$
    | ^(?:{_LETTER}|[ ,;/()]|\bor\b)+$
    | \b(?:{_DOUBT}|be|actually|rather)\b[ ,(]*{_LETTER}
    | \banswer\ is\ \(?{_LETTER} | {_LETTER}\)?\ is\ (?:also\ |the\ )?(?:right|correct|answer)
    | [\d}}),;]\ ?or\ \(?{_LETTER}\)?$""",
    re.VERBOSE,
)


def split_choice(text: str) -> tuple[str, str] | None:
    """The letter, in upper case, and the text of the content."""
    for form in _FORMS:
        if choice := form.fullmatch(text):
            if len(re.findall(_OPTION, text)) > 1:
                return None
            content = choice["content"].replace("§", "").strip()
            is_bare_answer = content.lower() == "no" and choice.start("content")
            if _NOT_CONTENT.search(content) and not is_bare_answer:
                return None
            return choice["letter"].upper(), choice["content"]
    return None
