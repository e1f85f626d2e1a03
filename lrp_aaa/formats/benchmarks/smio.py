"""The instance format of the SMIO location-routing challenge."""

import numpy as np

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.reading import Reading
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.limits import require_counts
from lrp_aaa.problem.words import listed, quoted

_NUMERIC_KEYS = ("CUSTOMERS", "DEPOTS", "VEHICLE_CAPACITY", "ROUTE_FIXED_COST")
_REQUIRED_KEYS = (*_NUMERIC_KEYS, "DISTANCE_FORMAT")
_LABEL_KEYS = ("NAME", "COMMENT")


def read_smio(lines: Lines, name: str) -> Reading:
    """Read the header and then each section."""
    numbers, texts = _header(lines)
    customers, depots = int(numbers["CUSTOMERS"]), int(numbers["DEPOTS"])
    require_counts(customers, depots)
    _section(lines, "DEPOT_SECTION", "the header")
    depot_ids, (*depot_axes, opening_costs, capacities, vehicle_limits) = lines.records(
        "depot", depots, "x y opening_cost capacity max_vehicles"
    )
    _section(lines, "CUSTOMER_SECTION", f"{depots} depots")
    customer_ids, (*customer_axes, demands) = lines.records("customer", customers, "x y demand")
    full = texts["DISTANCE_FORMAT"].upper() == "FULL_MATRIX"
    distances = _matrix(lines, customers, depots) if full else None
    _section(lines, "EOF", "the distances" if full else f"{customers} customers")
    lines.finish("EOF")
    instance = Instance(
        demands=demands,
        vehicle_capacity=numbers["VEHICLE_CAPACITY"],
        depot_positions=np.column_stack(depot_axes),
        customer_positions=np.column_stack(customer_axes),
        distances=distances,
        metric="tenths",
        opening_costs=opening_costs,
        depot_capacities=capacities,
        vehicle_limits=vehicle_limits,
        vehicle_cost=numbers["ROUTE_FIXED_COST"],
        depot_ids=depot_ids,
        customer_ids=customer_ids,
        name=name,
        source_format="smio",
    )
    unknown = [key for key in texts if key not in (*_REQUIRED_KEYS, *_LABEL_KEYS)]
    ignored = f"ignored the keys {listed(unknown)}, which SMIO's format lacks"
    return Reading(instance, warnings=(ignored,) if unknown else ())


def smio_instance(instance: Instance, comment: str) -> bytes:
    """Write an instance that has positions, and either a matrix or distances in tenths."""
    assert instance.depot_positions is not None and instance.customer_positions is not None
    # No plan has more routes than customers, and no depot serves more than the whole demand.
    depots = np.column_stack(
        [
            instance.depot_positions,
            instance.opening_costs,
            np.nan_to_num(instance.depot_capacities, posinf=np.ceil(instance.demands.sum())),
            np.nan_to_num(instance.vehicle_limits, posinf=instance.n_customers),
        ]
    )
    customers = np.column_stack([instance.customer_positions, instance.demands])
    lines = [
        f"# {comment}",
        f"NAME : {one_line(instance.name)}",
        f"CUSTOMERS : {instance.n_customers}",
        f"DEPOTS : {instance.n_depots}",
        f"VEHICLE_CAPACITY : {instance.vehicle_capacity:.15g}",
        f"ROUTE_FIXED_COST : {instance.vehicle_cost:.15g}",
        f"DISTANCE_FORMAT : {'COORDS' if instance.distances is None else 'FULL_MATRIX'}",
        "DEPOT_SECTION",
        *(f"{k} {_row(row)}" for k, row in zip(instance.depot_ids, depots, strict=True)),
        "CUSTOMER_SECTION",
        *(f"{k} {_row(row)}" for k, row in zip(instance.customer_ids, customers, strict=True)),
    ]
    if instance.distances is not None:
        lines += ["DISTANCE_SECTION", *map(_row, instance.distances)]
    return "\n".join([*lines, "EOF\n"]).encode()


def _header(lines: Lines) -> tuple[dict[str, float], dict[str, str]]:
    numbers: dict[str, float] = {}
    texts: dict[str, str] = {}
    while lines.peek() and not lines.peek()[0].upper().startswith("DEPOT_SECTION"):
        key, colon, value = " ".join(lines.words("the header")).partition(":")
        key, value = key.strip().upper(), value.strip()
        if not colon:
            if texts:
                raise lines.error(f"expected KEY : value or DEPOT_SECTION, found {quoted(key)}")
            continue  # a title
        if key in texts and key in _REQUIRED_KEYS:
            raise lines.error(f"{key} is given twice")
        if key == "DISTANCE_FORMAT" and value.upper() not in ("COORDS", "FULL_MATRIX"):
            raise lines.error(f"{key} is {quoted(value)}, not COORDS or FULL_MATRIX")
        texts[key] = value
        if key in _NUMERIC_KEYS:
            numbers[key] = lines.parse(value, key)
        if key in ("CUSTOMERS", "DEPOTS"):
            lines.whole(numbers[key], key)
    if "CUSTOMERS" in numbers and "DEPOTS" in numbers:
        require_counts(int(numbers["CUSTOMERS"]), int(numbers["DEPOTS"]))
    if missing := [key for key in _REQUIRED_KEYS if key not in texts]:
        raise InputError(f"the header lacks {listed(missing)}")
    return numbers, texts


def _section(lines: Lines, title: str, after: str) -> None:
    found = " ".join(lines.words(title))
    if found.upper().rstrip(" :") != title:
        raise lines.error(f"expected {title} after {after}, found {quoted(found)}")


def _matrix(lines: Lines, customers: int, depots: int) -> Floats:
    _section(lines, "DISTANCE_SECTION", f"{customers} customers")
    size = customers + depots
    # Row by row, so that memory follows what the file holds and not what its header claims.
    rows = [lines.long_row(f"row {k + 1} of {size} of the distances", size) for k in range(size)]
    return np.array(rows)


def _row(numbers: Floats) -> str:
    return " ".join(f"{number:.15g}" for number in numbers)


def one_line(text: str) -> str:
    """Return a name as it can stand in a header."""
    return " ".join(text.encode(errors="replace").decode().split())
