"""`lrp-aaa inspect`: what a run's population did."""

from pathlib import Path
from typing import Annotated, Any

import typer

from lrp_aaa.problem.errors import InputError

_FIGURES = (".png", ".svg", ".pdf")
_SUFFIXES = {
    "--plot": _FIGURES,
    "--map": _FIGURES,
    "--html": (".html", ".htm"),
    "--save": (".json",),
}


def _shown(name: str, metavar: str | None, meaning: str) -> Any:
    return typer.Option(name, metavar=metavar, help=meaning, rich_help_panel="What to show")


def _file(name: str, meaning: str) -> Any:
    return typer.Option(name, metavar="FILE", help=meaning, rich_help_panel="Files to write")


def inspect(
    folder: Annotated[Path, typer.Argument(metavar="RUN-FOLDER", help="A run, finished or not.")],
    iteration: Annotated[
        int | None, _shown("--iteration", "K", "This iteration's colonies; 0 is the first.")
    ] = None,
    colony: Annotated[
        int | None, _shown("--colony", "C", "This colony's routes; 0 is the first.")
    ] = None,
    as_json: Annotated[bool, _shown("--json", None, "The colonies as one JSON value.")] = False,
    plot: Annotated[
        Path | None, _file("--plot", "The map, costs, depots and diversity: png, svg or pdf.")
    ] = None,
    route_map: Annotated[Path | None, _file("--map", "The map alone: png, svg or pdf.")] = None,
    html: Annotated[Path | None, _file("--html", "A page that replays the run.")] = None,
    save: Annotated[Path | None, _file("--save", "The plan, as a solution.json.")] = None,
) -> None:
    """Show a run's convergence, an iteration's colonies or a colony's routes.

    --plot, --map and --save take the run's best plan; with --iteration, that iteration's best
    colony; with --colony, that colony, by default in the last iteration.

    Examples:
      lrp-aaa inspect outputs/towns
      lrp-aaa inspect outputs/towns --iteration 10 --colony 3
      lrp-aaa inspect outputs/towns --map map.png --html replay.html
    """
    given = {"--plot": plot, "--map": route_map, "--html": html, "--save": save}
    files = {flag: path.expanduser() for flag, path in given.items() if path}
    _require_targets(files)

    from lrp_aaa.displays.inspection import Inspection
    from lrp_aaa.displays.inspection_files import InspectionFiles
    from lrp_aaa.store.reader import open_run

    with open_run(folder) as run:
        inspection = Inspection(run, iteration, colony)
        InspectionFiles(inspection).write(files)
        if as_json:
            inspection.show_json()
        elif not files:
            inspection.show_text()


def _require_targets(files: dict[str, Path]) -> None:
    for flag, path in files.items():
        if path.suffix.lower() not in _SUFFIXES[flag]:
            raise InputError(f"{flag} {path}: the name must end in {' or '.join(_SUFFIXES[flag])}")
        if path.is_dir():
            raise InputError(f"{flag} {path}: that is a folder")
        if sum(other.resolve() == path.resolve() for other in files.values()) > 1:
            raise InputError(f"{flag} {path}: the same file is named twice")
