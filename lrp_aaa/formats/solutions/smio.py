"""The solution format of the SMIO location-routing challenge."""

from lrp_aaa.formats.benchmarks.lines import Lines
from lrp_aaa.formats.benchmarks.smio import one_line
from lrp_aaa.problem.checker import Verdict
from lrp_aaa.problem.instance import Instance
from lrp_aaa.problem.solution import Route, Solution
from lrp_aaa.problem.words import quoted


def smio_solution(instance: Instance, solution: Solution, verdict: Verdict) -> bytes:
    """Write a solution as the challenge wants it."""
    lines = [
        f"# instance={one_line(instance.name)}",
        f"COST : {verdict.cost:.6f}",
        f"DEPOTS_OPENED : {len(verdict.open_depots)}",
        f"ROUTES : {len(solution.routes)}",
    ]
    for depot in verdict.open_depots:
        lines.append(f"DEPOT {depot}")
        lines += [f"ROUTE : {' '.join(r.customers)}" for r in solution.routes if r.depot == depot]
    return "\n".join([*lines, "EOF\n"]).encode()


def read_smio_solution(lines: Lines) -> tuple[Solution, float | None]:
    """Return the routes, and the cost that the file states."""
    routes: list[Route] = []
    depot, cost = None, None
    while True:
        line = " ".join(lines.words("EOF"))
        match (line.replace(":", " ", 1).split() or [""]), depot:
            case [key], _ if key.upper() == "EOF":
                lines.finish("EOF")
                return Solution(tuple(routes)), cost
            case [key, value], _ if key.upper() == "COST":
                cost = lines.parse(value, "the cost")
            case [key, value], _ if key.upper() == "DEPOT":
                depot = value
            case [key, *customers], str(origin) if key.upper() == "ROUTE":
                routes.append(Route(origin, tuple(customers)))
            case [key, *_], _ if key.upper() not in ("DEPOTS_OPENED", "ROUTES"):
                raise lines.error(f"expected DEPOT id and then its ROUTE lines, not {quoted(line)}")
