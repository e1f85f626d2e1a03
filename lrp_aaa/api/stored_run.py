"""`lrp_aaa.open_run`."""

from dataclasses import dataclass, field

from lrp_aaa.algae.registry import algorithm_spec
from lrp_aaa.api.arguments import PathLike, as_path
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route
from lrp_aaa.store import reader


@dataclass(frozen=True)
class Population(reader.PopulationArrays):
    """One iteration's colonies, as numpy arrays with a row for each.

    Attributes:
        cells: Each colony in its algorithm's own encoding; `routes` decodes one.
        costs: What each colony's plan costs.
        fitness: The cost plus the penalties for broken constraints.
        feasible: Whether each breaks no constraint.
        sizes: The sizes, from which the energy follows.
        energy: What each had to spend in this iteration.
        starvation: For how long each has gone without improving.
    """

    _instance: Instance = field(repr=False)
    _algorithm: str = field(repr=False)
    _cells_revision: int = field(repr=False)

    def routes(self, colony: int) -> tuple[Route, ...]:
        """Return the routes of a colony, counted from 0."""
        decode = algorithm_spec(self._algorithm).decoder(self._cells_revision)
        return decode(self._instance, self.cells[colony]).routes


class Run(reader.StoredRun):
    """A stored run, as far as it had come when it was opened."""

    def __repr__(self) -> str:
        return f"<Run {str(self.folder)!r}: {self.status}, iterations 0 to {self.last_iteration}>"

    def population(self, iteration: int) -> Population:
        """Read the colonies after an iteration, from 0 (the initial ones) to `last_iteration`."""
        return Population(
            **vars(super().population(iteration)),
            _instance=self.instance,
            _algorithm=self.settings.algorithm,
            _cells_revision=self.log.stage_of(iteration).cells_revision,
        )


def open_run(folder: PathLike) -> Run:
    """Open a run's folder for reading. The run may be finished, stopped or live.

    Raises:
        InputError: If the folder holds no run that this version can read.
    """
    return Run(reader.open_run(as_path(folder)).folder)
