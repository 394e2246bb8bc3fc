"""What the text round an answer does to it: extends it, denies it, or adds a second guess."""

import re

from assay.verify.extract.boxes import Box

REACH = 120  # characters looked at on either side

_MARKUP = re.compile(r"\\(?:text\w*|q?quad|[()\[\] ,;\\])|[$*{}]|</?answer>|(?m:^ *(?:-|\d\.) )")
_CHINESE = {"或者": " or ", "或是": " or ", "或": " or ", "也可能是": " or ", "可能是": " maybe "}
_CHINESE |= {
    "和": " and ",
    "与": " and ",
    "及": " and ",
    "，": ",",
    "、": ",",
    "；": ";",
    "。": ". ",
}
_CHINESE |= {"（": "(", "）": ")"}
_CHINESE_WORD = re.compile("|".join(_CHINESE))

_SUBJECT = r"(?:answer|result|\bit|\bthat|\bthis)"
_SUPPOSING = r"""suppos(?:e|ing) | assum(?:e|ing) | if | whether | unless | pretend | imagine
    | doubt | (?:not|don't)\ think | not\ true | let(?:'s|\ us|\ me)\ (?:say|check|test|verify)"""
_NOT_GIVEN = re.compile(
    rf"""(?: {_SUBJECT}\ (?:is\ (?:\w+ly\ )?not|isn't|can(?:not|'t)\ be|(?:must|should)\ not\ be)
    | (?:,|\band|\bbut|\bit's)\ not | \b(?:rather\ than|instead\ of|rules?\ out)
    | answer\ (?:\\neq?|≠) | 答案不[是为] | (?:假设|如果|若)答案[是为]?
    | \b(?:{_SUPPOSING})\ (?:that\ )?(?:the\ |our\ |my\ )?(?:final\ |correct\ )?answer
      (?:\ (?:is|was|were))?
    )\ ?$""",
    re.VERBOSE | re.IGNORECASE,
)
_WITHDRAWN = re.compile(
    r"""\ ?\? | [\s.,;!)-]*(?:(?:but|wait|no|hmm|oops|actually|however|sorry)[\s,.!-]+){0,3}
    (?: (?:(?:which|that|this|it)(?:\ answer)?(?:\ is|\ was|'s)|is)\ (?:\w+ly\ )?
        (?:wrong|incorrect|not\ (?:right|correct|the\ answer)|an?\ (?:mistake|error|slip))
      | can(?:not|'t)\ be\ (?:right|correct|the\ answer)
      | (?:wait|actually),?\ no[,.!] | no,\ wait | i\ meant | scratch\ that )""",
    re.VERBOSE | re.IGNORECASE,
)

_DOUBT = r"(?:maybe|perhaps|possibly|probably|alternatively|otherwise|else)"
_COULD_BE = r"(?:could|might|may)\ (?:also\ |well\ |equally\ |just\ as\ well\ )?be"
HEDGE = rf"""(?: (?:(?:and/)?or|{_DOUBT})(?:,?\ (?:{_DOUBT}|even|(?:less|more)\ likely))?,?
      (?:\ (?:it|the\ answer)(?:'s|\ is|\ {_COULD_BE})|\ is\ it)?
    | (?:(?:but|though|although|however,?|and)\ )?
      (?:(?:(?:it|the\ answer)\ )?{_COULD_BE}|{_DOUBT})
    | (?:my\ )?(?:another|second)\ (?:possible\ answer|possibility|guess|candidate)(?:\ is)?
    | versus | vs\.? | if\ not,?(?:\ then)? )"""
_GAP = r"(?:[\s$*]|\\[()\[\] ,;]|\\q?quad|(?!))"
_VALUE = r"(?:[a-z]\ ?=\ ?)?-?(?:\\[dt]?frac|\\sqrt|\\pi|\d)(?:[\w{}^/\\%+-]|[.,](?=\d)|(?!))*+"
_GUESS = rf"""(?P<guess> {_VALUE} | \(?(?-i:[A-E])\b\)? | (?:yes|no|true|false)\b(?=\W*$)
    | (?<=\$)(?![^$]*\\(?:[lgn]eq?|text))[^$=<>]+(?=\$) )"""
_GUESS_AFTER = re.compile(
    rf"""(?:\ (?P<unit>[a-z]+)\b)??(?:,{_GAP}*+{_VALUE}{_GAP}*?){{0,9}}
    (?:{_GAP}|[.,;(—]|</answer>|(?!))*+
    (?:\\text\{{\ ?)?\(?{HEDGE}(?:\ ?\}})?{_GAP}*+{_GUESS}{_GAP}*+
    (?:(?P=unit)|too|though|instead|as\ well)?\ ?(?:[.,;)!?]|(?:if|or|depending)\b|$)""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
_GUESS_BEFORE = re.compile(
    rf"""(?:answer(?:\ is|:|\ {_COULD_BE})|either|答案[是为]){_GAP}*+{_GUESS}
    (?:{_GAP}|[,(]|(?!))*+{HEDGE}{_GAP}*$""",
    re.VERBOSE | re.IGNORECASE,
)
OPTION_LETTER = re.compile(r"(?:\\(?:text|math)\w*|[\s$({*]|(?!))*+([A-J])[\s$)}.*]*")

_OPENERS = " \n$\\[("
_AT_MOST_A_NOUN = re.compile(r"(?:(?:\$|\\\)) [a-z]+(?: [a-z]+s)?)?(?:[\s$.]|\\[)\]]|(?!))*+")
_CUES = frozenset(
    """suppose supposing assume assuming if whether unless pretend imagine check test doubt think
    say verify true or maybe perhaps possibly probably alternatively otherwise else
    another""".split()  # noqa: SIM905
)

# A box is □ here. An atom is anything that a formula is made of.
_ATOM = r"""(?:
    \\(?:[dt]?frac|sqrt|pi|times|cdot|div|pm|left|right|binom|sin|cos|tan|ln|log)(?![a-z])
    | (?<![A-Za-z\\])[A-Za-z](?![A-Za-z']) | \.(?=\d) | (?<=\d)\.(?=□) | \[\d\]
    | \\[,!] | [-+/^_(){}□\d\ −×·√π] | (?!) )"""
_RUN = re.compile(rf"{_ATOM}++", re.VERBOSE)
_ACTS_FROM_LEFT = re.compile(
    r"""(?: (?<![A-Za-z-])[-−] | [\d□)}a-z]\ ?[-−+/]\ ? | \d\.? | [√×·] | [\^_]\{? | \}\{
    | \\(?:[dt]?frac|sqrt|binom)(?:\[\d\])?\ ?\{
    | \\(?:times|cdot|div|pm|pi|sin|cos|tan|ln|log(?:_\{?\w+\}?)?)\ ?
    )(?:(?:\\left)?\(\ ?)?$""",
    re.VERBOSE,
)
_ACTS_FROM_RIGHT = re.compile(
    r"""(?:\\,|\ )*(?: \\(?:pi|sqrt|[dt]?frac|sin|cos|tan|ln|log) | [π√]
    | (?:\\right)?\)?\^\ ?\{?-?\w
    | (?:[-−+/×·]|\\times|\\cdot|\\div|\\pm)\ ?[\d\\□({] | [-+/]\ ?[a-z]\ *$ )
    | [a-fiknrtxyz] | \.\d""",
    re.VERBOSE,
)
_COEFFICIENT = re.compile(r"[-+].*□\ ?[a-z]|□\ ?[a-z].*[-+]")
_MATH_OPENS = re.compile(r"(?:\$|\\[(\[]|=)\s*$")


def stands_clear(text: str, box: Box) -> bool:
    """A quick test that most last boxes pass: nothing round the box could change what it says."""
    before = text[max(box.start - 60, 0) : box.start]
    return bool(
        _AT_MOST_A_NOUN.fullmatch(text, box.end)
        and (" is" + before).rstrip(_OPENERS).endswith((" is", " are", ":", "=", "."))
        and not before.endswith(".")
        and _CUES.isdisjoint(before.lower().replace("(", " ").split())
        and before.isascii()
    )


def plain_words(text: str) -> str:
    return " ".join(_MARKUP.sub(" ", _in_english(text)).split())


def is_retracted(text: str, start: int, end: int) -> bool:
    """Whether what stands there is only supposed, asked, denied or taken back at once."""
    if _NOT_GIVEN.search(plain_words(text[max(start - 60, 0) : start])):
        return True
    after = plain_words(text[end : end + REACH])
    # "(B), which is incorrect" answers the question which statement is.
    is_letter = re.search(r"(?<![A-Za-z])[A-J]\W*$", text[start:end])
    return bool(_WITHDRAWN.match(after)) and not (is_letter and re.match(r"\W*(?:which|is)", after))


def other_guess(text: str, start: int, end: int, answer: str) -> str | None:
    """The 18 of "17, or maybe 18". An option's letter beside a value is the same guess."""
    after = _GUESS_AFTER.match(_in_english(text[end : end + REACH]).removeprefix("\\)").lstrip("$"))
    found = after or _GUESS_BEFORE.search(_in_english(text[max(start - REACH, 0) : start]))
    if not found:
        return None
    guess = found["guess"]
    is_same_kind = bool(OPTION_LETTER.fullmatch(guess)) == bool(OPTION_LETTER.fullmatch(answer))
    return guess if is_same_kind else None


def whole_expression(text: str, boxes: list[Box]) -> tuple[Box, int]:
    """The last box widened to the formula that it is part of, and how many boxes that holds."""
    last = boxes[-1]
    near = [box for box in boxes[-9:] if box.start >= last.start - REACH]
    starts = [max(near[0].start - REACH, 0), *(box.end for box in near[:-1])]
    before = "□".join(text[start : box.start] for start, box in zip(starts, near, strict=True))
    line = f"{before}□{text[last.end : last.end + REACH]}"
    run = next(run for run in _RUN.finditer(line) if run.end() > len(before))
    left, right = line[run.start() : len(before)], line[len(before) + 1 : run.end()]
    in_math = bool(_MATH_OPENS.search(line, 0, run.start()))
    if before.rstrip(" $").endswith(("is negative", "is minus")):
        left, in_math = "-", True
    if line.startswith("!$", run.end()) and not right:
        right = "!"
    elif line[run.end() :][:1].isalpha() or right.rstrip("{ ").endswith("^"):
        right = ""  # prose, or a degree sign
    is_signed = in_math and left.strip() in ("-", "−")
    acts_from_left = is_signed or _ACTS_FROM_LEFT.search(left)
    if not (acts_from_left or right == "!" or _ACTS_FROM_RIGHT.match(right)):
        return last, 1
    left = left if acts_from_left or in_math or not left.strip("( ") else ""
    formula = _balanced(f"{left}□{right}".strip())
    is_term = re.search(r"□ ?[a-z]", formula) and "coefficient" in text
    if (is_term or _COEFFICIENT.search(formula)) and formula.count("□") == 1:
        return last, 1  # `x² + □x + 9` points at a coefficient
    held = near[-formula.count("□") :]
    pieces = formula.split("□")
    if len(pieces) != len(held) + 1:
        return last, 1
    contents = [b.content if b.content.isalnum() else f"({b.content})" for b in held]
    filled = "".join(map(str.__add__, pieces, (*contents, "")))
    return Box(held[0].start - len(pieces[0]), last.end + len(pieces[-1]), filled), len(held)


def _balanced(formula: str) -> str:
    """Without the brackets that belong to the text round it."""
    for opener, closer in ("{}", "()"):
        while formula.count(closer) > formula.count(opener) and formula.endswith(closer):
            formula = formula[:-1].rstrip()
        while formula.count(opener) > formula.count(closer) and formula.startswith(opener):
            formula = formula[1:].lstrip()
    return formula


def _in_english(text: str) -> str:
    return text if text.isascii() else _CHINESE_WORD.sub(lambda word: _CHINESE[word[0]], text)
