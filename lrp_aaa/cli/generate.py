"""`lrp-aaa instances generate`."""

import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Annotated, Any

import typer

from lrp_aaa.catalogue.kinds import Capacity, Hours, Spread
from lrp_aaa.displays.console import err, out, printable, show_verbatim
from lrp_aaa.problem.advice import shell_command
from lrp_aaa.problem.errors import InputError


def _group(title: str) -> Callable[..., Any]:
    return lambda meaning, metavar=None: typer.Option(
        metavar=metavar, help=meaning, rich_help_panel=title
    )


_of_sites, _in_tables = _group("Sites"), _group("Written as a folder of tables")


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
    days: Annotated[int | None, _in_tables("Dated orders, for so many weekdays.", "N")] = None,
    orders: Annotated[
        int | None, _in_tables("The orders of a mean day; by default 15% of the customers.", "N")
    ] = None,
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
        lrp-aaa instances generate --customers 2000 --depots 20 --days 250 --out year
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
        days=days,
        orders=orders,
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
            write_new(path, {path: data})
        return
    if path is None:
        raise InputError("such an instance is written as tables; give --out FOLDER")
    command += f" --hours {hours} --vehicle-types {vehicle_types}"
    command += f" --max-trips {max_trips}" * (max_trips > 1)
    further = shares | {"days": days, "orders": orders}
    command += "".join(f" --{name} {value}" for name, value in further.items() if value)
    config = f"# {command}\n[problem]\n" + f"speed = {SPEED}\n" * instance.has_times
    config += "by_day = true\n" * bool(days)
    files = as_tables(instance) | {"problem.toml": config.encode()}
    write_new(path, {path / name: data for name, data in files.items()})
    if needs := ["--speed", str(SPEED)] * instance.has_times + ["--by-day"] * bool(days):
        show_verbatim("Solve it with", shell_command("lrp-aaa", "solve", str(path), *needs), err)


def write_new(path: Path, files: dict[Path, bytes]) -> None:
    """Write a file, or the files of a folder, where nothing is yet, and print its path."""
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is not overwritten")
    for file, data in files.items():
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_bytes(data)
    out.print(printable(path), markup=False)
