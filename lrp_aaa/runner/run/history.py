"""The history of a run that is not stored."""

from array import array

import numpy as np

from lrp_aaa.runner.run.search import Search
from lrp_aaa.store.reader import History


class HistoryRecorder:
    """Keep the history of a search that is not stored."""

    def __init__(self) -> None:
        self._seconds, self._evaluations, self._best_cost = array("d"), array("q"), array("d")

    def record(self, search: Search) -> None:
        """Note the latest iteration."""
        self._seconds.append(search.seconds)
        self._evaluations.append(search.state["evaluations"].sum())
        self._best_cost.append(search.state["best_cost"].item())

    def history(self) -> History:
        """Return what was noted."""
        return History(*map(np.array, (self._seconds, self._evaluations, self._best_cost)))
