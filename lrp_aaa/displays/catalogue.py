"""What `instances list` shows: the sets, and the instances in them."""

import os
from collections.abc import Sequence
from itertools import groupby
from typing import Any

from lrp_aaa.catalogue.download import local_path
from lrp_aaa.catalogue.entries import PUBLICATIONS, Entry, entries_of
from lrp_aaa.displays.console import out, show
from lrp_aaa.displays.listing import show_table
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.problem.words import listed
from lrp_aaa.render.numbers import cost_text
from lrp_aaa.render.table import table_of

Record = dict[str, Any]

_SOURCES = {
    "examples": "invented",
    "paper": "Ferreira and Queiroz's tables",
    **{name: source.authors for name, source in PUBLICATIONS.items()},
}
# The examples that are tables, with the flags that they need. They are in no set.
_TABLES: dict[str, dict[str, Any]] = {
    "bakery": {"vehicle_capacity": 60},
    "brewery": {},
    "dairy": {"speed": 50},
    "wholesaler": {"by_day": True, "days_per_year": 250},
}


def example_records() -> list[Record]:
    """Return a record for each example that comes with the package."""
    from lrp_aaa.loading import examples, load_instance

    records = []
    for name, path in sorted(examples().items(), key=lambda example: example[1].is_dir()):
        options = _TABLES.get(name, {})
        instance = load_instance(path, ReadOptions.of(**options), servable=False).instance
        flags = (f"--{key.replace('_', '-')} {value}" for key, value in options.items())
        needs = " ".join(flag.removesuffix(" True") for flag in flags) or None
        sizes = instance.n_customers, len(instance.site_ids)
        records.append(_record(None if name in _TABLES else "examples", name, *sizes, needs=needs))
    return records


def entry_record(entry: Entry) -> Record:
    """Return a record for a public instance."""
    return _record(
        entry.set,
        entry.name,
        entry.customers,
        entry.depots,
        best_known=entry.best_known,
        evidence=entry.evidence,
        on_disk=os.access(local_path(entry), os.R_OK),
    )


def set_record(name: str, instances: Sequence[Record]) -> Record:
    """Sum up a set, all of whose instances are among those given."""
    members = [record for record in instances if record["set"] == name]
    if name == "paper":  # its instances all belong to other sets
        members = list(map(entry_record, entries_of(name)))
    customers, depots = ([record[key] for record in members] for key in ("customers", "depots"))
    return {
        "set": name,
        "instances": len(members),
        "on_disk": sum(record["on_disk"] for record in members),
        "customers": [min(customers), max(customers)],
        "depots": [min(depots), max(depots)],
        "source": _SOURCES[name],
    }


def show_sets(sets: Sequence[Record]) -> None:
    """Print a line for each set."""
    rows = (
        {
            "Set": record["set"],
            "Instances": record["instances"],
            "On disk": record["on_disk"],
            "Customers": _span(*record["customers"]),
            "Depots": _span(*record["depots"]),
            "From": record["source"],
        }
        for record in sets
    )
    show_table(table_of("", rows, text=["Set", "From"]))
    out.print()
    show(f"Further examples, as planners' tables and in no set: {listed(_TABLES)}.")
    show("`lrp-aaa instances list SET` shows a set's instances.")


def show_instances(instances: Sequence[Record]) -> None:
    """Print a table for each set."""
    for name, records in groupby(instances, lambda record: record["set"]):
        text, optional = (
            ["Name", "Evidence", "On disk", "Needs"],
            ["Best known", "Evidence", "Needs"],
        )
        rows = map(_instance_row, records)
        show_table(table_of(name or "examples as tables", rows, text=text, optional=optional))
    out.print()


def _instance_row(record: Record) -> Record:
    return {
        "Name": record["name"],
        "Customers": record["customers"],
        "Depots": record["depots"],
        "Best known": cost_text(record["best_known"]),
        "Evidence": record["evidence"],
        "On disk": "yes" if record["on_disk"] else "no",
        "Needs": record["needs"],
    }


def _record(group: str | None, name: str, customers: int, depots: int, **more: object) -> Record:
    sizes = {"set": group, "name": name, "customers": customers, "depots": depots}
    return sizes | {"best_known": None, "evidence": None, "on_disk": True, "needs": None} | more


def _span(low: int, high: int) -> str:
    return str(low) if low == high else f"{low}-{high}"
