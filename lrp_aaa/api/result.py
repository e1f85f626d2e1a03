"""What `lrp_aaa.solve` returns."""

from __future__ import annotations

from dataclasses import InitVar, dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from lrp_aaa.api.arguments import as_path
from lrp_aaa.formats.solutions.routes import stop_records
from lrp_aaa.problem.checker import check
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.words import counted
from lrp_aaa.render.numbers import duration_text
from lrp_aaa.render.plan_tables import cost_sum, plan_tables

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from lrp_aaa.api.arguments import PathLike
    from lrp_aaa.problem.instance import Instance
    from lrp_aaa.runner.run.runner import Outcome
    from lrp_aaa.store.reader import History


@dataclass(frozen=True)
class Result:
    """The best feasible plan of a run, and what it took to find.

    Attributes:
        solution: The plan, which has passed `check`.
        cost: What `check` says it costs.
        iterations: The iterations made after the initial population.
        evaluations: The candidate plans that were priced.
        seconds: The wall time of the search, without compiling and time spent stopped.
        seconds_to_best: When the plan was found.
        folder: Where the run is stored, if it is.
    """

    solution: Solution = field(repr=False)
    cost: float
    iterations: int
    evaluations: int
    seconds: float
    seconds_to_best: float
    folder: Path | None
    # No field, so that `dataclasses.asdict` and `==` see plain values alone.
    _outcome: InitVar[Outcome | None] = None

    def __post_init__(self, _outcome: Outcome | None) -> None:
        object.__setattr__(self, "_outcome", _outcome)

    @property
    def instance(self) -> Instance:
        """The problem that was solved."""
        return self._run().instance

    @property
    def history(self) -> History:
        """Arrays by iteration, from 0: `best_cost`, `seconds` and `evaluations`."""
        history = self._run().history
        assert history is not None
        return history

    def rows(self) -> list[dict[str, Any]]:
        """Return a dictionary for each stop, with the columns of routes.csv."""
        return stop_records(self.instance, check(self.instance, self.solution))

    def plot(self, ax: Axes | None = None) -> Axes:
        """Draw the plan as a map, on `ax` or on a new pyplot figure, and return the axes."""
        from lrp_aaa.api.exports import PlanExport
        from lrp_aaa.render.route_map import plot_plan

        places = PlanExport(self._run(), self.solution, self.folder).places()
        return plot_plan(self.instance, self.solution, ax, places)

    def save(self, path: PathLike) -> Path:
        """Write the plan in the form that the name's ending asks for, and return the path.

        The endings are .json, .csv, .xlsx, .geojson and .sol for the plan, .html for a page, and
        .png, .svg and .pdf for the map. A folder, or a name with no ending, gets the files that
        a stored run has for its plan.

        Raises:
            InputError: If the form does not suit the instance, or the file is a stored run's.
        """
        from lrp_aaa.api.exports import PlanExport

        target = as_path(path)
        PlanExport(self._run(), self.solution, self.folder).save(target)
        return target

    def _repr_html_(self) -> str | None:
        from lrp_aaa.api.notebook import fragment

        if not vars(self).get("_outcome"):
            return None
        instance, verdict = self.instance, check(self.instance, self.solution)
        effort = (
            f"found after {duration_text(self.seconds_to_best)} of {duration_text(self.seconds)}, "
            f"in a search of {counted(self.iterations, 'iteration')}"
        )
        tables = plan_tables(instance, verdict)
        lines = [effort, *(f"warning: {warning}" for warning in instance.warnings)]
        return fragment(f"{instance.name}: cost {cost_sum(instance, verdict)}", lines, tables)

    def _run(self) -> Outcome:
        outcome: Outcome | None = vars(self).get("_outcome")
        if outcome is None:
            raise AttributeError("only a result that this version's `solve` returned has that")
        return outcome
