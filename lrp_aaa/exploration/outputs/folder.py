"""Write an exploration's answers for people to read: its summaries, and a folder for each plan."""

import io
import json
import zipfile
import zlib
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from lrp_aaa.exploration.answers import Answer, Exploration
from lrp_aaa.exploration.journal import PLANS, Journal
from lrp_aaa.exploration.outputs.fields import exploration_fields
from lrp_aaa.exploration.outputs.page import drawn_routes, exploration_page, has_many_orders
from lrp_aaa.exploration.outputs.workbook import exploration_sheets
from lrp_aaa.formats.scenarios import scenario_bytes
from lrp_aaa.formats.solutions.files import PLAN_FILES, plan_files
from lrp_aaa.formats.spreadsheet import workbook_bytes
from lrp_aaa.problem.scenario import Scenario
from lrp_aaa.problem.solution import Solution
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.runner.observer import Observer
from lrp_aaa.runner.run.plan_writer import settings_provenance
from lrp_aaa.runner.stopping import StopRequest
from lrp_aaa.store.atomic import stand_in, write_for_people
from lrp_aaa.store.folder import ANSWERS_FILE, EXPLORATION_PAGE, EXPLORATION_WORKBOOK

SCENARIO_FILE = "scenario.toml"
_WITH_PASSWORD = b"\xd0\xcf\x11\xe0"  # such a workbook is an OLE file, not a zip


@dataclass(frozen=True)
class AnswerWriter:
    """Writes into `folder`. Once the journal is finished, only lost files are written."""

    folder: Path
    journal: Journal
    stop: StopRequest
    observer: Observer

    def write_all(self, exploration: Exploration, roads: Mapping[str, Any] | None) -> None:
        """Write every plan and the summaries. `roads` is as in `RoadLines`."""
        plans = _distinct_plans(exploration)
        answers = [answer for answer, _ in plans.values()]
        answers += [exploration.today.plan] if exploration.today else []
        solutions = [drawn_routes(exploration, answer) for answer in answers]
        lines = RoadLines(exploration.instance, self.folder, roads)
        if lines.fetch(solutions, cancelled=lambda: bool(self.stop.signal)):
            self._write(self.folder, lines.files(), always=True)
        if caveats := lines.caveats(solutions):
            self.observer.warn(caveats)
        if not self.journal.finished:
            self._remove_plans_but(plans)
        for answer, scenario in plans.values():
            self.stop.check()
            self.write_plan(answer, scenario, lines)
        self._write(self.folder, summary_files(exploration, lines))

    def write_plan(
        self, answer: Answer, scenario: Scenario | None = None, lines: RoadLines | None = None
    ) -> None:
        """Write an answer's plan, if it has one, with the scenario that it belongs to."""
        if not (answer.solution and answer.plan_folder):
            return
        provenance = self._provenance(answer, scenario)
        if answer.plan_folder == f"{PLANS}/best" or not has_many_orders(answer.instance):
            files = plan_files(answer.instance, answer.solution, provenance, lines)
        else:
            files = {"solution.json": _bare_plan(answer, answer.solution, provenance)}
        if scenario:
            files[SCENARIO_FILE] = scenario_bytes(scenario)
        self._write(self.folder / answer.plan_folder, files)

    def _write(self, folder: Path, files: Mapping[str, bytes], *, always: bool = False) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        for name, data in files.items():
            path = folder / name
            is_current = self.journal.finished and _is_whole(path, data)
            is_current &= not stand_in(path).exists()
            if (always or not is_current) and (warning := write_for_people(path, data)):
                self.observer.warn(warning)

    def _remove_plans_but(self, kept: Mapping[str, object]) -> None:
        """Remove the plans of a smaller budget that answer nothing now, but no file of a user's."""
        for folder in (self.folder / PLANS).glob("*/"):
            if f"{PLANS}/{folder.name}" not in kept:
                with suppress(OSError):
                    for name in (*PLAN_FILES, SCENARIO_FILE):
                        (folder / name).unlink(missing_ok=True)
                    folder.rmdir()

    def _provenance(self, answer: Answer, scenario: Scenario | None) -> dict[str, object]:
        return settings_provenance(self.journal.settings) | {
            "question": answer.question,
            "scenario": scenario and scenario.name,
            "idle_depots": answer.idle_depots,
        }


def summary_files(exploration: Exploration, lines: RoadLines | None = None) -> dict[str, bytes]:
    """Return the content of each file at the top of the exploration's folder, by name."""
    text = json.dumps(exploration_fields(exploration), indent=2, ensure_ascii=False)
    return {
        ANSWERS_FILE: f"{text}\n".encode(errors="backslashreplace"),
        EXPLORATION_PAGE: exploration_page(exploration, lines).encode(),
        EXPLORATION_WORKBOOK: workbook_bytes(exploration_sheets(exploration)),
    }


def _bare_plan(answer: Answer, plan: Solution, provenance: Mapping[str, object]) -> bytes:
    """Write a solution.json without the timetables, which for a year are many megabytes."""
    routes = [{key: one for key, one in vars(route).items() if one} for route in plan.routes]
    facts = {"instance": answer.instance.name, "cost": answer.cost, "provenance": provenance}
    return json.dumps(facts | {"open_depots": answer.open_depots, "routes": routes}).encode()


def _is_whole(path: Path, data: bytes) -> bool:
    """Say whether a file can stay. People edit plans and workbooks, but not the other two."""
    stored = path.read_bytes() if path.exists() else b""
    if path.name in (ANSWERS_FILE, EXPLORATION_PAGE):
        return stored == data
    if path.suffix != ".xlsx":
        return bool(stored.strip(b"\0"))
    try:
        return zipfile.ZipFile(io.BytesIO(stored)).testzip() is None
    except (zipfile.BadZipFile, zlib.error, EOFError, ValueError, NotImplementedError):
        return stored.startswith(_WITH_PASSWORD)


def _distinct_plans(exploration: Exploration) -> dict[str, tuple[Answer, Scenario | None]]:
    plans: dict[str, tuple[Answer, Scenario | None]] = {}
    scenarios = {
        answer: Scenario(one.name, one.changes)
        for one in exploration.scenarios
        for answer in (one.best, one.with_best_depots)
    }
    for answer in exploration.answers():
        if answer.plan_folder:
            plans.setdefault(answer.plan_folder, (answer, scenarios.get(answer)))
    return plans
