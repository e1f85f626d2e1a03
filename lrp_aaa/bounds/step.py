"""One step of work on a node: solve it, tighten it, and split it when cuts no longer help."""

import numpy as np

from lrp_aaa.bounds import branching
from lrp_aaa.bounds.cuts import capacity_cuts, subset_cuts
from lrp_aaa.bounds.generation import CAREFUL, QUICK, Generation
from lrp_aaa.bounds.node import Node, Shared
from lrp_aaa.bounds.pricing import EXACT
from lrp_aaa.bounds.trips import Trips

_LITTLE = 0.03  # of the gap: a round of cuts that gains less has stalled
_STALLS = 3
_FAR = 0.005  # a gap, as a share of a plan's cost
_NEW_SUBSETS, _MOST_SUBSETS = 40, 220
_MANY_LABELS = 60_000
_MOST_PATHS, _MOST_LISTED = 500_000, 300_000


def step(shared: Shared, node: Node) -> list[Node] | None:
    """Return the nodes that take this one's place, or None if no more can be done with it."""
    work, model, before = Generation(shared, node), shared.model, node.bound
    _solve(work)
    if not work.is_pruned:
        _round(work)
        _fix_variables(work)
    if work.is_pruned:
        return []
    if (node.lower < node.upper)[: model.count].any():
        work.save()
        return branching.by_depots(model, node, work.master.variables)
    if node.is_rough:
        work.save()
        node.is_rough = False
        return [node]
    if work.labels is None and len(subsets := work.master.rows.subsets):  # they made too many
        work.keep_rows(~np.isin(np.arange(len(work.master.rows.all)), subsets))
        work.save()
        node.stalls, node.basis = _STALLS, None
        return [node]
    node.stalls += node.bound - before < _LITTLE * (shared.limit(node) - before)
    # Where depots are nearly full, whole vehicles matter more than any cut.
    is_far = work.gap > _FAR * shared.size and node.listed is None
    if is_far and (children := branching.by_trips(work, early=True)):
        return children
    if _shrink(work):
        work.converge(EXACT)
        if not work.is_pruned:
            _round(work)
    if work.is_pruned:
        return []
    if node.stalls < _STALLS and _add_subset_cuts(work):
        work.save()
        return [node]
    return branching.by_trips(work) or None


def _solve(work: Generation) -> None:
    """Add trips and the cuts that leave pricing as easy as it is, until they gain little."""
    master, shared, last = work.master, work.shared, -np.inf
    while True:
        work.converge(QUICK)
        if work.is_pruned:
            return
        if master.value > shared.limit(work.node) or master.value - last < _LITTLE * work.gap:
            break
        last, used = master.value, master.trips.take(master.amounts > 0.01)
        cuts = work.add_cuts(capacity_cuts(work.model, master.flows()))
        if shared.forbid_cycles(used):
            master.keep_trips(shared.are_allowed(master.trips))
        elif not cuts:
            break
    work.converge(CAREFUL, EXACT)


def _round(work: Generation) -> None:
    """Offer the plan of the solution's largest trips that share no customer."""
    model, master = work.model, work.master
    order = np.argsort(-master.amounts, kind="stable")[: (master.amounts > 1e-6).sum()]
    trips = master.trips.take(order)
    is_served, chosen = np.zeros(model.n_orders, bool), np.zeros(trips.size, bool)
    for place, (orders, has_cycle) in enumerate(
        zip(trips.orders(model), trips.have_cycles(), strict=True)
    ):
        orders = orders[orders < model.n_orders]
        if not (has_cycle or is_served[orders].any()):
            is_served[orders] = chosen[place] = True
    if model.upper[model.skips][~is_served].all():
        work.shared.offer(trips.take(chosen).plan(model))


def _fix_variables(work: Generation) -> None:
    """Narrow each variable to the values that its reduced cost leaves room for."""
    node = work.node
    assert node.proof is not None
    bound, reduced = node.proof
    with np.errstate(divide="ignore", over="ignore"):
        reach = np.floor(max(work.shared.limit(node) - bound, 1e-300) / np.abs(reduced) + 1e-6)
    lower = np.where(reduced < 0, np.maximum(node.lower, node.upper - reach), node.lower)
    upper = np.where(reduced > 0, np.minimum(node.upper, node.lower + reach), node.upper)
    node.narrow(work.model, lower, upper)


def _shrink(work: Generation) -> bool:
    """Drop the arcs and trips whose reduced cost exceeds the gap. Say whether to solve again."""
    node, master, prices = work.node, work.master, work.prices
    gap = work.shared.limit(node) - prices.bound(node.lower, node.upper) + work.loss
    gap += master.tolerance
    if node.listed is not None:
        node.listed = node.listed.take(prices.of_trips(node.listed) < gap)
    elif gap > node.listing_gap or work.labels is None:
        return False
    else:
        node.listing_gap = 0.7 * gap
        if not _list_trips(work, gap):
            return False
        node.stalls = 0
    is_kept = (prices.of_trips(master.trips) < gap) & ~master.trips.have_cycles()
    master.keep_trips(is_kept)
    master.set_variables(node.lower, node.upper, node.penalties)
    return True


def _list_trips(work: Generation, gap: float) -> bool:
    """Drop arcs, and try to list all trips within the gap."""
    node, parts, is_whole = work.node, list[Trips](), True
    for graph in work.graphs:
        pricing = work.pricing(work.prices, graph)
        if (arcs := pricing.useful_arcs(gap)) is None:
            return False
        node.arcs = node.arcs | {graph: arcs}
        # A listed trip stands for the dearer ones, which needs the same rules in every node.
        is_whole = is_whole and not any(own.left_out for own in work.model.graphs)
        if is_whole and (trips := pricing.all_trips(gap, _MOST_PATHS)) is not None:
            parts.append(trips)
            is_whole = sum(part.size for part in parts) <= _MOST_LISTED
        else:
            is_whole = False
    if is_whole:
        node.listed = Trips.joined(parts)
    return is_whole


def _add_subset_cuts(work: Generation) -> int:
    master, forget = work.master, work.node.listed is None
    if forget and (work.labels is None or work.labels > _MANY_LABELS):
        return 0
    room = _MOST_SUBSETS - int(np.count_nonzero(master.duals[master.rows.subsets]))
    most = min(_NEW_SUBSETS, max(room, 0))
    return work.add_cuts(subset_cuts(work.model, master.trips, master.amounts, most, forget=forget))
