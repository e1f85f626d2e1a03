"""The units and periods that headers state, and how they convert."""

import re
from typing import NamedTuple

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.vocabulary import words
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS, VEHICLE_FIELDS

_TIME_OF_DAY = re.compile(r"(?:rush|peak|busy|quiet)[\W_]*hours?", re.IGNORECASE)

MINUTES = {"s": 1 / 60, "min": 1.0, "h": 60.0}
METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344}
PER_YEAR = {"week": 52, "month": 12, "quarter": 4, "year": 1}
AREAS = ("m2", "ft2")
SPOKEN = {"s": "seconds", "min": "minutes", "h": "hours"}

_SIZES = {
    "weight": {"g": 0.001, "kg": 1.0, "t": 1000.0, "lb": 0.45359237},
    "volume": {"litres": 1.0, "m3": 1000.0, "ft3": 28.316846592},
}
_KINDS = {unit: kind for kind, sizes in _SIZES.items() for unit in sizes}
_SIGN = re.compile(r"(?<![A-Za-z])(?:R|US|C|A)\$|[$€£¥₹]")
_CODES = {"eur": "€", "euro": "€", "euros": "€", "gbp": "£", "brl": "R$", "reais": "R$", "usd": "$"}
_LITRES = re.compile(r"[\s_(\[/][lL][)\]]?$")
_SHORT_PERIODS = {
    r"\bp\.a\b|/ ?[ay]\b|\b12 (months|meses|mois)": "year",
    r"(rent|cost)[ _(]+p\.?m\b": "month",
    r"/ ?[dj]\b": "day",
}
_LOAD_WORDS = {
    word
    for field in (*CUSTOMER_FIELDS, *VEHICLE_FIELDS)
    if field.unit == "load" and field.textbook
    for word in re.split(r"[\s-]+", " ".join(field.headers))
}
_NO_NAME = (
    *(_LOAD_WORDS, known.UNITS, known.MEASURES, known.QUALIFIERS, known.COUNTING, known.COST),
    *(known.CUSTOMER, known.DEPOT, known.VEHICLE, known.CURRENCIES, {"handling"}),
)


class Measure(NamedTuple):
    """What a column of loads counts. Each part may be unknown, and so empty."""

    kind: str  # weight, volume, pallets and so on
    unit: str
    name: str  # the header's other words, such as "frozen"

    def factor(self, other: "Measure") -> float:
        """Return what turns an amount of this measure into one of another of its kind."""
        sizes = _SIZES.get(self.kind, {})
        if self.unit in sizes and other.unit in sizes:
            return sizes[self.unit] / sizes[other.unit]
        return 1.0

    def contradicts(self, other: "Measure") -> bool:
        """Say whether two measures are known to count different things."""
        return bool(self.unit and other.unit) and self.kind != other.kind


def measure_of(header: str, unit_in_cells: str = "") -> Measure:
    """Return what a header says that its column counts."""
    said = words(header)
    stated = [known.UNITS[word] for word in said if word in known.UNITS]
    stated.sort(key=METRES.__contains__)  # as in "per km per kg"
    litres = "litres" if _LITRES.search(header) else ""
    unit = next(filter(None, [*stated, litres, unit_in_cells]), "")
    kinds = [_KINDS.get(unit, unit), *(known.MEASURES.get(word, "") for word in said)]
    name = " ".join(word for word in said if not any(word in group for group in _NO_NAME))
    return Measure(next(filter(None, kinds), ""), unit, name)


def time_unit(header: str) -> str:
    """Return the last unit of time that a header names. "Hora de início" names none."""
    said = words(_TIME_OF_DAY.sub("", header))
    if "hh" in said:
        return ""
    vague = ("hora", "heure", "horario", "horaire")
    return next(
        (known.TIME_UNITS[w] for w in said[::-1] if w in known.TIME_UNITS and w not in vague), ""
    )


def length_unit(header: str) -> str:
    """Return the last unit of length that a header names."""
    return next((known.LENGTH_UNITS[w] for w in words(header)[::-1] if w in known.LENGTH_UNITS), "")


def period_of(header: str) -> str:
    """Return the period that a header states, as in "weekly demand", if any."""
    for pattern, period in _SHORT_PERIODS.items():
        header = re.sub(pattern, f" {period} ", header, flags=re.IGNORECASE)
    said = words(header)
    return next((known.PERIODS[word] for word in said if word in known.PERIODS), "")


def priced_amount(header: str) -> int:
    """Return how many units a price is for, as in "cost per 100 km"."""
    return 100 if "100" in words(header) else 1


def currency_of(text: str) -> str:
    """Return the currency that a header or a cell states, if any."""
    if sign := _SIGN.search(text):
        return sign[0].replace("US$", "$")
    codes = [word for word in words(text) if word in known.CURRENCIES - {"r", "pesos", "dollars"}]
    return _CODES.get(codes[0], codes[0].upper()) if codes else ""


def unit_in(text: str, otherwise: str = "") -> str:
    """Return all that a text says of units, as "€ per kg per day". `otherwise` fills its gaps."""
    parts = (own or other for own, other in zip(_parts(text), _parts(otherwise), strict=True))
    unit = " per ".join(filter(None, parts))
    is_hundreds = unit and 100 in (priced_amount(text), priced_amount(otherwise))
    return re.sub(r"(\S+)$", r"100 \1", unit) if is_hundreds else unit


def _parts(text: str) -> tuple[str, ...]:
    said = words(text)
    load = next((word for word in said if word in known.LOAD_UNITS), "")
    speed = "mi" if "mph" in said else "km" if {"kmh", "kph"} & set(said) else ""
    clock = "hhmm" if "hhmm" in said else "mm:ss" if said[-2:] == ("mm", "ss") else ""
    time = "" if "hh" in said else clock or time_unit(text) or "h" * bool(speed)
    load = load or "litres" * bool(_LITRES.search(text) or said == ("l",))
    return currency_of(text), load, length_unit(text) or speed, time, period_of(text)


def converted(value: float, factor: float) -> float:
    """Multiply without the noise of binary fractions, so that 1.1 t is 1100 kg exactly."""
    return value if factor == 1 else float(f"{value * factor:.14g}")
