"""`lrp-aaa tune`: let irace choose an algorithm's parameters."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from lrp_aaa.algae.defaults import DEFAULT_ALGORITHM
from lrp_aaa.cli import run_options as flags
from lrp_aaa.cli.instance_options import with_read_options
from lrp_aaa.displays.console import note, show_json, show_verbatim, show_warnings, warn
from lrp_aaa.formats.reading import ReadOptions
from lrp_aaa.runner.tuning.scenario import FEWEST_EXPERIMENTS

if TYPE_CHECKING:
    from lrp_aaa.runner.tuning.irace import Tuning


@with_read_options
def tune(
    targets: Annotated[
        list[str],
        typer.Argument(metavar="TARGET...", help="Instances, folders of instances, or sets."),
    ],
    options: ReadOptions,
    algorithm: Annotated[
        str, flags.flag(flags.SEARCH, flags.ALGORITHM_NAMES, "Whose parameters to tune.")
    ] = DEFAULT_ALGORITHM,
    experiments: Annotated[
        int,
        flags.flag(
            flags.SEARCH, "N", "The most runs that irace makes.", min=FEWEST_EXPERIMENTS, max=10**6
        ),
    ] = 1000,
    time_limit: flags.TimeLimit = None,
    workers: flags.Workers = None,
    out: flags.Out = None,
    as_json: flags.Json = False,
) -> None:
    """Tune an algorithm's parameters with irace, for use with --config.

    The same command with the same --out carries on where it stopped.

    Example:
      lrp-aaa tune examples --experiments 200 --time-limit 1 --out outputs/tuning
    """
    from lrp_aaa.displays.plan import show_notes, warnings_of
    from lrp_aaa.loading import load_targets
    from lrp_aaa.runner.outputs import new_folder
    from lrp_aaa.runner.tuning.irace import WINNER_FILE, Tuning, require_folder_for
    from lrp_aaa.runner.tuning.process import find_rscript
    from lrp_aaa.runner.workers.processes import usable_cores

    sources = load_targets(targets, options)
    tuning = Tuning([source.instance for source in sources], algorithm, experiments, time_limit)
    rscript = find_rscript()
    for source in sources:
        show_notes(source.instance)
    warnings = warnings_of([source.instance for source in sources])
    folder = out or new_folder("tune", algorithm)
    require_folder_for(tuning, folder)
    if not (folder / WINNER_FILE).exists():
        _race(tuning, folder, rscript, workers or usable_cores(), warnings)
    _show_winner(algorithm, folder / WINNER_FILE, warnings, as_json=as_json)


def _race(tuning: "Tuning", folder: Path, rscript: str, workers: int, warnings: list[str]) -> None:
    from lrp_aaa.runner.errors import Stopped
    from lrp_aaa.runner.stopping import StopRequest
    from lrp_aaa.runner.tuning.irace import race, require_folder_for
    from lrp_aaa.runner.workers.compiling import compile_kernels
    from lrp_aaa.store.lock import locked

    try:
        with StopRequest.on_signals() as stop, locked(folder):
            require_folder_for(tuning, folder)  # another may have begun since the first look
            for instance in tuning.instances:
                compile_kernels(tuning.algorithm, instance, stop, note)
            note(
                f"Tuning {tuning.algorithm} in {folder}: "
                f"up to {tuning.experiments:,} runs, {workers} at a time."
            )
            warn(*warnings)
            with _progress(tuning.experiments) as show:
                race(tuning, folder, rscript, workers, stop, show)
    except (Stopped, OSError) as ending:
        ending.add_note(f"Runs so far are kept. Carry on with the same command and --out {folder}")
        raise


@contextmanager
def _progress(total: int) -> Iterator[Callable[[int], None]]:
    """Give a function that shows how many runs are done. A terminal that has gone is no fault."""
    from lrp_aaa.displays.bars import default_bars
    from lrp_aaa.render.numbers import duration_text
    from lrp_aaa.runner.observer import Line

    bars = default_bars()
    began, on_record = time.monotonic(), total

    def show(done: int) -> None:
        nonlocal on_record
        on_record = min(on_record, done)  # these were done before, and say nothing of the pace
        remark = f"{done:,}/{total:,} runs"
        if on_record < done < total:
            left = (time.monotonic() - began) / (done - on_record) * (total - done)
            remark += f", about {duration_text(left)} left"
        with suppress(OSError):
            bars.draw(Line("irace", min(done / total, 1), remark))

    try:
        yield show
    finally:
        with suppress(OSError):
            bars.close()


def _show_winner(algorithm: str, path: Path, warnings: list[str], *, as_json: bool) -> None:
    from lrp_aaa.algae.registry import algorithm_spec
    from lrp_aaa.displays.listing import show_table
    from lrp_aaa.render.table import table_of

    defaults = asdict(algorithm_spec(algorithm).params())
    tuned = flags.chosen_algorithms([algorithm], path, [])[algorithm]
    if as_json:
        where = {"folder": str(path.parent), "config": str(path), "warnings": warnings}
        show_json(where | {"algorithm": algorithm, "params": tuned, "defaults": defaults})
        warn(*warnings)
        return
    rows = [{"Parameter": n, "Default": defaults[n], "Tuned": tuned[n]} for n in tuned]
    show_table(table_of("", rows, text=["Parameter"]))
    show_verbatim("The winner, for --config:", path)
    show_warnings(warnings)
