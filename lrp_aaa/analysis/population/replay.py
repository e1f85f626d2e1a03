"""A run as one page, with a slider over its iterations."""

import json
from typing import Any

import numpy as np

from lrp_aaa.analysis.population.plans import Decoder
from lrp_aaa.analysis.population.snapshot import Snapshot, StoredColony, take_snapshot
from lrp_aaa.analysis.population.summary import RACING_NOTE, depots_text, describe_run
from lrp_aaa.analysis.population.trace import measure, sample
from lrp_aaa.formats.solutions.days import drawn_day
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.schedule import schedule
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.tours import legs, tour
from lrp_aaa.problem.words import visible
from lrp_aaa.render.numbers import cost_text, duration_text, share_text, significant
from lrp_aaa.render.page_map import PageMap
from lrp_aaa.render.pages import render_page
from lrp_aaa.render.plan_tables import route_figures
from lrp_aaa.roads.lines import RoadLines
from lrp_aaa.store.reader import StoredRun

PAGE_BYTES = 4_000_000
_MOST_FRAMES = 513
_CELLS_READ = 10_000_000
_MOST_ROAD_LEGS = 2500


class _Frames:
    """What the page holds of each iteration. Each plan and each route is kept once."""

    def __init__(self, run: StoredRun) -> None:
        self._run = run
        self._plan_numbers: dict[bytes, int] = {}
        self._route_numbers: dict[Route, int] = {}
        self.frames: list[dict[str, Any]] = []
        self.plans: list[dict[str, Any]] = []
        self.routes: list[list[object]] = []
        self.headings: list[str] = []
        self.best_solutions: list[Solution] = []
        self.bytes = 0

    def add(self, snapshot: Snapshot) -> None:
        """Add the frame of one iteration."""
        history, iteration = self._run.history, snapshot.iteration
        best_cost = float(history.best_cost[iteration])
        measures = measure(snapshot, self._run.instance.n_depots)
        frame = {
            "iteration": iteration,
            "time": duration_text(history.seconds[iteration]),
            "bestSoFar": cost_text(best_cost) if np.isfinite(best_cost) else None,
            "median": cost_text(measures.median_awake_cost),
            "awake": measures.awake,
            "diversity": share_text(measures.diversity),
            "best": snapshot.best.number,
            "colonies": list(map(self._row, snapshot.colonies, snapshot.distances())),
        }
        self._keep(self.frames, frame)
        self.best_solutions.append(drawn_day(self._run.instance, snapshot.best.plan.solution)[2])

    def _row(self, colony: StoredColony, distance: float) -> list[object]:
        size, energy = significant(colony.size), significant(colony.energy)
        return [self._plan_number(colony), size, energy, colony.starvation, share_text(distance)]

    def _plan_number(self, colony: StoredColony) -> int:
        key = colony.cells.tobytes()
        if key not in self._plan_numbers:
            instance, depots = self._run.instance, colony.plan.open_depots
            day, view, drawn = drawn_day(instance, colony.plan.solution)
            plan = {
                "cost": cost_text(colony.cost),
                "feasible": colony.feasible,
                "routes": [self._route_number(view, route) for route in drawn.routes],
                "depots": depots,
                "depotNames": visible(depots_text(instance, depots)),
            }
            if day is not None:
                due = (view.n_depots + instance.customers_on(day)).tolist()
                plan |= {"day": visible(day), "due": due if view.uses("skip_cost") else []}
            self._plan_numbers[key] = self._keep(self.plans, plan)
        return self._plan_numbers[key]

    def _route_number(self, instance: Instance, route: Route) -> int:
        """Keep a route as its sites, its vehicle type and its figures under `headings`."""
        if route not in self._route_numbers:
            figures = route_figures(instance, schedule(instance, route))
            vehicle = instance.vehicle_index.get(route.vehicle or "", 0)
            record = [tour(instance, route), vehicle, *figures.values()]
            self.headings = list(figures)
            self._route_numbers[route] = self._keep(self.routes, record)
        return self._route_numbers[route]

    def _keep(self, records: list[Any], record: object) -> int:
        records.append(record)
        self.bytes += len(json.dumps(record, separators=(",", ":")))
        return len(records) - 1


def replay_page(run: StoredRun, decoder: Decoder, start: Snapshot, colony: int | None) -> str:
    """Return the page, opening at `start` on `colony` or the best. It may skip iterations."""
    kept = _Frames(run)
    frames = _MOST_FRAMES
    if run.instance.days:  # one day is shown, but all are read
        frames = int(np.clip(_CELLS_READ / run.population(0).cells.size, 5, frames))
    for iteration in dict.fromkeys([start.iteration, *sample(run, frames)]):
        if kept.bytes > PAGE_BYTES and 0 < iteration < run.last_iteration:
            break
        kept.add(take_snapshot(run, iteration, decoder))
    instance, colonies = run.instance, [start.colony(colony), *start.colonies]
    first, *others = (drawn_day(instance, one.plan.solution)[2] for one in colonies)
    wanted = [first, *kept.best_solutions, *others]
    chart = PageMap(instance, _given_roads(instance, wanted), RoadLines(instance, run.folder))
    data = chart.data() | {
        "loads": (instance.loads.round(2) if instance.days else instance.loads).tolist(),
        "loadNames": list(map(visible, instance.load_names)),
        "skipCosts": [cost_text(cost) if cost < np.inf else 0 for cost in instance.skip_costs],
        "vehicles": list(map(visible, instance.vehicle_index)),
        "routeHeadings": list(map(visible, kept.headings)),
        "routes": kept.routes,
        "plans": kept.plans,
        "frames": sorted(kept.frames, key=lambda frame: frame["iteration"]),
        "start": start.iteration,
        "colony": colony,
    }
    return render_page(
        "replay.html",
        name=instance.name,
        facts=describe_run(run),
        by_day=RACING_NOTE * bool(instance.days),
        shown=len(kept.frames),
        stored=run.last_iteration + 1,
        map=chart,
        data=data,
    )


def _given_roads(instance: Instance, solutions: list[Solution]) -> list[Solution]:
    """Return the first plan, and those after it for whose legs the page has room."""
    driven: set[tuple[int, int]] = set()
    for count, solution in enumerate(solutions):
        driven.update(legs(instance, solution))
        if count and len(driven) > _MOST_ROAD_LEGS:
            return solutions[:count]
    return solutions
