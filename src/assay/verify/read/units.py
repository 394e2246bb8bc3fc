"""Split a trailing unit or counted noun from a value: `5 §cm^2`, `12 apples`, `3 million`."""

import re
from dataclasses import dataclass

from assay.verify.parse.tokens import is_word

_SPELLINGS = """
    mm millimeter millimetre | cm centimeter centimetre | dm decimeter | m meter metre
    | km kilometer kilometre | nm nanometer | in inch inches | ft foot feet | yd yard | mi mile
    | ha hectare | acre | mg milligram | g gram | kg kilogram | t ton tonne | lb lbs pound
    | oz ounce | ml mL milliliter | l L liter litre | gal gallon | ms millisecond | s sec second
    | min minute | h hr hrs hour | day | week | month | yr year | dollar USD | cent | euro | yuan
    | ruble rouble | rad radian | celsius | fahrenheit | K kelvin | N newton | J joule | eV | keV
    | MeV | cal calorie | kcal | W watt | V volt | A ampere amp | C coulomb | Pa pascal | kPa | atm
    | Hz hertz | kHz | MHz | mol mole | ohm | qt quart | pt pint | cup | tsp teaspoon
    | tbsp tablespoon | decade | century centuries | bit | byte | kB KB kilobyte | MB megabyte
    | GB gigabyte | TB terabyte | mA milliampere | kW kilowatt | kJ kilojoule | um micrometer micron
"""
_MEASURES = {
    spelling: (group.split()[0],) for group in _SPELLINGS.split("|") for spelling in group.split()
} | {"mph": ("mi", "/h"), "kph": ("km", "/h"), "cc": ("cm",) * 3}
# Only where they are set as text, since `2mA` may be a product.
_UPRIGHT_ONLY = {"mA", "kB", "KB", "MB", "GB", "TB", "pt", "qt", "um", "AU", "BTU", "EUR"} | {
    prefix + unit
    for prefix in "numkMG"
    for unit in ("A", "C", "F", "J", "N", "V", "W", "Pa", "ohm")
} - _MEASURES.keys()
_MEASURES = {unit: (unit,) for unit in _UPRIGHT_ONLY} | _MEASURES
_POWERS_BEFORE = {"square": 2, "sq": 2, "cubic": 3, "cu": 3}
_POWERS_AFTER = {"squared": 2, "cubed": 3}
_SCALES = {"dozen": 12, "hundred": 100, "thousand": 10**3, "million": 10**6, "billion": 10**9}
_SCALES |= {"trillion": 10**12, "myriad": 10**4, "yi": 10**8}
_FILLERS = {"unit", "only", "of", "the", "total", "exactly", "approximately", "respectively"}
_MEANINGFUL = re.compile(
    r"""not?|never|n?or|and|but|if|unless|except|maybe|perhaps|possibly|probably|is|are|was|were
    |more|less|fewer|greater|larger|smaller|higher|lower|least|most|above|below|over|under|than
    |up|onwards?|plus|minus|negative|factorial|squared|cubed|root|power|half|halves|thirds?
    |quarters?|(?:four|fif|six|seven|eigh|nin|ten|twelf|\w+teen|\w+tie|hundred|thousand)ths?
    |wrong|incorrect|false|etc|permutations?
    |twice|doubled?|mod|modulo|sqrt|log|sine|cosine|cube
    |almost|nearly|before|after|zero|one|two|three|four|five|six|seven|eight|nine|ten""",
    re.VERBOSE,
)
_UNIT_START = re.compile(r"(?<=[\d})\]π°%])(?: ?\(?§?[A-Za-z])|(?<=[A-Za-z]) ?§")
_UNIT_TEXT = re.compile(r"(?:[/*.-]? ?\(?§?[A-Za-z]++(?: ?\^ ?\{? ?-?\d ?\}?)?[.)]? ?){1,6}")
_UNIT_WORD = re.compile(r"(/)? ?\(?(§)?([A-Za-z]+)(?: ?\^ ?\{? ?(-?\d))?")
_UNIT_FRACTION = re.compile(r"\\frac ?\{ ?(§\w+(?:\^\{?\d\}?)?) ?\}\{ ?(§\w+(?:\^\{?\d\}?)?) ?\}$")
_LONGEST_UNIT = 70
_LONGEST_NOUN = 15


@dataclass(frozen=True)
class Unit:
    """`measure` holds known units, once for each power. Other words are `nouns`."""

    measure: tuple[str, ...] = ()
    nouns: frozenset[str] = frozenset()

    def agrees_with(self, other: "Unit") -> bool:
        # A word that is not known may well be another unit: `6 firkins` is not `6 gallons`.
        one_is_bare = _BARE in (self, other)
        same_measure = self.measure == other.measure or one_is_bare
        return same_measure and (self.nouns <= other.nouns or other.nouns <= self.nouns)


_BARE = Unit()


def split_unit(text: str) -> tuple[str, Unit]:
    """The text of the value, scaled by words such as `million`, and its unit."""
    if "§" in text:
        text = _UNIT_FRACTION.sub(r"\1/\2", text)
    for start in _UNIT_START.finditer(text, max(len(text) - _LONGEST_UNIT, 0)):
        value, tail = text[: start.start()], text[start.start() :]
        if _UNIT_TEXT.fullmatch(tail) and _begins_with_unit(tail):
            scaled = _read_unit(tail)
            if scaled is None:
                break
            scale, unit = scaled
            return value if scale == 1 else f"({value})*{scale}", unit
    return text, _BARE


def changes_meaning(word: str) -> bool:
    """Whether the word would change a value, hedge it, or turn it into a sentence."""
    return bool(_MEANINGFUL.fullmatch(word.lower()))


def _begins_with_unit(tail: str) -> bool:
    _, upright, word, _ = _UNIT_WORD.findall(tail)[0]
    if upright:
        return word in _MEASURES or word in _SCALES or (len(word) > 1 and not _is_product(word))
    if word in _UPRIGHT_ONLY:
        return tail[0] == " " and word[0] != "m"
    if word in _MEASURES or word in _POWERS_BEFORE:
        return (len(word) > 1 and word not in ("mg", "nm")) or tail.strip()[1:3] == "/s"
    return is_word(word) and (tail[0] == " " or len(word) > 3)


def _is_product(word: str) -> bool:
    """Scanned books set variables upright too, as in `2\\mathrm{ab}`."""
    return word.isupper() or set(word) <= set("abcxyz")


def _read_unit(tail: str) -> tuple[int, Unit] | None:
    measure: list[str] = []
    nouns: set[str] = set()
    scale, pending_power, per = 1, 1, False
    for slash, _, word, exponent in _UNIT_WORD.findall(tail):
        lower = word.lower()
        singular = lower.removesuffix("s") if len(word) > 2 else word
        known = _MEASURES.get(word) or _MEASURES.get(singular) or _MEASURES.get(lower)
        per = per or bool(slash) or lower == "per"
        if known:
            power = int(exponent or 1) * pending_power
            measure += [f"/{n}" if per != (power < 0) else n for n in known] * abs(power)
            pending_power = 1
        elif lower in _POWERS_BEFORE:
            pending_power = _POWERS_BEFORE[lower]
        elif lower in _POWERS_AFTER and measure:
            measure += measure[-1:] * (_POWERS_AFTER[lower] - 1)
        elif singular in _SCALES:
            scale *= _SCALES[singular]
        elif changes_meaning(word) or len(word) > _LONGEST_NOUN:
            return None
        elif singular not in _FILLERS and lower != "per":
            nouns.add(singular)
    return scale, Unit(tuple(sorted(measure)), frozenset(nouns))
