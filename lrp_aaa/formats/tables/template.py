"""Blank tables with the plain headers, a sample row, and a line of help for each column."""

from lrp_aaa.formats.spreadsheet import csv_bytes, workbook_bytes

_ID = "id", "A name or a code that no other row has."
_LATITUDE = "latitude", "In degrees. For a plane, call these two columns x and y."
_LONGITUDE = "longitude", "In degrees; negative in the west."
# Each column's header, its help and its sample, which an optional one has none of.
_TABLES: dict[str, list[tuple[str, str, object]]] = {
    "customers": [
        (*_ID, "Market"),
        (*_LATITUDE, 47.14),
        (*_LONGITUDE, 9.52),
        ("demand (kg)", "What it needs on one day. Any unit will do, such as pallets.", 120),
        ("service (min)", "How long a vehicle stays.", None),
        ("earliest", "When service may start, such as 08:00.", None),
        ("latest", "When service must have started, such as 12:00.", None),
        ("pickup (kg)", "What is collected there.", None),
        ("release", "When its goods are ready at the depot, such as 07:30.", None),
        ("skip cost", "The price of leaving it out. If empty, it must be served.", None),
        ("allowed vehicles", "The ids of those that may serve it, as in van; truck.", None),
        ("allowed depots", "The same for depots.", None),
    ],
    "depots": [
        (*_ID, "North"),
        (*_LATITUDE, 47.21),
        (*_LONGITUDE, 9.55),
        ("opening cost", "What it costs for one day if it is used.", 100),
        ("capacity (kg)", "The most that it delivers in a day, or unlimited.", 5000),
        ("status", "active, inactive or must open.", None),
        ("earliest", "When routes may leave.", None),
        ("latest", "When routes must be back.", None),
        ("handling cost per kg", "The cost of each unit that passes through.", None),
        ("investment", "What opening it costs once; it gives a payback time.", None),
    ],
    "vehicles": [
        ("id", "The name of this type of vehicle.", "van"),
        ("count", "How many there are. If empty, any number.", 3),
        ("capacity (kg)", "The most that one carries.", 800),
        ("fixed cost", "The cost of using one for a day.", 40),
        ("cost per km", "The cost of driving.", 0.5),
        ("speed (km/h)", "Its mean speed, which any hours need.", 50),
        ("cost per hour", "The cost of an hour from leaving to returning.", None),
        ("max duration (min)", "The longest that its day may last.", None),
        ("max distance (km)", "The farthest that it may go in a day.", None),
        ("max trips", "How often it may set out from its depot. If empty, once.", None),
        ("reload (min)", "The time at the depot between two trips.", None),
        ("depot", "The id of the only depot that it may leave from.", None),
        ("status", "active or inactive.", None),
    ],
}
_START = "Put your own rows in the place of the sample. A column that you leave empty is not used."


def template_files() -> dict[str, bytes]:
    """Return the files of a folder."""
    files = {f"{role}.csv": csv_bytes(rows) for role, rows in _sheets().items()}
    return files | {"help.txt": "\n".join([*_help(), ""]).encode()}


def template_workbook() -> bytes:
    """Return the same as one workbook."""
    return workbook_bytes(_sheets() | {"help": [[line] for line in _help()]})


def _sheets() -> dict[str, list[list[object]]]:
    return {
        role: [[column[0] for column in columns], [column[2] for column in columns]]
        for role, columns in _TABLES.items()
    }


def _help() -> list[str]:
    lines = [_START]
    for role, columns in _TABLES.items():
        lines += ["", role.upper(), *(f"{header}: {text}" for header, text, _ in columns)]
    return lines
