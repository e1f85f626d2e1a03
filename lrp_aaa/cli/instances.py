"""`lrp-aaa instances`: list, fetch and generate instances."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

from lrp_aaa.catalogue.entries import PUBLIC_SETS, Entry, entries_of, entry_named
from lrp_aaa.cli.generate import generate_instance, write_new
from lrp_aaa.cli.help import GroupedHelp
from lrp_aaa.displays.console import err, show_json, show_verbatim
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.words import listed

app = typer.Typer(
    help="List, fetch and generate instances, or get blank tables.", no_args_is_help=True
)

Sets = Annotated[
    list[str] | None, typer.Argument(metavar="[SET]...", help="Sets, or catalogue names.")
]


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


app.command("generate", cls=GroupedHelp)(generate_instance)


@app.command("template", cls=GroupedHelp)
def write_template(
    path: Annotated[Path, typer.Argument(metavar="PATH", help="A new folder, or a new .xlsx.")],
) -> None:
    """Write blank tables to fill in.

    They have the plain headers, a sample row, and a line of help for each column.

    Example:
        lrp-aaa instances template shops.xlsx
    """
    from lrp_aaa.formats.tables.template import template_files, template_workbook

    if path.suffix.lower() == ".xlsx":
        write_new(path, {path: template_workbook()})
    elif path.suffix.lower() in (".csv", ".xls", ".xlsm", ".xlsb", ".ods", ".json"):
        raise InputError(f"{path}: the template is a folder of CSV files, or an .xlsx")
    else:
        write_new(path, {path / name: data for name, data in template_files().items()})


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
