"""Say how the tables were understood, in lines that fit a screen of 80 columns."""

import textwrap
from collections.abc import Iterable

import numpy as np

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.tables.columns.naming import spoken
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import Layout
from lrp_aaa.formats.tables.sheet import Sheet
from lrp_aaa.formats.tables.vocabulary import phrase
from lrp_aaa.problem.distance import distances_between
from lrp_aaa.problem.facts.records import VehicleType
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.words import counted

WIDTH = 78
_MOST_TYPES = 4
_DEFAULTS = {
    "customers": {"id": "ids are 1, 2, 3 and so on"},
    "depots": {
        "id": "ids are 1, 2, 3 and so on",
        "capacity": "capacity is unlimited",
        "opening_cost": "opening costs nothing",
    },
    "vehicles": {},
    "plants": {},
}


def summarise(
    instance: Instance,
    layout: Layout,
    vehicles: Table | None,
    plants: Table | None,
    of_distances: list[str],
    options: ReadOptions,
) -> list[str]:
    """Return every line of the summary."""
    notes = []
    for table in (
        t
        for t in dict.fromkeys((layout.orders, layout.customers, layout.depots, plants))
        if t and t.rows
    ):
        shared = vehicles.header.row.filled if vehicles and vehicles.sheet is table.sheet else []
        notes += describe(table, counted(len(table.rows), table.kind), shared)
    notes += of_distances
    if not options.uses_roads:  # the roads speak for themselves
        notes += _describe_travel(instance)
    notes += describe_fleet(instance, vehicles)
    notes += describe_sheets(layout.sheets, layout.used)
    return [line for note in notes for line in _wrapped(note)]


def _describe_travel(instance: Instance) -> list[str]:
    on_globe = instance.metric == "great_circle" and instance.distances is None
    notes = [describe_reach(instance)] if on_globe and not instance.n_new_sites else []
    own = [kind.speed is not None for kind in instance.vehicle_types]
    speeds = ["each type's own speed"] * any(own)
    if instance.speed and not all(own):
        speeds.append(f"{instance.speed:g} {instance.units.get('distance', 'units')} an hour")
    if speeds and instance.times is None:
        notes.append(f"travel times are the distances at {', or else '.join(speeds)}")
    elif any(own):
        notes.append("a leg takes longer than its listed time where a type's speed is too low")
    return notes


def _wrapped(note: str) -> list[str]:
    return textwrap.wrap(note, WIDTH, subsequent_indent="    ", break_on_hyphens=False)


def describe(table: Table, what: str, used_elsewhere: Iterable[int] = ()) -> list[str]:
    """Say which column became what, which were ignored, and which defaults apply."""
    header, role = table.header, table.header.role
    is_listed = table.kind == "customer" and header.choices.options.by_day
    sheet = table.listing[0] if is_listed else table.sheet
    fields = sorted((f for f in table.columns if "+" not in f), key=table.columns.__getitem__)
    notes = packed(
        f"{what} from {sheet}: ",
        [_pairing(table, field) for field in fields],
    )
    if ignored := sorted(set(table.unused()) - set(used_elsewhere)):
        notes += packed("  ignored ", list(map(header.title, ignored)), 8)
    notes += [f"  {note}" for note in dict.fromkeys(table.notes)]
    absent = [text for field, text in _DEFAULTS[role].items() if field not in table.columns]
    return notes + packed("  by default, ", absent)


def describe_fleet(instance: Instance, table: Table | None) -> list[str]:
    """Say what the vehicles carry, and what a route costs where no column says."""
    types = instance.vehicle_types
    if table is None:
        unit = "".join(instance.load_names[:1])
        notes = [f"a vehicle carries {instance.vehicle_capacity:.12g} {unit}".strip()]
    else:
        notes = describe(table, counted(len(types), "vehicle type"))
        notes += [f"  {_describe_type(kind, instance.load_names)}" for kind in types[:_MOST_TYPES]]
        notes += [f"  and {len(types) - _MOST_TYPES:,} more"] * (len(types) > _MOST_TYPES)
    unit = instance.units.get("distance", "unit of distance")
    costs = {
        "fixed_cost": f"{instance.vehicle_cost:.12g} a route (--vehicle-cost)",
        "distance_cost": f"{instance.distance_cost:.12g} per {unit} (--distance-cost)",
    }
    unstated = [text for field, text in costs.items() if not table or field not in table.columns]
    return notes + packed("  costs: ", unstated)


def _describe_type(kind: VehicleType, load_names: tuple[str, ...]) -> str:
    names = load_names or ("",)
    amounts = [f"{n:.12g} {name}".strip() for n, name in zip(kind.capacities, names, strict=True)]
    count = "any number" if kind.count == np.inf else f"{kind.count:g}"
    home = f" at {kind.depot}" if kind.depot else ""
    most = "any number of" if kind.max_trips == np.inf else f"up to {kind.max_trips:g}"
    trips = f", on {most} trips" * (kind.max_trips > 1)
    return f"{kind.id}: {count}{home}, carrying {' and '.join(amounts)}{trips}"


def describe_reach(instance: Instance) -> str:
    """Name the most remote customer, which gives away a lost minus sign or swapped degrees."""
    customers = np.arange(instance.n_customers) + instance.n_depots
    nearest = np.full(instance.n_customers, np.inf)
    for depot in np.arange(instance.n_depots)[:, None]:
        nearest = np.minimum(nearest, distances_between(instance, depot, customers)[0])
    name = instance.customer_ids[int(nearest.argmax())]
    return f"  the most remote customer is {name}, {nearest.max():,.0f} km from the nearest depot"


def describe_sheets(sheets: list[Sheet], used: list[Sheet]) -> list[str]:
    """Pass on how the files were read, and name the sheets that were not."""
    notes = list(dict.fromkeys(note for sheet in used for note in sheet.notes))
    places = set(map(str, used))
    unused = [f"{'hidden ' * s.hidden}{s}" for s in sheets if str(s) not in places and s.head]
    return notes + packed("ignored ", unused, 8)


def _pairing(table: Table, field: str) -> str:
    """Name a field's column; a header that starts with the field's own name speaks for itself."""
    name, header = spoken(field, table.header.role), table.name(field)
    if len(parts := table.parts(field)) > 1:
        return f"{name} = {' + '.join(part.title(field) for part in parts)}"
    plain = (phrase(name), phrase(field.split()[0]))
    return header if phrase(header.split("(")[0]) in plain else f"{name} = {table.title(field)}"


def packed(start: str, items: list[str], most: int = 30) -> list[str]:
    """Join the first few items with commas, starting a new line where the next would not fit."""
    items = [*items[:most], *[f"and {len(items) - most:,} more"] * (len(items) > most)]
    lines = [start] if items else []
    for place, item in enumerate(items, start=1):
        text = item + ", " * (place < len(items))
        if len(lines[-1] + text.rstrip()) > WIDTH:
            lines.append("    ")
        lines[-1] += text
    return [line.rstrip() for line in lines]
