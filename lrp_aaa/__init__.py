"""Capacitated location-routing: which depots to open, and which routes to drive from them.

>>> instance = lrp_aaa.read("coord50-5-1.dat")
>>> result = lrp_aaa.solve(instance, time_limit=10)
>>> result.cost, result.solution.routes

Whatever is not exported here is private.
"""

import sys
from importlib import import_module
from typing import TYPE_CHECKING

from lrp_aaa.moved import MovedModules
from lrp_aaa.version import __version__ as __version__

if TYPE_CHECKING:
    from lrp_aaa.api.bounding import bound
    from lrp_aaa.api.campaigns import Campaign, bench, open_campaign
    from lrp_aaa.api.exploring import explore
    from lrp_aaa.api.reading import read
    from lrp_aaa.api.reporting import Report, report
    from lrp_aaa.api.result import Result
    from lrp_aaa.api.solving import Status, solve
    from lrp_aaa.api.stored_run import open_run
    from lrp_aaa.bounds.result import Bound
    from lrp_aaa.exploration.answers import Answer, Exploration
    from lrp_aaa.problem.checker import check
    from lrp_aaa.problem.errors import InputError
    from lrp_aaa.problem.facts.orders import Orders
    from lrp_aaa.problem.facts.records import Customer, Depot, Plant, VehicleType
    from lrp_aaa.problem.instance import Instance
    from lrp_aaa.problem.solution import Route, Solution
    from lrp_aaa.runner.errors import RunError

__all__ = [
    "Answer",
    "Bound",
    "Campaign",
    "Customer",
    "Depot",
    "Exploration",
    "InputError",
    "Instance",
    "Orders",
    "Plant",
    "Report",
    "Result",
    "Route",
    "RunError",
    "Solution",
    "Status",
    "VehicleType",
    "bench",
    "bound",
    "check",
    "explore",
    "open_campaign",
    "open_run",
    "read",
    "report",
    "solve",
]

# Exports load on first use, so that the command starts quickly.
_HOMES = {
    "Answer": "exploration.answers",
    "Bound": "bounds.result",
    "Campaign": "api.campaigns",
    "Customer": "problem.facts.records",
    "Depot": "problem.facts.records",
    "Exploration": "exploration.answers",
    "InputError": "problem.errors",
    "Instance": "problem.instance",
    "Orders": "problem.facts.orders",
    "Plant": "problem.facts.records",
    "Report": "api.reporting",
    "Result": "api.result",
    "Route": "problem.solution",
    "RunError": "runner.errors",
    "Solution": "problem.solution",
    "Status": "api.solving",
    "VehicleType": "problem.facts.records",
    "bench": "api.campaigns",
    "bound": "api.bounding",
    "check": "problem.checker",
    "explore": "api.exploring",
    "open_campaign": "api.campaigns",
    "open_run": "api.stored_run",
    "read": "api.reading",
    "report": "api.reporting",
    "solve": "api.solving",
}

sys.meta_path.append(MovedModules())

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        if name not in __all__:
            raise AttributeError(f"module 'lrp_aaa' has no attribute {name!r}")
        return getattr(import_module(f"lrp_aaa.{_HOMES[name]}"), name)

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
