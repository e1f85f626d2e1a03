"""The line along the roads of each leg of a plan.

There are too many pairs of sites to keep a line for each, so a run keeps those of its plans. The
others come from the prepared map while it is in the cache, or from a server that the user gave
to this very command. A leg with no line is drawn straight.
"""

import hashlib
import json
import math
import threading
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from lrp_aaa.formats.solutions.days import heaviest_first
from lrp_aaa.problem.arcs import distance
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.solution import Solution
from lrp_aaa.problem.tours import legs
from lrp_aaa.problem.words import listed
from lrp_aaa.roads.polyline import decode
from lrp_aaa.roads.router import Leg, RoadError, Router, Snapped
from lrp_aaa.roads.server import GivenAddress, Server
from lrp_aaa.roads.sites import table_leg

Pair = tuple[int, int]  # of sites, depots first

LINES_FILE = "road-lines.json"
_HEADER = {"format": "lrp-aaa road lines", "format_version": 1}
_SERVER_SECONDS, _SERVER_SECONDS_A_LEG = 15.0, 0.05
_MOST_LEGS_BY_DAY = 5000


class RoadLines(Mapping[Pair, Floats]):
    """Rows of (longitude, latitude) for the legs whose roads are known; none without roads.

    A line runs between the points of the road nearest to its sites, as the leg was priced.

    Args:
        instance: The problem.
        folder: A run's folder, whose kept lines are read.
        roads: The `roads` of the instance as this command read it, if `instance` is a stored one.

    Attributes:
        credit: What to write beside the lines; empty without roads.
    """

    def __init__(
        self, instance: Instance, folder: Path | None = None, roads: Mapping[str, Any] | None = None
    ) -> None:
        self._instance = instance
        on_roads = instance.distances is not None and instance.positions is not None
        self._roads = (roads or instance.roads) if on_roads else {}
        self.credit = str(self._roads.get("credit", ""))
        self._polylines: dict[Pair, str] = {}
        self._ferries: set[Pair] = set()
        if folder and self._roads:
            self._read(folder / LINES_FILE)
        self._unlike: set[Pair] = set()  # legs whose line is not the one that was priced
        self._wanted: list[Pair] = []
        self._failure = ""
        self._router: Router | None = None
        self._snapped: Snapped | None = None
        self._thread = threading.Thread()

    def __getitem__(self, pair: Pair) -> Floats:
        return decode(self._polylines[pair])

    def __iter__(self) -> Iterator[Pair]:
        return iter(sorted(self._polylines.copy()))  # whatever order they were fetched in

    def __len__(self) -> int:
        return len(self._polylines)

    def fetch(
        self,
        solutions: Iterable[Solution],
        *,
        wait: float | None = None,
        cancelled: Callable[[], bool] = lambda: False,
    ) -> bool:
        """Get the lines that these plans lack, and say whether any came. It never raises.

        A thread does the asking. With `wait`, it goes on alone after that many seconds. Without,
        the call lasts until it is done or cancelled, or until a server has proved too slow;
        after either, no call of the same command waits for that server again.
        """
        address = self._roads.get("server")
        is_given_up = isinstance(address, GivenAddress) and address.is_given_up
        if not self._roads or (is_given_up and wait is None):
            return False
        known = len(self)
        missing = list(filter(self._is_wanted, self._drawn_pairs(solutions)))
        deadline = time.monotonic() + (self._patience(len(missing)) if wait is None else wait)
        self._wanted = missing[::-1]
        started = False
        while any(map(self._is_wanted, reversed(missing))):
            if not self._thread.is_alive():
                if started:
                    break
                self._start(missing)
                started = True
            if cancelled() or time.monotonic() >= deadline:
                if wait is None and isinstance(address, GivenAddress):
                    address.is_given_up = True
                break
            self._thread.join(0.02)
        if wait is None:
            self._wanted = []
        return len(self) > known

    def caveats(self, solutions: Iterable[Solution]) -> str:
        """Say which legs of these plans take a ferry or are drawn straight; or nothing."""
        if not self._roads:
            return ""
        pairs = self._drawn_pairs(solutions := list(solutions))
        others = "Only the heaviest days are drawn along the roads throughout."
        is_partial = len(pairs) < len(self._pairs(solutions))
        said = self._of_ferries(pairs), self._of_straight(pairs), others * is_partial
        return " ".join(filter(None, said))

    def _of_ferries(self, pairs: list[Pair]) -> str:
        ids = self._instance.depot_ids + self._instance.customer_ids
        ways = [f"from {ids[one]} to {ids[to]}" for one, to in pairs if (one, to) in self._ferries]
        said = f"A ferry is taken {listed(ways, 4)}; its fare and timetable are not counted."
        return said if ways else ""

    def _of_straight(self, pairs: list[Pair]) -> str:
        straight = [pair for pair in pairs if pair not in self._polylines]
        if not straight:
            return ""
        if any(map(self._is_wanted, straight)):
            cause = self._failure or "their roads were not found in time"
        elif self._unlike.intersection(straight):
            cause = "the roads now differ from those that were priced"
        else:
            cause = "no road joins their ends"
        verb = "is" if len(straight) == 1 else "are"
        return f"{len(straight):,} of {len(pairs):,} legs {verb} drawn straight, since {cause}."

    def files(self) -> dict[str, bytes]:
        """Return the file that keeps the known lines in a run's folder, if there are any."""
        legs = [[*pair, polyline] for pair, polyline in sorted(self._polylines.copy().items())]
        if not legs:
            return {}
        content = _HEADER | {"credit": self.credit, "checksum": self._checksum(legs), "legs": legs}
        if ferries := sorted(self._ferries.copy()):
            content["ferries"] = ferries
        return {LINES_FILE: json.dumps(content).encode() + b"\n"}

    def _read(self, path: Path) -> None:
        """Read the kept lines, unless they are damaged or belong to other sites."""
        with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
            content = json.loads(path.read_bytes())
            if content["checksum"] == self._checksum(content["legs"]):
                self._polylines = {(one, to): line for one, to, line in content["legs"]}
                self._ferries = {(one, to) for one, to in content.get("ferries", ())}

    def _checksum(self, legs: object) -> str:
        assert self._instance.positions is not None
        sites = self._instance.positions.astype("<f8").tobytes()
        return hashlib.sha256(sites + json.dumps(legs).encode()).hexdigest()

    def _pairs(self, solutions: Iterable[Solution]) -> list[Pair]:
        return list(dict.fromkeys(leg for plan in solutions for leg in legs(self._instance, plan)))

    def _drawn_pairs(self, solutions: Iterable[Solution]) -> list[Pair]:
        """Return the legs that get lines: by day, those of as many of the heaviest days as fit."""
        if not self._instance.days:
            return self._pairs(solutions)
        plans = [plan.by_day() for plan in solutions]
        pairs: dict[Pair, None] = {}
        for day in heaviest_first(self._instance):
            if len(pairs) < _MOST_LEGS_BY_DAY:
                pairs |= dict.fromkeys(self._pairs(plan[day] for plan in plans if day in plan))
        return list(pairs)

    def _priced_metres(self, pair: Pair) -> float:
        return 1000 * distance(self._instance, *pair)

    def _is_wanted(self, pair: Pair) -> bool:
        settled = pair in self._polylines or pair in self._unlike
        return not settled and self._priced_metres(pair) < math.inf

    def _patience(self, legs: int) -> float:
        on_server = "server" in self._roads
        return _SERVER_SECONDS + _SERVER_SECONDS_A_LEG * legs if on_server else math.inf

    def _start(self, missing: list[Pair]) -> None:
        self._wanted = missing[::-1]
        # An exit must not wait for a server, nor cut off OSRM's own code half-way.
        self._thread = threading.Thread(target=self._work, daemon="server" in self._roads)
        self._thread.start()

    def _work(self) -> None:
        positions = self._instance.positions
        assert positions is not None
        try:
            self._router = router = self._router or _reopen(self._roads, positions)
            self._snapped = snapped = self._snapped or router.snap(positions)
            while (wanted := self._wanted) and threading.main_thread().is_alive():
                if self._is_wanted(pair := wanted.pop()):
                    self._keep(pair, table_leg(router, positions, snapped, list(pair)))
            self._failure = ""
        except Exception as error:  # whatever it is, a drawing is not worth a search
            self._failure = str(error) or type(error).__name__
        finally:
            if self._router and "server" in self._roads:
                self._router.close()

    def _keep(self, pair: Pair, leg: Leg | None) -> None:
        if leg and math.isclose(leg.metres, self._priced_metres(pair), rel_tol=0.04, abs_tol=10):
            self._ferries.update([pair] * leg.takes_ferry)
            self._polylines[pair] = leg.polyline
        else:
            self._unlike.add(pair)


def _reopen(roads: Mapping[str, Any], sites: Floats) -> Router:
    """Return a router for the roads that an instance was priced on, if one may be had."""
    from lrp_aaa.roads.cache import find_prepared
    from lrp_aaa.roads.engine import Engine, bindings

    if isinstance(address := roads.get("server"), GivenAddress):
        return Server(address, sites)
    if address is not None:
        raise RoadError("only a command that is given --osrm asks the server for them")
    try:
        bindings()
    except RoadError:
        raise RoadError("the extra roads is not installed") from None
    if prepared := find_prepared(str(roads.get("sha256")), str(roads.get("profile", ""))):
        return Engine(str(roads.get("map")), prepared, sites)
    raise RoadError("the prepared map is gone from the cache")
