"""`lrp-aaa instances`: list, fetch and generate instances."""

import os
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any

import typer

from lrp_aaa.catalogue.entries import PUBLIC_SETS, Entry, entries_of, entry_named
from lrp_aaa.catalogue.kinds import Capacity, Hours, Spread
from lrp_aaa.cli.help import GroupedHelp
from lrp_aaa.displays.console import err, out, printable, show_json, show_verbatim
from lrp_aaa.problem.advice import shell_command
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed

app = typer.Typer(help="List, fetch and generate instances.", no_args_is_help=True)

Sets = Annotated[
    list[str] | None, typer.Argument(metavar="[SET]...", help="Sets, or catalogue names.")
]


def _group(title: str) -> Callable[..., Any]:
    return lambda meaning, metavar=None: typer.Option(
        metavar=metavar, help=meaning, rich_help_panel=title
    )


_of_sites, _in_tables = _group("Sites"), _group("Written as a folder of tables")


@app.command("list", cls=GroupedHelp)
def list_instances(
    sets: Sets = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the sets and their instances as JSON.")
    ] = False,
) -> None:
    """Show the sets, or the instances of those named.

    Example:
        lrp-aaa instances list prins
    """
    from lrp_aaa.catalogue.download import data_folder
    from lrp_aaa.displays import catalogue

    named = set(sets or ["examples"])
    instances = [one for one in catalogue.example_records() if named & {"examples", one["name"]}]
    instances += map(catalogue.entry_record, _entries(sets or PUBLIC_SETS))
    whole = [name for name in ("examples", *PUBLIC_SETS) if not sets or name in sets]
    summaries = [catalogue.set_record(name, instances) for name in whole]
    if as_json:
        show_json({"sets": summaries, "instances": instances, "folder": str(data_folder())})
        return
    if sets:
        catalogue.show_instances(instances)
    else:
        catalogue.show_sets(summaries)
    show_verbatim("Public instances are kept in", data_folder())


@app.command("fetch", cls=GroupedHelp)
def fetch_instances(
    sets: Sets = None,
    origin: Annotated[
        str | None,
        typer.Option("--from", metavar="FOLDER-OR-URL", help="A copy of the public collection."),
    ] = None,
) -> None:
    """Fetch public instances ahead of use.

    With no set named, it fetches all. Each file's checksum is verified.

    Example:
        lrp-aaa instances fetch prins barreto
    """
    from rich.progress import track

    from lrp_aaa.catalogue.download import data_folder, fetch

    wanted = _entries(sets or PUBLIC_SETS)
    absent = []
    if origin and Path(origin).is_dir():  # a partial copy gives what it has
        absent = [entry for entry in wanted if not (Path(origin) / entry.path).exists()]
    available = [entry for entry in wanted if entry not in absent]
    shown = track(available, "fetching", console=err, transient=True, disable=not err.is_terminal)
    fetched = sum(fetch(entry, origin) for entry in shown)
    kept = len(available) - fetched
    show_verbatim(f"{fetched} fetched and {kept} already there, in", data_folder())
    _require_present(absent, origin)


@app.command("generate", cls=GroupedHelp)
def generate_instance(
    customers: Annotated[int, _of_sites("How many customers.", "N")] = 100,
    depots: Annotated[int, _of_sites("How many candidate depots.", "M")] = 10,
    layout: Annotated[Spread, _of_sites("Where the customers lie.")] = Spread.UNIFORM,
    capacity: Annotated[Capacity, _of_sites("The depots' capacity.")] = Capacity.LOOSE,
    hours: Annotated[
        Hours, _in_tables("Service times and a longest shift, or windows as well.")
    ] = Hours.NONE,
    vehicle_types: Annotated[int, _in_tables("How many sizes of vehicle.", "K")] = 1,
    max_trips: Annotated[int, _in_tables("The most trips in a route.", "K")] = 1,
    pickups: Annotated[float, _in_tables("The customers' share with a pickup.", "SHARE")] = 0,
    optional: Annotated[float, _in_tables("The share with a skip cost.", "SHARE")] = 0,
    restricted: Annotated[float, _in_tables("The share only for the smallest type.", "SHARE")] = 0,
    seed: Annotated[int, typer.Option(metavar="N", help="The same seed, the same instance.")] = 1,
    path: Annotated[
        Path | None, typer.Option("--out", metavar="PATH", help="By default, standard output.")
    ] = None,
) -> None:
    """Write a random instance that has a feasible plan.

    It is a file in the SMIO format, or a folder of tables if that format cannot hold it.

    Examples:
        lrp-aaa instances generate --customers 200 --out mine.txt
        lrp-aaa instances generate --hours windows --vehicle-types 2 --out day
        lrp-aaa instances generate --max-trips 3 --pickups 0.5 --out returns
    """
    from lrp_aaa.catalogue.generated_tables import as_tables
    from lrp_aaa.catalogue.generator import generate
    from lrp_aaa.catalogue.hours_and_fleets import SPEED
    from lrp_aaa.formats.benchmarks.smio import smio_instance

    shares = {"pickups": pickups, "optional": optional, "restricted": restricted}
    instance = generate(
        customers,
        depots,
        seed=seed,
        layout=layout,
        capacity=capacity,
        hours=hours,
        vehicle_types=vehicle_types,
        max_trips=max_trips,
        **shares,
    )
    command = (
        f"lrp-aaa instances generate --customers {customers} --depots {depots} "
        f"--layout {layout} --capacity {capacity} --seed {seed}"
    )
    if instance.source_format == "smio":
        data = smio_instance(instance.replace(name=path.stem) if path else instance, command)
        if path is None:
            sys.stdout.buffer.write(data)
        else:
            _write_new(path, {path: data})
        return
    if path is None:
        raise InputError("such an instance is written as tables; give --out FOLDER")
    speed = f"speed = {SPEED}\n" * instance.has_times
    command += f" --hours {hours} --vehicle-types {vehicle_types}"
    command += f" --max-trips {max_trips}" * (max_trips > 1)
    command += "".join(f" --{name} {share}" for name, share in shares.items() if share)
    config = f"# {command}\n[problem]\n{speed}"
    files = as_tables(instance) | {"problem.toml": config.encode()}
    _write_new(path, {path / name: data for name, data in files.items()})
    if instance.has_times:
        solve = shell_command("lrp-aaa", "solve", str(path), "--speed", str(SPEED))
        show_verbatim("Solve it with", solve, err)


def _write_new(path: Path, files: dict[Path, bytes]) -> None:
    """Write a file, or the files of a folder, where nothing is yet, and print its path."""
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is not overwritten")
    for file, data in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data)
    out.print(printable(path), markup=False)


def _entries(names: Sequence[str]) -> list[Entry]:
    from lrp_aaa.loading import examples

    found: list[Entry] = []
    # Every instance of the paper is in another set too, where the catalogue's order is kept.
    for name in sorted(names, key=lambda name: name == "paper"):
        if name in PUBLIC_SETS:
            found += entries_of(name)
        elif entry := entry_named(name):
            found.append(entry)
        elif name not in ("examples", *examples()):
            raise InputError(f"unknown set {name}; the sets are examples, {', '.join(PUBLIC_SETS)}")
    return list(dict.fromkeys(found))


def _require_present(entries: list[Entry], origin: str | None) -> None:
    from lrp_aaa.catalogue.download import local_path

    if missing := [entry.path for entry in entries if not local_path(entry).exists()]:
        raise InputError(f"{origin} lacks {listed(missing, 1)}")
