"""The files that `inspect` writes."""

from functools import cached_property
from pathlib import Path

from lrp_aaa.displays.console import err, show_verbatim, warn
from lrp_aaa.displays.inspection import Inspection
from lrp_aaa.formats.solutions.files import solution_json
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.places import Places, place_plans
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.runner.run.best_plan import stored_best_plan
from lrp_aaa.runner.run.plan_writer import settings_provenance
from lrp_aaa.store.saving import save_file


class InspectionFiles:
    """The plan, the pictures and the page of what an inspection shows."""

    def __init__(self, shown: Inspection) -> None:
        self.shown, self.run = shown, shown.run

    def write(self, files: dict[str, Path]) -> None:
        """Write a file for each of --save, --plot, --map and --html."""
        for flag in sorted(files, key=lambda flag: flag != "--save"):  # that one may be refused
            path = files[flag]
            if flag == "--save":
                save_file(path, self._solution_file(path))
            elif flag == "--html":
                save_file(path, self._page())
            else:
                save_file(path, self._figure(path.suffix[1:].lower(), alone=flag == "--map"))
            show_verbatim("Wrote", path, err)

    @cached_property
    def _takes_best_plan(self) -> bool:
        """The best plan ever seen need not be in the last population, and there may be none."""
        return self.shown.whole_run and self.run.summary.cost is not None

    @cached_property
    def _solution(self) -> Solution:
        best = stored_best_plan(self.run) if self._takes_best_plan else None
        return best or self.shown.colony.plan.solution

    @cached_property
    def _places(self) -> Places:
        lines = RoadLines(self.run.instance, self.run.folder)
        places = place_plans(self.run.instance, [self._solution], lines)
        if caveats := lines.caveats([self._solution]):
            warn(caveats)
        return places

    def _solution_file(self, path: Path) -> bytes:
        provenance = settings_provenance(self.run.settings)
        provenance["solver"] = f"lrp-aaa {self.run.log.version}"
        if not self._takes_best_plan:
            provenance["iteration"] = self.shown.snapshot.iteration
            provenance["colony"] = self.shown.colony.number
        data = solution_json(self.run.instance, self._solution, provenance)
        if path.exists() and path.read_bytes() != data:
            raise InputError(f"--save {path}: it exists and is left untouched; choose another name")
        return data

    def _page(self) -> bytes:
        from lrp_aaa.analysis.population.replay import replay_page

        colony = self.shown.colony.number if self.shown.one_colony else None
        return replay_page(self.run, self.shown.decoder, self.shown.snapshot, colony).encode()

    def _figure(self, kind: str, *, alone: bool) -> bytes:
        from lrp_aaa.analysis.population.run_figure import run_figure
        from lrp_aaa.render.route_map import map_figure
        from lrp_aaa.render.style import rendered

        place = f"Colony {self.shown.colony.number}, iteration {self.shown.snapshot.iteration}"
        origin = "Best plan" if self._takes_best_plan else place
        if alone:
            return rendered(
                map_figure(self.run.instance, self._solution, origin, self._places), kind
            )
        return rendered(
            run_figure(self.run, self.shown.decoder, self._solution, origin, self._places), kind
        )
