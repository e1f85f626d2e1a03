"""How far apart the sites are, and how long the drive takes."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.positions import read_positions
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.layout.finding import Layout
from lrp_aaa.formats.tables.pairs.arcs import Labels
from lrp_aaa.formats.tables.pairs.matrix import LONG_LEG, read_matrix
from lrp_aaa.formats.tables.sheet import Sheet, text_of
from lrp_aaa.formats.tables.units import METRES, length_unit
from lrp_aaa.formats.tables.vocabulary import ADDRESS, words
from lrp_aaa.problem.distance import distances_between
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.network import shared_rows
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.words import listed

_WALKING, _FASTEST = 3, 130  # km/h


@dataclass
class Geometry:
    """Arguments of `Instance`, the unit of their distances if it is known, and what to say."""

    arguments: dict[str, Any] = field(default_factory=dict)
    unit: str = ""
    has_bare_times: bool = False
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_geometry(layout: Layout, choices: Choices, options: ReadOptions) -> Geometry:
    """Read the positions and the tables of pairs."""
    customers, depots, found = layout.customers, layout.depots, Geometry()
    if not layout.has_distances:
        found.warnings.append(
            f"there are neither positions nor distances, so the times in {layout.distances} are "
            "the distances too"
        )
    if layout.distances is None:
        _from_positions(found, customers, depots, options)
    else:
        what = "time" if layout.times and not layout.has_distances else "distance"
        labels = Labels(depots.sites, customers)
        matrix = read_matrix(layout.distances, what, labels, choices, options.decimal)
        found.arguments["distances"] = _for_each_size(matrix.values, depots)
        found.unit = matrix.unit if what == "distance" else ""
        found.notes += matrix.notes if what == "distance" else []
        found.warnings += matrix.warnings
        _positions_for_maps(found, customers, depots)
    if layout.times:
        matrix = read_matrix(
            layout.times, "time", Labels(depots.sites, customers), choices, options.decimal
        )
        found.arguments["times"] = _for_each_size(matrix.values, depots)
        found.has_bare_times = not matrix.unit and layout.has_distances and not options.uses_roads
        found.notes += matrix.notes
        found.warnings += matrix.warnings
    return found


def require_minutes(instance: Instance, times: Sheet, unit: str) -> None:
    """Refuse times without a unit that no vehicle could take for the distances, as minutes."""
    assert instance.times is not None
    sites = np.arange(instance.n_depots, len(instance.times))[:100]
    lengths, minutes = (
        distances_between(instance, sites, sites),
        instance.times[np.ix_(sites, sites)],
    )
    if not (known := np.isfinite(lengths + minutes) & (minutes > 0)).any():
        return
    speed = np.median(lengths[known] / minutes[known]) * 60 * METRES.get(unit, 1000) / 1000
    usual = np.median(minutes[known])
    is_crawl = (unit or instance.clock_times) and speed < _WALKING and usual > 60
    if is_crawl or (usual > LONG_LEG and not _WALKING < speed < _FASTEST):
        raise times.error(
            f"the times have no unit, and with {usual:,.0f} for a usual drive "
            "they look like seconds; give --unit times=s, or else --unit times=min"
        )


def _for_each_size(matrix: Floats, depots: Table) -> Floats:
    """Give each size of a site the site's row and column."""
    if depots.sites is depots:
        return matrix
    rows = [depots.sites.ids.index(text_of(cell)) for cell in depots.cells("id")]
    return shared_rows(matrix, [*rows, *range(len(depots.sites.rows), len(matrix))])


def _from_positions(found: Geometry, customers: Table, depots: Table, options: ReadOptions) -> None:
    found.arguments = _positions(customers, depots)
    metric = options.facts.get("metric") or found.arguments["metric"]
    if options.uses_roads:
        found.unit = "km"
    elif metric == "great_circle":
        found.unit = "km"
        found.notes.append("distances are great-circle kilometres")
        if "detour" not in options.facts:
            found.notes.append(
                "  roads are longer: give --osm FILE, or a factor as in --detour 1.3"
            )
        if "x" in customers.columns:
            found.notes.append("  x is the longitude, and y the latitude")
    else:
        found.notes.append("distances are straight lines in the plane")
        found.unit = length_unit(customers.unit("x")) if "x" in customers.columns else ""
        points = [
            *found.arguments.get("depot_positions", ()),
            *found.arguments["customer_positions"],
        ]
        if "metric" not in options.facts and _look_like_degrees(np.array(points)):
            found.warnings.append(
                "x and y look like degrees, but are taken as a plane; if x is the longitude, give "
                "--metric great_circle, and if it is the latitude, "
                f"{_as_degrees(customers, 'y', 'x')}"
            )


def _look_like_degrees(points: np.ndarray[Any, Any]) -> bool:
    """Say whether points are finely given, and lie as one region of the globe would."""
    reach, span = np.sort(np.abs(points).max(axis=0)), np.ptp(points, axis=0).max()
    if reach[0] > 90 or not 1 < reach[1] <= 180:
        return False
    fine = [np.mean(np.round(points, digits) != points) > 0.5 for digits in (1, 2)]
    negative = (points < 0).all(axis=0).any()
    return bool((fine[0] and span < reach[1] / 10) or (fine[1] and (span < 15 or negative)))


def _positions_for_maps(found: Geometry, customers: Table, depots: Table) -> None:
    try:
        found.arguments |= _positions(customers, depots)
        found.notes.append("  the positions serve only for maps")
    except InputError as error:  # the problem is whole without them
        if customers.is_placed or (depots.rows and depots.is_placed):
            found.notes.append(f"  there will be no map, since the positions are faulty: {error}")


def _positions(customers: Table, depots: Table) -> dict[str, Any]:
    points, is_geographic = points_of(customers, customers)
    found = {
        "customer_positions": points,
        "metric": "great_circle" if is_geographic else "euclidean",
    }
    return found | ({"depot_positions": points_of(depots, customers)[0]} if depots.rows else {})


def points_of(table: Table, customers: Table) -> tuple[list[tuple[float, float]], bool]:
    """Return a table's positions, and whether they are degrees, as the customers' must be too."""
    if (positions := read_positions(table)) is None:
        raise lacks_positions(table)
    if customers.is_placed and positions.geographic == ("x" in customers.columns):
        plane = customers if positions.geographic else table
        raise plane.error(
            "x",
            "it has x and y, while the other table has degrees; if these are degrees too, give "
            f"{_as_degrees(plane, 'x', 'y')}",
        )
    return positions.points, positions.geographic


def _as_degrees(table: Table, longitude: str, latitude: str) -> str:
    axes = {"longitude": longitude, "latitude": latitude}
    return " ".join(table.header.option(axis, table.columns[own]) for axis, own in axes.items())


def address_column(table: Table) -> int | None:
    """Return the first column of street addresses, if there is one."""
    named = (c for c in table.header.row.filled if ADDRESS & {*words(table.header.name(c))})
    return next((column for column in named if not table.has_numbers(column)), None)


def lacks_positions(table: Table) -> InputError:
    """Return the error for sites that have no positions, in a problem without distances."""
    header = table.header
    if (column := address_column(table)) is not None:
        no_demand = header.role == "customers" and not header.candidates("demand")
        more = ", and a column of demands" * no_demand
        return table.sheet.error(
            f"{header.title(column)} holds addresses, which are not looked up; add columns of "
            "latitude and longitude, or a table of distances" + more
        )
    names = listed(map(header.title, header.row.filled))
    under, how = (f" under the header {names}", "HEADER") if names else ("", "NUMBER")
    others = header.choices.findings.tables.values()
    axes = ["latitude", "longitude", "x", "y"]
    axes = axes[2:] + axes[:2] if any("x" in other.columns for other in others) else axes
    return header.error(
        f"found no positions{under}, and no table of distances. Name the columns with "
        f"--column {axes[0]}={how} --column {axes[1]}={how} (or {axes[2]} and {axes[3]}), or add "
        "a table called distances to the folder or the workbook"
    )
