"""Each sheet and each column, with what the reader took it for."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import Header, find_header, long_header, unknown_header
from lrp_aaa.formats.tables.columns.naming import field_of
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.findings import Findings
from lrp_aaa.formats.tables.sheet import Row, Sheet, text_of
from lrp_aaa.formats.tables.units import unit_in
from lrp_aaa.problem.errors import InputError

_SAMPLE = 3
_MOST_COLUMNS = 100
_WITHOUT_UNIT = ("count", "name", "depots", "vehicles", "clock")


@dataclass
class SeenColumn:
    """A column and a few of its values.

    Attributes:
        fields: What it holds, as in "customers.demand", with the unit of each that has one.
        is_remarked: Whether a warning or a note says why it is not used.
    """

    number: int
    header: str
    sample: list[str]
    fields: dict[str, str] = field(default_factory=dict)
    is_remarked: bool = False


@dataclass
class SeenTable:
    """A sheet. A square table of pairs has no columns to speak of.

    Attributes:
        roles: The roles that it has.
        joins: For each role whose table it adds to, how.
        header_row: The row of its header, if it has one of its own.
    """

    place: str
    roles: list[str]
    joins: dict[str, str]
    header_row: int | None
    columns: list[SeenColumn]


def describe(findings: Findings, options: ReadOptions) -> list[SeenTable]:
    """Return the sheets that were looked at, those with a role first."""
    choices = Choices(options)
    seen: dict[str, SeenTable] = {}
    for sheet in findings.sheets:
        try:
            table = _seen(sheet, findings, choices)
        except InputError:  # which is among the questions, if the sheet is needed
            table = SeenTable(sheet.place, [], {}, None, [])
        if (whole := seen.setdefault(sheet.place, table)) is not table:  # one sheet, several tables
            whole.columns += table.columns
    order = [sheet.place for sheet in findings.roles.values()]
    return sorted(seen.values(), key=lambda one: [*order, one.place].index(one.place))


def uses(findings: Findings) -> Iterator[tuple[Sheet, str, int, str, str]]:
    """Yield the sheet, the header and the place of each column in use, its field and its unit."""
    for table in findings.tables.values():
        for key, column in sorted(table.columns.items(), key=lambda pair: "+" in pair[0]):
            name = key.split()[0]
            sheet = table.joined.get(column, (table.sheet,))[0]
            key = f"{table.header.role}.{name}"
            yield sheet, table.header.name(column), column, key, _unit(table, name, column)
    for what, (header, columns) in findings.pairs.items():
        role = "distances" if findings.roles.get("distances") is header.sheet else f"{what}s"
        for name, column in columns.items():
            yield header.sheet, header.name(column), column, f"{role}.{name}", ""


def _unit(table: Table, name: str, column: int) -> str:
    declared = field_of(name, table.header.role)
    has_unit = name in ("x", "rate") or (declared and declared.unit not in _WITHOUT_UNIT)
    return table.units.get(column) or (unit_in(table.header.unit(column)) if has_unit else "")


def _seen(sheet: Sheet, findings: Findings, choices: Choices) -> SeenTable:
    roles = [role for role, one in findings.roles.items() if one.place == sheet.place]
    keys = (key.partition(".") for key in findings.joins)
    joins = {role: findings.joins[f"{role}.{at}"] for role, _, at in keys if at == sheet.place}
    if {"distances", "times"}.intersection(roles):
        return SeenTable(
            sheet.place, roles, {}, None, _columns(long_header(sheet, choices), findings)
        )
    own = (table.header for table in findings.tables.values() if table.sheet is sheet)
    header = find_header(sheet, choices, "vehicles" if "vehicles" in roles else "sites")
    header = header or unknown_header(sheet, choices, "sites")
    if (used := next(own, None)) and (not header or used.row.number != header.row.number):
        header = Header(sheet, used.row, used.role, choices)
    top = None
    if header and header.row.cells and not sheet.is_reshaped:
        has_units = header.row not in sheet.head  # the row under the header was joined to it
        top = header.row.number - (has_units and header.row.number <= sheet.head[-1].number)
    blank = Header(sheet, Row(0, []), "sites", choices)
    return SeenTable(sheet.place, roles, joins, top, _columns(header or blank, findings))


def _columns(header: Header | None, findings: Findings) -> list[SeenColumn]:
    if header is None:
        return []
    sheet, columns = header.sheet, []
    stand_ins = {name for place, _, name in findings.stand_ins if place == sheet.place}
    width = max((len(row.cells) for row in (header.row, *sheet.head)), default=0)
    own = [use for use in uses(findings) if use[0].place == sheet.place]
    is_split = sum(one.place == sheet.place for one in findings.sheets) > 1
    own = [use for use in own if use[0] is sheet or not is_split]
    remarked = {t.header.name(c) for t in findings.tables.values() for c in t.explained}
    for column in range(min(width, _MOST_COLUMNS)):
        name, cells = header.name(column), dict.fromkeys(map(text_of, header.sample(column)))
        is_plain = name and list(map(header.name, range(width))).count(name) == 1
        fields = {
            key: unit
            for _, title, at, key, unit in own
            if title == name and (is_plain or at == column)
        }
        for key, how in findings.joins.items():
            if key.endswith(f".{sheet.place}") and how.endswith(f" = {name}"):
                fields[f"{key.split('.')[0]}.join"] = ""
        if (name or cells) and name not in stand_ins:
            sample = list(cells)[:_SAMPLE]
            columns.append(SeenColumn(column + 1, name, sample, fields, name in remarked))
    return columns
