"""Bound an exploration's base case. Each attempt has a folder, and the highest bound is told."""

import json
from dataclasses import replace

from lrp_aaa.bounds.result import Bound
from lrp_aaa.bounds.runner import BoundRunner
from lrp_aaa.exploration.answers import Exploration
from lrp_aaa.runner.outputs import free_name
from lrp_aaa.store.folder import BOUND_FILE

_FOLDER = "proof"


def with_proof(exploration: Exploration, runner: BoundRunner, seconds: float | None) -> Exploration:
    """Add what these seconds prove, or what an earlier command on the same folder did."""
    best, folder, instance = exploration.best, exploration.folder, exploration.instance
    if best.cost is None:
        return exploration
    if folder is None:
        found = runner.bound(instance, best.solution, seconds) if seconds else None
        return replace(exploration, bound=found)
    if seconds:
        name = free_name(_FOLDER, (path.name for path in folder.iterdir()))
        runner.bound(instance, best.solution, seconds, folder=folder / name)
    stored = {}
    for path in sorted(folder.glob(f"{_FOLDER}*/{BOUND_FILE}")):
        try:
            fields = json.loads(path.read_bytes())
            depots = {one["depot"]: one["verdict"] for one in fields["depots"]}
            cost, relaxed = min(fields["cost"], best.cost), tuple(fields["relaxed"])
            if fields["fingerprint"] == instance.fingerprint:
                floor = min(fields["lower_bound"], cost)
                stored[path.parent.name] = Bound(
                    floor, cost, depots, None, relaxed, fields["seconds"]
                )
        except (ValueError, KeyError, TypeError):
            runner.observer.warn(f"{path} is damaged, so its bound is left out")
    if not stored:
        return exploration
    name = max(stored, key=lambda name: stored[name].lower_bound)
    return replace(exploration, bound=stored[name], bound_folder=name)
