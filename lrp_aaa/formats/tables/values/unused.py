"""Columns that are left unused, and may matter all the same: by their headers, or their cells."""

import re

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.choices import option
from lrp_aaa.formats.tables.columns.evidence import content_of
from lrp_aaa.formats.tables.columns.header import Header
from lrp_aaa.formats.tables.columns.naming import (
    DECLARED,
    EXCLUSIONS,
    STATES,
    is_known_header,
    mentions,
    rank,
    spoken,
)
from lrp_aaa.formats.tables.columns.table import PLACES, Table
from lrp_aaa.formats.tables.numbers import is_blank, readings
from lrp_aaa.formats.tables.sheet import Cell, Sheet, text_of
from lrp_aaa.formats.tables.times import is_all_day, spelt_out
from lrp_aaa.formats.tables.units import AREAS, currency_of
from lrp_aaa.formats.tables.vocabulary import phrase, word_set
from lrp_aaa.problem.facts.fields import Field

# A column with one of these words may be an optional field under a name that is not listed.
_HINTS = {
    "capacity": set(DECLARED["depots"]["capacity"].headers[0].split()) - {"cap"},
    "opening_cost": set(" ".join(DECLARED["depots"]["opening_cost"].headers[1:]).split()),
}
_PER_AREA = {"sq", "square", *(name for name, unit in known.UNITS.items() if unit in AREAS)}
_SIZES = word_set("area size surface superficie docks doors")
_SAMPLE = 200  # different cells, by which a column is judged
_ROUTE_END = word_set("end finish return fim fin final retour")
_LABELS = known.ADDRESS | word_set("""
    id code codigo cod ref index idx unnamed phone tel telefone telefono telephone fax altitude
    elevation z mobile celular whatsapp insee siret cnpj vin plate placa matricula""")


def check_numbered_columns(table: Table) -> None:
    """Refuse numbers of columns that a sheet without a header cannot mean."""
    if table.header.row.cells:
        return
    width = max(len(row.cells) for row in table.rows)
    advice = (
        f"it has no header row, so --column takes a column's number, from 1 to {width}; write "
        "customers.FIELD or depots.FIELD where the tables differ"
    )
    fields: dict[int, str] = {}
    for field, column in table.columns.items():
        if column >= width:
            raise table.sheet.error(f"there is no column {column + 1} for {field}: {advice}")
        if (first := fields.setdefault(column, field)) != field:
            raise table.sheet.error(f"column {column + 1} is both {first} and {field}: {advice}")


def check_depots(table: Table, mixed: bool) -> None:
    """Refuse a default while a column is likely to be the field, and warn while one may be."""
    header = table.header
    later = ["window", *(name for name, field in DECLARED["depots"].items() if not field.textbook)]
    numeric = [
        column
        for column in _unused_numbers(table)
        if not (known.VEHICLE & header.words(column) or _is_dropped(table, column))
        if all(rank(header.name(column), field, "depots") is None for field in later)
    ]
    absent = [f for f in _HINTS if f not in table.columns and not header.is_chosen(f)]
    for column in numeric:
        for field in absent:
            _require_unlikely(table, field, column, mixed)
    if "opening_cost" in absent and (column := table.columns.get("investment", -1)) >= 0:
        table.warnings.append(
            f"the depots cost nothing to open, since {header.title(column)} is taken as paid once; "
            f"if it belongs in the cost, give {header.option('opening_cost', column)}"
        )
    is_known = any(is_known_header(header.name(column)) for column in header.row.filled)
    is_known = is_known or not header.row.cells or any(map(header.is_chosen, table.columns))
    if numeric and absent and not is_known:
        raise header.lacks(absent[0])
    if "opening_cost" not in absent:  # a price is no capacity, and is spoken of later
        numeric = [column for column in numeric if not _is_priced(header, column)]
    if numeric and absent:
        table.explained.update(numeric)
        defaults = {"capacity": "have no limit on capacity", "opening_cost": "cost nothing to open"}
        advice = " or ".join(header.option(field, numeric[0]) for field in absent)
        money = [column for column in numeric if _may_be_money(header, column)]
        if money and "opening_cost" in table.columns:
            advice += f", or if they are costs, {_adding(table, 'opening_cost', money)}"
        table.warnings.append(
            f"the depots {' and '.join(defaults[field] for field in absent)}, while the numbers in "
            f"{header.titles(numeric)} of {table.sheet} are not used; if they should be, give "
            f"{advice}"
        )


def _require_unlikely(table: Table, field: str, column: int, mixed: bool) -> None:
    header = table.header
    said = header.words(column)
    without = f"or go without with {header.option(field)}"
    is_cost = said & (known.COST | _HINTS["opening_cost"]) or currency_of(header.name(column))
    if field == "opening_cost" and is_cost and said & _PER_AREA:
        others = [other for other in _unused_numbers(table) if other != column]
        how = header.option(field, others[0]) if others else "--column opening_cost=HEADER"
        raise header.error(
            f"{header.title(column)} is a cost for each unit of area, and not a whole depot's; "
            f"name the column of that, as with {how}, {without}"
        )
    hinted = said & _HINTS[field] and not said & EXCLUSIONS[field]
    # One column may hold the customers' demands and the depots' capacities.
    demands = header.for_role("customers").candidates("demand")
    if hinted or (mixed and field == "capacity" and column in demands):
        raise header.error(
            f"{header.title(column)} may be the depots' {spoken(field)}; say so with "
            f"{header.option(field, column)}, {without}"
        )


def warn_of_columns(table: Table) -> None:
    """Warn of what is left over once a table's fields are read."""
    _warn_of_doubtful(table)
    if table.header.role == "vehicles":
        _warn_of_trips(table)
        _warn_of_bare_cost(table)
    found: dict[tuple[str, Sheet], list[int]] = {}
    for column in table.unused():
        if not _is_dropped(table, column) and (content := _ignored_content(table, column)):
            sheet = table.joined.get(column, (table.sheet,))[0]
            found.setdefault((content, sheet), []).append(column)
    for (content, sheet), columns in found.items():
        table.explained.update(columns)
        table.warnings.append(
            f"the plan takes no account of {table.header.titles(columns)} in {sheet} ({content}); "
            f"{_advice(table, content, columns)}"
        )


def _ignored_content(table: Table, column: int) -> str:
    """Say what an unused column holds, unless it only describes its rows."""
    header, cells = table.header, _sample(table, column)
    content, said = content_of(cells), header.words(column)
    if not _says_something(table, column) or column in (*header.ranks("id"), *header.ranks("type")):
        return ""
    if not content and rank(header.name(column), "status", header.role) is not None:
        return "statuses" * (header.role != "customers" and not known.ADDRESS & said)
    if not content and known.WINDOW & said:
        return "times"
    if table.kind == "vehicle" and not content and _ROUTE_END & said:
        return "places"
    if content == "numbers":
        return content if column in _unused_numbers(table) else ""
    # One day for all is the plan's own, and hours that never end limit nothing.
    is_one_day = content == "dates" and len(cells) == 1 and header.role == "customers"
    is_always = all(is_all_day(cell) or cell == "" for cell in cells)
    return "" if is_one_day or is_always or known.REMARKS & said else content


def _advice(table: Table, content: str, columns: list[int]) -> str:
    header = table.header
    cost = {"depot": "opening_cost", "vehicle": "fixed_cost"}.get(table.kind)
    money = [c for c in columns if content == "numbers" and _may_be_money(header, c)]
    if cost in table.columns and money and (table.kind == "depot" or _is_priced(header, money[0])):
        total = _adding(table, cost, money)
        return f"to add {header.titles(money)} to the {spoken(cost, header.role)}, give {total}"
    if content in ("statuses", "yes and no") and table.kind in ("depot", "vehicle"):
        return f"if that says which may be used, give {header.option('status', columns[0])}"
    unused = option("unused", "+".join(header.name(column) or "HEADER" for column in columns))
    said, how = header.words(columns[0]), "--column FIELD=HEADER"
    if table.kind == "customer" and content == "numbers" and len(header.name(columns[0])) < 4:
        how = header.option("service_time", columns[0])  # a symbol, such as "st"
    if table.kind == "depot" and _is_priced(header, columns[0]) and said & known.LOAD_UNITS:
        how = header.option("handling_cost", columns[0])
    return f"if that does not matter, give {unused}, and otherwise its field, as with {how}"


def _adding(table: Table, field: str, columns: list[int]) -> str:
    """Return the option that adds some columns to a field's own."""
    parts = [*(part.columns[field] for part in table.parts(field)), *columns]
    return table.header.option(field, "+".join(map(table.header.name, parts)))


def _may_be_money(header: Header, column: int) -> bool:
    """Say whether numbers may be a cost for the whole site or day, as no other unit is named."""
    said = header.words(column)
    others = EXCLUSIONS["opening_cost"] - known.VEHICLE if header.role == "vehicles" else None
    other = (others or EXCLUSIONS["opening_cost"]) | _PER_AREA | known.TIME | known.MAXIMUM
    return bool(said) and not said & (other | _HINTS["capacity"] | known.TIME_UNITS.keys() | _SIZES)


def _is_priced(header: Header, column: int) -> bool:
    return bool(header.words(column) & known.COST or currency_of(header.name(column)))


def _warn_of_doubtful(table: Table) -> None:
    """Warn of each column that only may be some field, or that holds what is not modelled."""
    header = table.header
    hinting = [
        f for f in DECLARED[header.role].values() if f.hints and not header.is_chosen(f.name)
    ]
    absent = [field for field in hinting if field.is_per_load or field.name not in table.columns]
    for column in table.unused():
        if _is_dropped(table, column) or not _says_something(table, column):
            continue
        warnings = header.warning_of_unmodelled(column) or [
            f"{header.title(column)} in {table.sheet} is not used; if it holds the "
            f"{spoken(field.name, header.role)}, give {header.option(field.name, column)}"
            for field in absent
            if _may_be(table, column, field)
        ]
        table.warnings += warnings[:1]
        table.explained.update([column] if warnings else [])


def _says_something(table: Table, column: int) -> bool:
    nothing = {"0", "00-00", "00-00-00", *known.YES_OR_NO - known.YES}
    return any(
        not is_blank(c) and phrase(text_of(c)) not in nothing for c in set(table.column(column))
    )


def _may_be(table: Table, column: int, field: Field) -> bool:
    name, cells = table.header.name(column), set(table.column(column))
    if rank(name, field.name, table.header.role) is not None:  # but its cells do not bear that out
        return True
    if not mentions(name, field.hints):
        return False
    if field.unit == "vehicles":
        return rank(name, "capacity", "vehicles") is None
    if field.unit == "depots":
        return not any(map(readings, cells))
    is_timed = field.unit in ("clock", "minutes") and any(map(spelt_out, cells))
    return is_timed or table.has_numbers(column) or any(phrase(str(c)) in known.YES for c in cells)


def _warn_of_trips(table: Table) -> None:
    """Warn of columns that do not mean for several trips what they seem to."""
    if "reload_time" in table.columns and "max_trips" not in table.columns:
        table.warnings.append(
            f"{table.title('reload_time')} in {table.sheet} has no effect, since each vehicle "
            "makes one trip; a column called max trips allows more"
        )
    for field in ("fixed_cost", "max_duration", "max_distance") * ("max_trips" in table.columns):
        if field in table.columns and known.TRIP & table.header.words(table.columns[field]):
            table.warnings.append(
                f"{table.title(field)} in {table.sheet} counts once for a vehicle's whole day, and "
                "not for each trip"
            )


def _warn_of_bare_cost(table: Table) -> None:
    """Warn of a vehicle's cost that does not say what it is for."""
    header, column = table.header, table.columns.get("fixed_cost")
    if column is None or header.is_chosen("fixed_cost") or "distance_cost" in table.columns:
        return
    if header.words(column) <= known.COST | known.VEHICLE | known.CURRENCIES:
        table.warnings.append(
            f"{header.title(column)} in {table.sheet} is taken as the cost of using one vehicle; "
            f"if it is for each unit of distance, give {header.option('distance_cost', column)}"
        )


def _unused_numbers(table: Table) -> list[int]:
    """Return the unused columns of numbers, but for codes, positions and a frame's index."""
    header = table.header
    return [
        column
        for column in table.unused()
        if not _LABELS & header.words(column) and (column or header.name(column))
        if not _are_codes(table, column) and table.has_numbers(column)
        if all(rank(header.name(column), field, header.role) is None for field in ("id", *PLACES))
    ]


def _sample(table: Table, column: int) -> list[Cell]:
    return list(dict.fromkeys(table.column(column)))[:_SAMPLE]


def _are_codes(table: Table, column: int) -> bool:
    """Tell numbers such as those of telephones, postcodes and orders from amounts."""
    texts = set(map(text_of, _sample(table, column))) - {""}
    if any(re.match(r"\+|0[0-9]|[0-9]{9}", text) for text in texts):
        return True
    said = table.header.words(column)
    if table.header.role != "customers" or not all(map(str.isdecimal, texts)):
        return False
    is_named = said & known.ID or said <= known.CUSTOMER | known.SITE
    return bool(is_named) or (len(set(map(len, texts))) == 1 and len(min(texts)) > 4)


def _is_dropped(table: Table, column: int) -> bool:
    """Say whether a column is spoken of already, or is one that the user goes without."""
    header = table.header
    if column in table.explained or column in (header.chosen("unused") or ()):
        return True
    fields = (*DECLARED[header.role], "window", "day", *STATES)
    return any(header.chosen(field) == [] and column in header.ranks(field) for field in fields)
