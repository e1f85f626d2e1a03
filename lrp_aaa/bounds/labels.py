"""The kernels that look for trips of low reduced cost.

A label is a path from the depot, which is node 0. It is kept unless another at the same node is
no worse in any way. Labels grow from both ends of a trip and are joined in the middle (Righini and
Salani, 2006). The backward ones are forward labels of the mirrored network, in which time runs
from minus the closing time. They lie in a bucket for each level and node, cheapest first (Sadykov,
Uchoa and Pessoa, 2021).

A label's bits are the customers that it may not visit next (the ng-routes of Baldacci, Mingozzi
and Roberti, 2011), and then the subset-row cuts that it has visited an odd number of times.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.jit.compiler import inlined, kernel

Array = NDArray[Any]

WORD_BYTES = 7  # of the eight, so that a word is never negative
# A label's values: its reduced cost, its shortest duration, the earliest time at its node, the
# latest time to leave the depot, and then what it has used of each resource.
COST, DURATION, EARLIEST, LEAVING, USED = range(5)
PARENT, NODE, LEVEL, NEXT = range(4)  # its links. Only `list_trips` needs the last two
UNFINISHED = -1
_BEATEN = -1


class Network(NamedTuple):
    """Arcs with reduced costs. Those into a node are `first[node]` up to `first[node + 1]`."""

    first: Array
    tail: Array
    cost: Array
    level: Array
    top: int  # no trip's levels add up to more
    use: Array  # by arc and resource. With windows, the last resource is time
    limit: Array
    has_windows: bool
    opens: Array
    closes: Array
    wait_cost: float
    longest: float  # a trip's duration, with its waiting
    reloads: bool  # whether a trip shares its vehicle's limits with others
    remembers: Array  # by node and word: the bits that a visit keeps
    flips: Array  # and those that it flips
    customer_words: int
    penalties: Array  # by byte of the cuts' words, and that byte's value


class Labels(NamedTuple):
    """Room for labels, of which the first is the depot's."""

    values: Array
    bits: Array
    links: Array
    start: Array  # of each bucket, by level * nodes + node
    cheapest: Array  # by level and node: the least cost at this level or below


@inlined
def _penalty(penalties: Array, word: int, bits: int) -> float:
    total, byte = 0.0, word * WORD_BYTES
    while bits:
        total += penalties[byte, bits & 255]
        bits >>= 8
        byte += 1
    return total


@inlined
def _extend(net: Network, labels: Labels, old: int, arc: int, node: int, new: int) -> bool:
    """Write the label that follows `old` along an arc, and say whether it keeps the limits."""
    values, bits = labels.values, labels.bits
    for word in range(net.customer_words):
        if bits[old, word] & net.flips[node, word]:
            return False
    for resource in range(len(net.limit)):
        values[new, USED + resource] = values[old, USED + resource] + net.use[arc, resource]
        if values[new, USED + resource] > net.limit[resource]:
            return False
    cost = values[old, COST] + net.cost[arc]
    if net.has_windows:
        minutes = net.use[arc, len(net.limit) - 1]
        busy = values[old, DURATION] + minutes
        earliest = max(values[old, EARLIEST] + minutes, net.opens[node])
        leaving = min(values[old, LEAVING], net.closes[node] - busy)
        duration = max(busy, earliest - leaving)
        if earliest > net.closes[node] or duration > net.longest:
            return False
        cost += net.wait_cost * (duration - busy)
        values[new, DURATION], values[new, EARLIEST] = duration, earliest
        values[new, LEAVING] = leaving
    for word in range(bits.shape[1]):
        kept = bits[old, word] & net.remembers[node, word]
        bits[new, word] = kept ^ net.flips[node, word]
        cost += _penalty(net.penalties, word - net.customer_words, kept & net.flips[node, word])
    values[new, COST] = cost
    labels.links[new, PARENT], labels.links[new, NODE] = old, node
    return True


@inlined
def _handicap(net: Network, values: Array, one: int, other: int) -> float:
    """Return how much more waiting may cost after `one`; infinity if it cannot go as far."""
    for column in range(USED, values.shape[1]):
        if values[one, column] > values[other, column]:
            return np.inf
    if not net.has_windows:
        return 0.0
    longer = values[one, DURATION] - values[other, DURATION]
    sooner = values[other, LEAVING] - values[one, LEAVING]
    if values[one, EARLIEST] > values[other, EARLIEST]:
        return np.inf
    if net.longest < np.inf and max(longer, sooner) > 0:
        return np.inf
    return float(net.wait_cost * max(sooner - longer, 0.0))


@inlined
def _dominates(net: Network, labels: Labels, one: int, other: int) -> bool:
    bits = labels.bits
    for word in range(net.customer_words):
        if bits[one, word] & ~bits[other, word]:
            return False
    lead = labels.values[other, COST] - labels.values[one, COST]
    lead -= _handicap(net, labels.values, one, other)
    for word in range(net.customer_words, bits.shape[1]):
        if lead < 0:
            return False
        owed = bits[one, word] & ~bits[other, word]
        lead -= _penalty(net.penalties, word - net.customer_words, owed)
    return bool(lead >= 0)


@inlined
def _is_dominated(net: Network, labels: Labels, new: int, level: int, node: int) -> bool:
    cost, nodes = labels.values[new, COST], len(net.opens)
    while level >= 0 and labels.cheapest[level, node] <= cost:
        bucket = level * nodes + node
        for label in range(labels.start[bucket], labels.start[bucket + 1]):
            if labels.values[label, COST] > cost:
                break
            if _dominates(net, labels, label, new):
                return True
        level -= 1
    return False


@inlined
def _copy(labels: Labels, source: int, target: int) -> None:
    for column in range(labels.values.shape[1]):
        labels.values[target, column] = labels.values[source, column]
    for word in range(labels.bits.shape[1]):
        labels.bits[target, word] = labels.bits[source, word]
    labels.links[target, PARENT] = labels.links[source, PARENT]
    labels.links[target, NODE] = labels.links[source, NODE]


@inlined
def _insert(net: Network, labels: Labels, new: int, begin: int, end: int) -> int:
    """Put a label in the last bucket, drop those that it dominates, and return the new end."""
    place = end
    while place > begin and labels.values[place - 1, COST] >= labels.values[new, COST]:
        place -= 1
    kept = place
    for label in range(place, end):
        if not _dominates(net, labels, new, label):
            if kept < label:
                _copy(labels, label, kept)
            kept += 1
    for label in range(kept, place, -1):
        _copy(labels, label - 1, label)
    _copy(labels, new, place)
    return kept + 1


@kernel
def relax(net: Network, least: Array, second: Array, before: Array) -> None:
    """Find the least cost to each node within each level, of paths that never turn straight back.

    These are the q-routes of Christofides, Mingozzi and Toth (1981). `second` is the least cost
    from another node than `before`. Both tables come filled with infinity.
    """
    for level in range(net.top + 1):
        least[level, 0], before[level, 0] = 0.0, 0
        for node in range(1, len(net.opens)):
            best, next_best, best_tail = np.inf, np.inf, 0
            for arc in range(net.first[node], net.first[node + 1]):
                below, tail = level - net.level[arc], net.tail[arc]
                if below >= 0 and least[below, tail] + net.cost[arc] < next_best:
                    turns = before[below, tail] == node
                    cost = net.cost[arc] + (second[below, tail] if turns else least[below, tail])
                    if cost < best:
                        best, next_best, best_tail = cost, best, tail
                    elif cost < next_best:
                        next_best = cost
            least[level, node], second[level, node] = best, next_best
            before[level, node] = best_tail


@kernel
def grow(
    net: Network, labels: Labels, completion: Array, below: float, width: int, halt: Array
) -> int:
    """Make the labels that may lead to a cost `below`, and return their count or UNFINISHED.

    It goes as many levels as `labels.cheapest` has. A bucket keeps its `width` cheapest.
    """
    nodes, new, end = len(net.opens), len(labels.values) - 1, 1
    values, start, cheapest = labels.values, labels.start, labels.cheapest
    for level in range(len(cheapest)):
        start[level * nodes + 1], cheapest[level, 0] = end, 0.0
        for node in range(1, nodes):
            bucket, begin = level * nodes + node, end
            start[bucket + 1] = end
            cheapest[level, node] = cheapest[level - 1, node] if level else np.inf
            worth = below - completion[net.top - level, node]
            for arc in range(net.first[node], net.first[node + 1]):
                lower, tail = level - net.level[arc], net.tail[arc]
                if lower < 0 or cheapest[lower, tail] + net.cost[arc] >= worth:
                    continue
                for old in range(start[lower * nodes + tail], start[lower * nodes + tail + 1]):
                    if values[old, COST] + net.cost[arc] >= worth:
                        break
                    if not _extend(net, labels, old, arc, node, new) or values[new, COST] >= worth:
                        continue
                    if _is_dominated(net, labels, new, level, node):
                        continue
                    if end >= new or halt[0]:
                        return UNFINISHED
                    end = min(_insert(net, labels, new, begin, end), begin + width)
                    start[bucket + 1] = end
                    cheapest[level, node] = min(cheapest[level, node], values[new, COST])
                    if end == begin + width:
                        worth = values[end - 1, COST]
    return end


@inlined
def _joined_cost(net: Network, ahead: Labels, one: int, arc: int, back: Labels, two: int) -> float:
    """Return the reduced cost of a forward label, an arc and a backward label; or infinity."""
    for word in range(net.customer_words):
        if ahead.bits[one, word] & back.bits[two, word]:
            return np.inf
    ours, theirs = ahead.values, back.values
    for resource in range(len(net.limit)):
        used = ours[one, USED + resource] + net.use[arc, resource] + theirs[two, USED + resource]
        if used > net.limit[resource]:
            return np.inf
    cost = ours[one, COST] + net.cost[arc] + theirs[two, COST]
    if net.has_windows:
        minutes = net.use[arc, len(net.limit) - 1]
        busy = ours[one, DURATION] + minutes + theirs[two, DURATION]
        duration = max(busy, -theirs[two, LEAVING] - ours[one, LEAVING])
        is_late = ours[one, EARLIEST] + minutes + theirs[two, EARLIEST] > 0
        if is_late or duration > net.longest:
            return np.inf
        cost += net.wait_cost * (duration - busy)
    for word in range(net.customer_words, ahead.bits.shape[1]):
        both = ahead.bits[one, word] & back.bits[two, word]
        cost += _penalty(net.penalties, word - net.customer_words, both)
    return float(cost)


@inlined
def _partner(
    net: Network,
    ahead: Labels,
    one: int,
    arc: int,
    back: Labels,
    room: int,
    below: float,
    best: bool,
) -> tuple[float, int]:
    """Return the cost and the backward label of a trip `below`: the `best`, or any; else -1."""
    node, nodes, found = net.tail[arc], len(net.opens), -1
    spent, level = ahead.values[one, COST] + net.cost[arc], min(room, len(back.cheapest) - 1)
    level = level if node else min(level, 0)
    while level >= 0 and spent + back.cheapest[level, node] < below:
        for two in range(back.start[level * nodes + node], back.start[level * nodes + node + 1]):
            if spent + back.values[two, COST] >= below:
                break
            cost = _joined_cost(net, ahead, one, arc, back, two)
            if cost < below:
                if not best:
                    return cost, two
                below, found = cost, two
        level -= 1
    return below, found


@kernel
def join(
    mirror: Network,
    ahead: Labels,
    back: Labels,
    costs: Array,
    pairs: Array,
    best: bool,
    halt: Array,
) -> None:
    """Lower each arc's entry in `costs` to that of a trip through it, and note the two labels.

    With `best` it is the cheapest trip that has its middle there, and otherwise any trip.
    """
    nodes, last = len(mirror.opens), len(ahead.cheapest) - 1
    for node in range(nodes):
        for arc in range(mirror.first[node], mirror.first[node + 1]):
            head, step = mirror.tail[arc], mirror.level[arc]
            lowest = max(last - step + 1, 0) if best and head else 0
            for level in range(min(last, mirror.top - step), lowest - 1, -1):
                room, bucket = mirror.top - level - step, level * nodes + node
                rest = mirror.cost[arc] + back.cheapest[min(room, len(back.cheapest) - 1), head]
                for one in range(ahead.start[bucket], ahead.start[bucket + 1]):
                    is_settled = not best and pairs[arc, 0] >= 0
                    if ahead.values[one, COST] + rest >= costs[arc] or is_settled or halt[0]:
                        break
                    cost, two = _partner(mirror, ahead, one, arc, back, room, costs[arc], best)
                    if two >= 0:
                        costs[arc], pairs[arc, 0], pairs[arc, 1] = cost, one, two


@inlined
def _survives(net: Network, paths: Labels, costs: Array, table: Array, new: int) -> bool:
    """Compare a path with those through the same customers to the same node, and file it.

    Only a path that is plainly cheaper beats another. Were ties broken, two branches of the tree
    could each drop their own plan for the other's.
    """
    links, key = paths.links, np.int64(paths.links[new, NODE])
    for word in range(net.customer_words):
        key = (key * 1_000_003 + paths.bits[new, word] % 2_147_483_629) % 2_147_483_647
    slot = key % len(table)
    old = table[slot]
    while old > 0:
        is_rival = links[old, NODE] == links[new, NODE] and links[old, LEVEL] != _BEATEN
        for word in range(net.customer_words):
            is_rival = is_rival and paths.bits[old, word] == paths.bits[new, word]
        if is_rival:
            cheaper, dearer = (old, new) if costs[old] < costs[new] else (new, old)
            cost = costs[cheaper]
            if links[new, NODE] or net.reloads:
                cost += _handicap(net, paths.values, cheaper, dearer)
            if cost < costs[dearer] * (1 - 1e-11):
                if dearer == new:
                    return False
                links[old, LEVEL] = _BEATEN
        old = links[old, NEXT]
    links[new, NEXT], table[slot] = table[slot], new
    return True


@kernel
def list_trips(
    net: Network,
    arc_costs: Array,
    back: Labels,
    paths: Labels,
    costs: Array,
    table: Array,
    below: float,
    halt: Array,
) -> int:
    """Make every path that begins a trip `below`, and return their count or UNFINISHED.

    `net` has the mirror's arcs but the forward hours, and remembers every customer. `costs` gets
    the true cost of each path. The trips are those that end at node 0 with a level above 0.
    """
    links, values, old, end = paths.links, paths.values, 0, 1
    while old < end:
        node, level = links[old, NODE], links[old, LEVEL]
        is_open = old == 0 or (node > 0 and level != _BEATEN)
        for arc in range(net.first[node], net.first[node + 1] if is_open else 0):
            room = net.top - level - net.level[arc]
            if _partner(net, paths, old, arc, back, room, below, False)[1] < 0:
                continue
            if end == len(values) or halt[0]:
                return UNFINISHED
            if _extend(net, paths, old, arc, net.tail[arc], end):
                links[end, LEVEL], costs[end] = net.top - room, costs[old] + arc_costs[arc]
                if net.has_windows:
                    busy = values[old, DURATION] + net.use[arc, len(net.limit) - 1]
                    costs[end] += net.wait_cost * (values[end, DURATION] - busy)
                end += _survives(net, paths, costs, table, end)
        old += 1
    return end


@kernel
def reduce_costs(
    stops: Array, places: Array, duals: Array, cuts: tuple[Array, Array, Array], costs: Array
) -> None:
    """Take the duals of its visits, edges and subset-row cuts off the cost of each listed trip.

    `places` has each trip's first visit, first edge, node count and first order.
    """
    remembers, flips, penalties = cuts
    for trip in range(len(stops)):
        visits, edges, nodes = places[trip, 0], places[trip, 1], places[trip, 2]
        length, cost = 0, costs[trip] - duals[visits]
        while length < stops.shape[1] and stops[trip, length]:
            node = stops[trip, length]
            cost -= duals[visits + node]
            if length:
                before = stops[trip, length - 1]
                cost -= duals[edges + min(before, node) * nodes + max(before, node)]
            length += 1
        for word in range(flips.shape[1]):
            odd = 0
            for stop in range(length):
                order = places[trip, 3] + stops[trip, stop] - 1
                odd &= remembers[order, word]
                cost += _penalty(penalties, word, odd & flips[order, word])
                odd ^= flips[order, word]
        costs[trip] = cost
