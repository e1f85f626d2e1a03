"""The nodes of a VRPLIB file, as depots and customers."""

import numpy as np

from lrp_aaa.formats.benchmarks.vrplib_sections import VEHICLE_FACTS, Sections
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.instance import Floats
from lrp_aaa.problem.limits import require_counts


class Nodes:
    """The file's node numbers, and their rows in each section."""

    def __init__(self, sections: Sections) -> None:
        self._rows = sections.rows
        if "DEMAND" not in sections.rows:
            raise InputError("DEMAND_SECTION is missing")
        names = ["DEMAND", *(name for name in sections.rows if name not in VEHICLE_FACTS)]
        self.all = sections.row_numbers(names, "DIMENSION", "node")
        for depot in sorted(set(sections.depots) - set(self.all))[:1]:
            raise InputError(f"DEPOT_SECTION lists {depot}, which is not a node")
        self.depots = sorted(set(sections.depots)) or self.all[:1]
        self.customers = sorted(set(self.all) - set(self.depots))
        require_counts(len(self.customers), len(self.depots))

    def split(self, section: str) -> list[Floats]:
        """Return the depots' and the customers' rows of a section."""
        rows = self._rows[section]
        return [np.array([rows[node] for node in nodes]) for nodes in (self.depots, self.customers)]
