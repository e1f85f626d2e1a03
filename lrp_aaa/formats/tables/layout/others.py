"""Find the sheets of distances, of travel times and of vehicles."""

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import find_header, long_header
from lrp_aaa.formats.tables.layout.names import role_by_name
from lrp_aaa.formats.tables.layout.roles import is_of_vehicles, is_result
from lrp_aaa.formats.tables.numbers import readings
from lrp_aaa.formats.tables.sheet import Sheet, text_of
from lrp_aaa.formats.tables.vocabulary import word_set, words

_TRAVEL = word_set("travel driving drive road viagem viaje trajet parcours percurso data")


def distance_sheets(
    sheets: list[Sheet], ids: set[str], choices: Choices, is_placed: bool
) -> list[Sheet]:
    """Return the sheets that may hold the distances."""
    # An empty worksheet is a template's; an empty file is an export that failed.
    meant = [sheet for sheet in sheets if sheet.head or sheet.delimiter]
    named = [sheet for sheet in meant if role_by_name(sheet.name) == "distances"]

    def has_distances(sheet: Sheet) -> bool:
        if header := long_header(sheet, choices):
            sure = header.is_chosen("distance") or 0 in header.ranks("distance").values()
            return bool(header.candidates("distance")) and (sure or not _speaks_of_times(sheet))
        return not _speaks_of_times(sheet) and _is_square(sheet, ids, is_placed)

    return named or list(filter(has_distances, sheets))


def time_sheets(sheets: list[Sheet], ids: set[str], choices: Choices) -> list[Sheet]:
    """Return the sheets that may hold the travel times: first those named so, then by a column."""
    plain = known.TIME | known.DISTANCE | _TRAVEL | known.TIME_UNITS.keys()
    named = [
        sheet
        for sheet in filter(_speaks_of_times, sheets)
        if not known.WINDOW.intersection(words(sheet.name))
        if long_header(sheet, choices)
        or _is_square(sheet, ids, True)
        or (sheet.head and set(words(sheet.name)) <= plain)
    ]
    headers = filter(None, (long_header(sheet, choices) for sheet in sheets))
    return named or [header.sheet for header in headers if header.candidates("time")]


def vehicle_sheets(sheets: list[Sheet], choices: Choices) -> list[Sheet]:
    """Return the sheets that may hold the vehicles: best those that have a capacity."""
    headers = filter(None, (find_header(sheet, choices, "vehicles") for sheet in sheets))
    fitting = [
        header.sheet
        for header in headers
        if header.candidates("capacity") and is_of_vehicles(header) and not is_result(header)
    ]
    named = [sheet for sheet in sheets if sheet.head and role_by_name(sheet.name) == "vehicles"]
    return [sheet for sheet in named if sheet in fitting] or fitting or named[:1]


def _speaks_of_times(sheet: Sheet) -> bool:
    said = set(words(sheet.name))
    units = {known.TIME_UNITS.get(word) for word in said if len(word) > 3} - {None}
    return bool(said & known.TIME or units - {"h"} or (units and said & _TRAVEL))


def _is_square(sheet: Sheet, ids: set[str], is_placed: bool) -> bool:
    """Say whether a sheet has the sites across its top, or as many numbers in each row."""
    # Without positions, even a part of the distances is worth naming.
    enough = max(3, 0.8 * len(ids)) if is_placed else 2
    for row in sheet.head:
        labels = ids.intersection(map(text_of, row.cells))
        if len(labels) >= max(3, 0.8 * len(ids)):
            return True
        if row is sheet.head[0] and sum(not readings(label) for label in labels) >= enough:
            return True
    wide = [row for row in sheet.head if len(row.filled) >= max(3, len(ids))]
    return len(wide) >= min(len(ids), 30) and all(all(map(readings, r.cells)) for r in wide)
