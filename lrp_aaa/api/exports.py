"""A result's plan as files and pictures."""

from functools import cached_property
from pathlib import Path

from lrp_aaa.formats.solutions.files import plan_files
from lrp_aaa.formats.solutions.workbook import plan_sheets
from lrp_aaa.formats.spreadsheet import workbook_bytes
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.solution import Solution
from lrp_aaa.render.places import Places, place_plans
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.runner.run.plan_writer import provenance
from lrp_aaa.runner.run.runner import Outcome
from lrp_aaa.store.folder import RUN_FILE
from lrp_aaa.store.saving import save_file

_PICTURES = (".png", ".svg", ".pdf")
_NEEDS = {
    ".geojson": "positions that are latitudes and longitudes",
    ".sol": "an SMIO or VRPLIB instance of one day, whose vehicles tell their depots",
}
_ENDINGS = (".json", ".csv", ".xlsx", *_NEEDS, ".html", *_PICTURES)


class PlanExport:
    """The plan of `outcome`. `folder` is that of its stored run, which may keep road lines."""

    def __init__(self, outcome: Outcome, solution: Solution, folder: Path | None) -> None:
        self._outcome, self._instance, self._solution = outcome, outcome.instance, solution
        self._lines = RoadLines(outcome.instance, folder)

    def places(self) -> Places:
        """Return where to draw the sites and the legs."""
        return place_plans(self._instance, [self._solution], self._lines)

    def save(self, path: Path) -> None:
        """Write one file, or a folder of them. A stored run's own files are never replaced."""
        if path.is_dir() or not path.suffix:
            files = {path / name: data for name, data in self._plan_files.items()}
        else:
            files = {path: self._content(path)}
        for file in (file for file in files if file.name in self._plan_files):
            if (file.parent / RUN_FILE).exists():
                raise InputError(f"{file} belongs to a stored run; choose another place")
        for file, data in files.items():
            save_file(file, data)

    @cached_property
    def _plan_files(self) -> dict[str, bytes]:
        self._lines.fetch([self._solution])
        origin = provenance(self._outcome.settings, self._outcome.summary)
        return plan_files(self._instance, self._solution, origin, self._lines)

    def _content(self, path: Path) -> bytes:
        instance, solution, ending = self._instance, self._solution, path.suffix.lower()
        if ending not in _ENDINGS:
            raise InputError(f"{path}: the name must end in one of {', '.join(_ENDINGS)}")
        if ending in _PICTURES:
            from lrp_aaa.render.route_map import map_figure
            from lrp_aaa.render.style import rendered

            return rendered(map_figure(instance, solution, "best plan", self.places()), ending[1:])
        if ending == ".html":
            from lrp_aaa.analysis.decision.plan_page import plan_page

            page = plan_page(instance, solution, self._outcome.settings.initial, self._lines)
            return page.encode(errors="backslashreplace")
        if ending == ".xlsx":
            return workbook_bytes(plan_sheets(instance, check(instance, solution)))
        for name, data in self._plan_files.items():
            if name.endswith(ending):
                return data
        raise InputError(f"{path}: a {ending} file needs {_NEEDS[ending]}; save a .json instead")
