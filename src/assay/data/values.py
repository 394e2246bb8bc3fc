"""From whatever a cell holds to the text, answer forms or flag that it means."""

import ast
import json
import math
import re
import unicodedata
import warnings
from decimal import Decimal
from typing import Any

from assay.data.chat import is_conversation, said_by, speaker_of, text_parts
from assay.data.records import BadValueError

_SURROGATE = re.compile("[\ud800-\udfff]")
# JSON decodes the `\f` of `\frac` to a form feed unless its backslash is doubled.
_SWALLOWED_BACKSLASH = re.compile(
    r"""
      \x0c (?= rac | orall | lat\b )
    | \x08 (?= oxed | inom | eta\b | egin\{ | ig | mod | ar\b | ullet | ot\b | oldsymbol )
    | \t   (?= imes\b | ext(?:bf|it|rm)?\s?\{ | heta\b | riangle\b | frac | ilde\b )
    | \r   (?= ight(?:arrow|[)\]|.\\]) | ho\b | angle\b | floor\b | ceil\b )
    """,
    re.VERBOSE,
)
_ESCAPE_OF = {"\f": "\\f", "\b": "\\b", "\t": "\\t", "\r": "\\r"}

_NO_ANSWER = {"", "nan", "NaN", "null", "NULL", "N/A", "n/a", "#N/A", "[]"}
_MONTH = "(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_SPREADSHEET_DAMAGE = re.compile(
    rf"\#(?:DIV/0!|NAME\?|NULL!|NUM!|REF!|VALUE!|ERROR!) | \d\d?-{_MONTH} | {_MONTH}-\d\d",
    re.VERBOSE,
)
_STRING_LIST_START = re.compile(r"""\[\s*["']""")
_CHAT_START = re.compile(r"""\s*\[\s*\{\s*["'](?:role|content|from|value)["']""")
_NUMPY_ITEM = re.compile(
    r"""
      (?: '(?:[^'\\]|\\.|(?!))*+'? | "(?:[^"\\]|\\.|(?!))*+"? | [\d.]++ | \} )
      (?P<gap> \s++ (?=['"{\d]|-\d) )?
    | (?P<wrapping> array\( | ,\s*+dtype=[^)]{1,20} )
    """,
    re.VERBOSE | re.DOTALL,
)
_GSM8K_NUMBER = re.compile(r"-?[\d,]+(?:\.\d+)?")
_THOUSANDS = re.compile(r"-?\d{1,3}(?:,\d{3})+")
_CALCULATOR_CALL = re.compile(r"<<[^<>\n]{1,200}>>")
_FLAGS = dict.fromkeys(("true", "t", "yes", "y", "1", "1.0"), True) | dict.fromkeys(
    ("false", "f", "no", "n", "0", "0.0"), False
)


def storable(text: str) -> str:
    """Arrow refuses half of a surrogate pair, which a JSON escape can produce."""
    if text.isascii():
        return text
    try:
        text.encode()
    except UnicodeEncodeError:
        return _SURROGATE.sub("\ufffd", text)
    return text


def to_text(value: Any) -> str:
    """A value as text, in one spelling of accents and line ends. Missing is the empty string."""
    text = value if type(value) is str else _spell(value)
    if not text.isascii():
        text = unicodedata.normalize("NFC", storable(text))
    if "\r" in text or "\t" in text or "\f" in text or "\b" in text:
        text = _SWALLOWED_BACKSLASH.sub(lambda match: _ESCAPE_OF[match[0]], text)
        text = text.replace("\r\n", "\n")
    return text.replace("\0", "") if "\0" in text else text


def _spell(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, float):
        if not math.isfinite(value):
            return {math.inf: "\\infty", -math.inf: "-\\infty"}.get(value, "")
        # In LaTeX, `1e-07` would read as e minus 7.
        return format(Decimal(repr(value)), "f").removesuffix(".0")
    if isinstance(value, Decimal):
        return format(value, "f")
    if isinstance(value, bytes):
        try:
            return value.decode()
        except UnicodeDecodeError:
            raise BadValueError("a text column holds bytes that are not UTF-8") from None
    if isinstance(value, list | dict):
        return json.dumps(value, ensure_ascii=False, default=str)
    return str(value)


def to_passage(value: Any, speaker: str) -> str:
    """A problem or a solution, which may come as a list of paragraphs, table rows or turns."""
    if type(value) is str and _CHAT_START.match(value):
        parsed = parse_collection(value)
        value = parsed if is_conversation(parsed) else value
    if speaker_of(value):
        value = [value]
    if isinstance(value, dict):
        raise BadValueError("an object stands where text should be (name a key as COLUMN.KEY)")
    if not isinstance(value, list):
        return to_text(value)
    if is_conversation(value):
        value = said_by(speaker, value)
        if len(value) != 1:
            raise BadValueError(f"a conversation has {len(value)} {speaker} messages, not one")
    elif value and all(isinstance(item, list) for item in value):
        return "\n".join(" | ".join(map(to_text, cells)) for cells in value)
    elif value and all(isinstance(item, dict) and "type" in item for item in value):
        value = text_parts(value)
    return "\n\n".join(to_passage(item, speaker) for item in value)


def to_answers(value: Any) -> tuple[str | None, tuple[str, ...]]:
    """The answer as written, and its forms: several for a list of strings."""
    if isinstance(value, dict):
        raise BadValueError("the answer is an object (name a key as COLUMN.KEY)")
    written = to_text(value).strip()
    if written in _NO_ANSWER:
        return None, ()
    if isinstance(value, list) and (len(value) == 1 or all(isinstance(v, str) for v in value)):
        forms = value
    elif _STRING_LIST_START.match(written):
        forms = _parse_string_list(written) or [written]
    elif _SPREADSHEET_DAMAGE.fullmatch(written):
        raise BadValueError(
            f"a spreadsheet turned the answer into {written!r} (format the column as text)"
        )
    else:
        return written, (written,)
    return written, tuple(dict.fromkeys(filter(None, (to_text(form).strip() for form in forms))))


def _parse_string_list(text: str) -> list[str] | None:
    items = parse_collection(text)
    is_strings = isinstance(items, list) and all(isinstance(item, str) for item in items)
    return items if is_strings else None


def parse_collection(text: str) -> Any:
    """A list or a mapping that was saved as text: by JSON, or by Python, pandas or NumPy."""
    text = text.strip()
    if not (text.startswith(("[", "{")) and text.endswith(("]", "}"))):
        return None
    try:
        try:
            value = json.loads(text, strict=False)
        except ValueError:
            with warnings.catch_warnings(action="ignore"):
                value = ast.literal_eval(_NUMPY_ITEM.sub(_with_comma, text))
            # This refuses what JSON could not hold, such as a set.
            value = json.loads(json.dumps(value))
    except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError):
        return None
    return value


def _with_comma(item: re.Match[str]) -> str:
    """NumPy parts items by spaces alone, and Python would read `['a' 'b']` as `['ab']`."""
    if item["wrapping"]:
        return "(" if item["wrapping"] == "array(" else ""
    return item[0] + "," if item["gap"] else item[0]


def split_gsm8k(text: str, *, numbers_only: bool) -> tuple[str, str] | None:
    """The reasoning and the answer of a text whose last line ends in `#### answer`."""
    reasoning, marker, answer = text.rstrip().rpartition("####")
    answer = answer.strip()
    if not marker or not answer or "\n" in answer:
        return None
    if numbers_only and not _GSM8K_NUMBER.fullmatch(answer):
        return None
    if _THOUSANDS.fullmatch(answer):
        answer = answer.replace(",", "")
    return _CALCULATOR_CALL.sub("", reasoning).strip(), answer


def to_flag(value: Any) -> bool | None:
    return value if isinstance(value, bool) else _FLAGS.get(to_text(value).strip().lower())
