"""Read tables as version 1.0 did, for the commands that were written for it.

That version needed `--vehicle-capacity`, and knew only the textbook problem. So beside that flag
the vehicles and all later fields stay unread, with a warning, unless a later flag asks for them.
"""

from collections.abc import Callable, Iterator
from dataclasses import replace

from lrp_aaa.formats.reading import Reading, ReadOptions, Unread
from lrp_aaa.formats.tables.columns.naming import STATES
from lrp_aaa.problem.facts.records import CUSTOMER_FIELDS, DEPOT_FIELDS
from lrp_aaa.problem.words import listed

_LATER = {field.name: field for field in (*CUSTOMER_FIELDS, *DEPOT_FIELDS) if not field.textbook}
_OF_VEHICLES = {name for name, field in _LATER.items() if field.unit == "vehicles"}
_WITHOUT_TIMES = {*STATES, *(name for name, field in _LATER.items() if not field.needs_times)}
_ASKING = "--speed PER-HOUR or --table times=FILE"


def read_compatibly(read: Callable[[ReadOptions], Reading], options: ReadOptions) -> Reading:
    """Call a reader, leaving unread what version 1.0 would have under these options."""
    if options.vehicle_capacity is None:
        return read(options)
    unread = {"vehicles", *_OF_VEHICLES}
    if not _asks_for_hours(options):
        unread |= {"times", "plants", "window", *_LATER, *STATES}
    reading = read(replace(options, unread=frozenset(unread)))
    return replace(reading, warnings=(*_warnings(reading.unread), *reading.warnings))


def _asks_for_hours(options: ReadOptions) -> bool:
    times = options.tables.get("times", "")
    has_times = not isinstance(times, str) or bool(times)
    has_column = any(key.strip().lower() == "time" for key in options.columns)
    return options.uses_roads or "speed" in options.facts or has_times or has_column


def _warnings(unread: tuple[Unread, ...]) -> Iterator[str]:
    def kind(one: Unread) -> tuple[str, bool, bool]:
        return one.sheet, bool(one.column), one.name in _OF_VEHICLES

    for group in dict.fromkeys(map(kind, unread)):
        parts = [one for one in unread if kind(one) == group]
        yield from [_of_columns(parts)] if parts[0].column else map(_of_sheet, parts)


def _of_columns(columns: list[Unread]) -> str:
    how = f"{_ASKING} turns them on"
    plain = {one.name for one in columns} & _WITHOUT_TIMES
    if columns[0].name in _OF_VEHICLES:
        how = "leave the flag out to use the types of vehicle"
    elif len(columns) == len(plain):
        options = " ".join(one.option for one in columns)
        how = f"{options} turns {'it' if len(columns) == 1 else 'them'} on"
    titles = listed(one.column for one in columns)
    return f"with --vehicle-capacity, the plan ignores {titles} in {columns[0].sheet}; {how}"


def _of_sheet(unread: Unread) -> str:
    if unread.name == "vehicles":
        return (
            f"--vehicle-capacity means one type of vehicle, so {unread.sheet} is ignored; "
            "leave the flag out to use it"
        )
    if unread.name == "times":
        return (
            f"the travel times in {unread.sheet} are ignored beside --vehicle-capacity; "
            f"{unread.option} uses them"
        )
    how = (
        "leave the flag out to use it" if unread.name in _OF_VEHICLES else f"{_ASKING} turns it on"
    )
    return f"with --vehicle-capacity, the plan ignores {unread.sheet}; {how}"
