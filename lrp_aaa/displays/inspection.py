"""What `inspect` prints."""

import math
from dataclasses import replace

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.analysis.population import run_tables
from lrp_aaa.analysis.population.plans import Decoder
from lrp_aaa.analysis.population.snapshot import StoredColony, take_snapshot
from lrp_aaa.displays.console import out, show, show_json
from lrp_aaa.displays.listing import show_table
from lrp_aaa.displays.plan import show_verdict
from lrp_aaa.formats.solutions.days import brief_violations, drawn_day
from lrp_aaa.formats.solutions.routes import route_records
from lrp_aaa.problem.checker import check
from lrp_aaa.render.plan_tables import routes_table, stops_table
from lrp_aaa.store.reader import StoredRun


class Inspection:
    """A run, and the iteration and colony that were asked for, if any."""

    def __init__(self, run: StoredRun, iteration: int | None, colony: int | None) -> None:
        self.run = run
        self.whole_run = iteration is None and colony is None
        self.one_colony = colony is not None
        self.decoder = Decoder(run)
        shown = run.last_iteration if iteration is None else iteration
        self.snapshot = take_snapshot(run, shown, self.decoder)
        self.colony = self.snapshot.colony(colony)
        self.colonies = [self.colony] if self.one_colony else self.snapshot.colonies

    def show_text(self) -> None:
        """Print the summary, the colonies or one colony."""
        run = self.run
        if self.whole_run:
            show_table(run_tables.summary_table(run))
            show_table(run_tables.convergence_table(run, self.decoder))
            return
        show(f"{run.instance.name}, {run.settings.algorithm}, seed {run.settings.seed}")
        for table in run_tables.colonies_tables(run, self.snapshot, self.colonies):
            show_table(table)
        if self.one_colony:
            self._show_colony()

    def show_json(self) -> None:
        """Print the colonies in their stored order, with nothing that depends on the clock."""
        run, distances = self.run, self.snapshot.distances()
        fields = {
            "instance": run.instance.name,
            "algorithm": run.settings.algorithm,
            "seed": run.settings.seed,
            "iteration": self.snapshot.iteration,
            "last_iteration": run.last_iteration,
            "colonies": [self._fields(one, distances[one.number]) for one in self.colonies],
        }
        show_json(fields)

    def _show_colony(self) -> None:
        instance = self.run.instance
        verdict = check(instance, self.colony.plan.solution)
        show_verdict(instance, verdict, most=None)
        for violation in brief_violations(verdict):
            show(f"infeasible: {violation}")
        if verdict.days:  # the routes of all days would be too many, and --json has them
            name, *_ = drawn_day(instance, self.colony.plan.solution)
            _, instance, verdict = verdict.days[instance.day_index[str(name)]]
            table = routes_table(instance, verdict)
            show_table(replace(table, title=f"{table.title} on {name}, its heaviest day"))
        elif instance.has_times and verdict.schedules:
            show_table(stops_table(instance, verdict))
        if cells_text := algorithm_spec(self.run.settings.algorithm).cells_text:
            out.print()
            show("String ([depot], customer, and | for a zero)", "bold")
            show(cells_text(instance, self.colony.cells))

    def _fields(self, colony: StoredColony, distance: float) -> dict[str, object]:
        numbers = {
            "cost": colony.cost,
            "fitness": colony.fitness,
            "size": colony.size,
            "energy": colony.energy,
            "distance_from_best": distance,
        }
        instance = self.run.instance
        verdict = check(instance, colony.plan.solution)
        return {
            "colony": colony.number,
            **{name: value if math.isfinite(value) else None for name, value in numbers.items()},
            "feasible": colony.feasible,
            "starvation": colony.starvation,
            "open_depots": verdict.open_depots,
            "routes": route_records(instance, verdict),
        }
