"""The kinds of instance that the generator makes."""

from enum import StrEnum


class Spread(StrEnum):
    """Where the customers lie."""

    UNIFORM = "uniform"
    CLUSTERED = "clustered"


class Capacity(StrEnum):
    """How much room the depots have."""

    LOOSE = "loose"
    TIGHT = "tight"


class Hours(StrEnum):
    """What limits the times of a route."""

    NONE = "none"
    SHIFTS = "shifts"
    WINDOWS = "windows"
