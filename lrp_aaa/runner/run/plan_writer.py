"""Write a run's best plan for people to read: solution.json, routes.csv and the like."""

from collections.abc import Callable, Mapping
from typing import Any

from lrp_aaa import version
from lrp_aaa.formats.solutions.files import plan_files
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.solution import Solution
from lrp_aaa.roads.lines import LINES_FILE, RoadLines
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.atomic import stand_in, write_for_people
from lrp_aaa.store.settings import Settings
from lrp_aaa.store.summary import RunSummary
from lrp_aaa.store.writer import Writer

_PAUSE_SECONDS = 2.0  # that a stop may wait for the lines along the roads


class PlanWriter:
    """Writes into the folder of `writer`. `roads` is as in `RoadLines`."""

    def __init__(
        self, writer: Writer, roads: Mapping[str, Any] | None, warn: Callable[[str], None]
    ) -> None:
        self._writer = writer
        self._lines = RoadLines(writer.instance, writer.folder, roads)
        self._warn = warn
        self._written_cost: float | None = None
        self._out_of_date: set[str] = set()

    def write(
        self, solution: Solution | None, verdict: Verdict | None, *, pausing: bool = False
    ) -> None:
        """Write the best plan so far, if its files would change. Only a pause waits for roads."""
        if solution is None:
            return
        self._lines.fetch([solution], wait=_PAUSE_SECONDS if pausing else 0)
        improved = self._writer.summary.cost != self._written_cost
        if improved or self._out_of_date or (pausing and self._writer.instance.roads):
            self._write_files(solution, verdict, lambda name: True)

    def write_final(
        self,
        solution: Solution | None,
        verdict: Verdict | None,
        stop: StopRequest,
        *,
        only_missing: bool = False,
    ) -> None:
        """Write a finished run's plan. With `only_missing`, leave files that are up to date."""
        if solution is None:
            return
        new_lines = self._lines.fetch([solution], cancelled=lambda: bool(stop.signal))

        def is_wanted(name: str) -> bool:
            path = self._writer.folder / name
            redrawn = new_lines and name in (LINES_FILE, "routes.geojson")
            return not only_missing or redrawn or not path.exists() or stand_in(path).exists()

        self._out_of_date.clear()  # so that it is said again, at the end
        self._write_files(solution, verdict, is_wanted)
        if caveats := self._lines.caveats([solution]):
            self._warn(caveats)

    def _write_files(
        self, solution: Solution, verdict: Verdict | None, is_wanted: Callable[[str], bool]
    ) -> None:
        writer = self._writer
        origin = provenance(writer.settings, writer.summary)
        files = plan_files(writer.instance, solution, origin, self._lines, verdict=verdict)
        files |= self._lines.files()
        for name in filter(is_wanted, files):
            path, durable = writer.folder / name, writer.summary.finished
            if not (warning := write_for_people(path, files[name], durable=durable)):
                self._out_of_date.discard(name)
            elif name not in self._out_of_date:
                self._out_of_date.add(name)
                self._warn(warning)
        self._written_cost = writer.summary.cost


def settings_provenance(settings: Settings) -> dict[str, object]:
    """Return what solution.json says of the solver and its settings."""
    return {
        "solver": f"lrp-aaa {version.__version__}",
        "algorithm": settings.algorithm,
        "seed": settings.seed,
        "params": settings.params,
        "budget": {"iterations": settings.iterations, "time_limit": settings.time_limit},
    }


def provenance(settings: Settings, summary: RunSummary) -> dict[str, object]:
    """Return what solution.json says of how a run's plan was obtained."""
    return settings_provenance(settings) | {
        "from_initial_plan": settings.initial is not None,
        "finished": summary.finished,
        "iterations": summary.iterations,
        "evaluations": summary.evaluations,
        "seconds": round(summary.seconds, 3),
    }
