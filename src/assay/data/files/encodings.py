"""Telling a file's encoding from its bytes, and refusing to guess where they leave it open."""

import codecs
import re
from typing import BinaryIO

from assay.data.records import Notes
from assay.errors import UserError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CODE_PAGES = [
    *("cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "koi8_r", "cp866"),
    *("gb18030", "big5", "cp932", "euc_jp", "cp949"),
]
_CHUNK_BYTES = 1 << 20
_SAMPLE_BYTES = 1 << 16
_ASCII = bytes(range(128))
# Below this many bytes outside ASCII, statistics cannot tell one code page from another.
_MIN_EVIDENCE_BYTES = 60
_MIN_COHERENCE = 0.1
# What other code pages look like when read as cp1252, and Western text does not.
_NOT_WESTERN = re.compile(
    r"""
      [\ufffdƒ‚†‡ˆ‹›¤¦¨¯¸˜ÐÞðþÝý]
    | [À-ÖØ-öø-ÿ]{4}                    # a word in another alphabet
    | [^\x00-\x7f\xa0]{5}
    | [a-z] [À-ÖØ-ÞŽŠŒŸ]                # a capital inside a word
    | \b [À-ÖØ-öø-ÿ]{2,3} \b            # an East Asian character or a short word
    | [a-z]{2} [¹¿¾¶£¥] | [¹³¿¾¶£¥] [a-z]{2}
    | [¡¢] [^\x00-\x7fÉÁÚ] | ¡[^\x00-\x7f] (?![a-z])   # the symbol rows of East Asian code pages
    """,
    re.VERBOSE,
)
_FOREIGN_WORD = re.compile(r"\w{0,12}[^\x00-\x7f]\w{0,12}")


class Survey:
    """One pass over a file, since its first byte outside ASCII may come on the last line."""

    def __init__(self, file: BinaryIO) -> None:
        self.start = b""
        self.line_count = 0
        self.utf8_characters = self.other_bytes = 0
        # Lines that are not UTF-8.
        self.sample = b""
        decoder = codecs.getincrementaldecoder("utf-8")("ignore")
        last = b"\n"
        while chunk := file.read(_CHUNK_BYTES) + file.readline(_CHUNK_BYTES):
            self.start = self.start or chunk[:4096]
            self.line_count += chunk.count(b"\n")
            last = chunk
            if not chunk.isascii():
                self._weigh(chunk, decoder)
        self.line_count += not last.endswith(b"\n")

    def _weigh(self, chunk: bytes, decoder: codecs.IncrementalDecoder) -> None:
        held_before = len(decoder.getstate()[0])
        text = decoder.decode(chunk)
        lost = held_before + len(chunk) - len(text.encode()) - len(decoder.getstate()[0])
        self.utf8_characters += len(text) - len(text.encode("ascii", "ignore"))
        self.other_bytes += lost
        if lost and len(self.sample) < _SAMPLE_BYTES:
            lines = [line for line in chunk.splitlines(keepends=True) if not line.isascii()]
            self.sample += b"".join(lines)


def choose_encoding(name: str, survey: Survey, given: str | None, notes: Notes) -> str:
    for mark, encoding in _MARKS:
        if survey.start.startswith(mark):
            return encoding
    if given:
        try:
            "".encode(given)
            return codecs.lookup(given).name
        except LookupError:
            raise UserError(
                f"data.encoding={given} is not known. Use a name such as cp1252, cp1251 or gbk."
            ) from None
    even, odd = survey.start[::2].count(0), survey.start[1::2].count(0)
    if max(even, odd) > len(survey.start) / 8 and min(even, odd) < max(even, odd) / 4:
        encoding = "utf-16-be" if even > odd else "utf-16-le"
    # A few stray bytes in a UTF-8 file spoil only their own rows.
    elif survey.other_bytes <= survey.utf8_characters:
        return "utf-8"
    elif even + odd > len(survey.start) / 500 + 1:
        raise UserError(f"{name} is not a text file. Save it as JSONL, CSV or Parquet.")
    else:
        encoding = _code_page(name, survey.sample)
    word = _FOREIGN_WORD.search(survey.sample[:_SAMPLE_BYTES].decode(encoding, "ignore"))
    example = f", which gives {word[0]!r}" if word and "16" not in encoding else ""
    notes.add(
        f"{name} is not UTF-8 and was read as {encoding}{example}. "
        "If that is wrong, set data.encoding.",
        topic=encoding,
    )
    return encoding


def _code_page(name: str, sample: bytes) -> str:
    western = sample.decode("cp1252", "replace")
    outside_ascii = len(sample.translate(None, _ASCII))
    if len(_NOT_WESTERN.findall(western)) <= outside_ascii // 100:
        return "cp1252"

    from charset_normalizer import from_bytes

    guesses = list(from_bytes(sample, cp_isolation=_CODE_PAGES))
    if guesses and outside_ascii >= _MIN_EVIDENCE_BYTES:
        best = guesses[0]
        # Latin code pages differ in a few letters, too few to choose one safely.
        is_latin = best.encoding in ("cp1250", "cp1252", "cp1254")
        if not is_latin and best.coherence >= _MIN_COHERENCE:
            return best.encoding
    candidates = ", ".join(guess.encoding for guess in guesses[:4]) or "cp1252, cp1251, gbk"
    raise UserError(
        f"{name} is not UTF-8, and its bytes do not show which encoding it has. Save it as UTF-8, "
        f"or set data.encoding=NAME. Candidates: {candidates}."
    )
