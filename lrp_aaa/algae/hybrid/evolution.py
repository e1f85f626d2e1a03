"""Reproduction and adaptation: which colonies are born again, and where."""

from lrp_aaa.algae.hybrid.colonies import Colonies
from lrp_aaa.algae.hybrid.construction.packing import packed_cells
from lrp_aaa.algae.hybrid.depots.selection import DepotSelector
from lrp_aaa.algae.hybrid.params import HybridParams
from lrp_aaa.algae.streams import Stream, draw

LAST_BIRTH = 0.4  # youths for each colony awake; with less budget left, none could grow up
COPY_FACTOR = 15  # a population of nothing but copies would have so many times more offspring
RESETTLING = 0.5  # of the first friction, since most of the parent's routes still fit


def reproduce(colonies: Colonies, copies: float, params: HybridParams, rng: Stream) -> None:
    """Grow the weakest colony again at a strong one's depots, whose routes it will take over.

    Copies have nothing to give each other, so the more there are, the more offspring are born.
    """
    if not colonies.state["feasible"].any():
        return  # these depots may be the very cause, so the places are left to adaptation
    share = params.reproduction * (1 + COPY_FACTOR * copies)
    for _ in range(_births(colonies, share, rng)):
        if mature := colonies.mature():
            depot_set = colonies.state["used"][_strong_colony(colonies, rng)]
            cells = colonies.state["cells"][mature[0]]
            colonies.restart(mature[0], depot_set, cells, params.first_friction)


def adapt(colonies: Colonies, selector: DepotSelector, params: HybridParams, rng: Stream) -> None:
    """Restart the most starved of the weaker half from a strong one, at depots not yet tried."""
    state = colonies.state
    for _ in range(_births(colonies, params.adaptation, rng)):
        if mature := colonies.mature():
            parent = _strong_colony(colonies, rng)
            depot_set = selector.near(state["used"][parent], accept_any=not state["feasible"].any())
            if depot_set is not None:
                starved = max(
                    mature[: (len(mature) + 1) // 2], key=lambda c: state["starvation"][c]
                )
                friction = RESETTLING * params.first_friction
                colonies.restart(starved, depot_set, state["cells"][parent], friction)


def repack(colonies: Colonies, params: HybridParams, rng: Stream) -> None:
    """While no plan is feasible, restart the weakest colony from a packing, if one is found."""
    state = colonies.state
    if not state["feasible"].any():
        depot_set = state["depot_sets"][_strong_colony(colonies, rng)]
        cells = packed_cells(colonies.problem, depot_set, int(colonies.pace["moves"]) * 4, rng)
        if cells is not None:
            colonies.restart(colonies.awake[-1], depot_set, cells, params.first_friction)


def _births(colonies: Colonies, share: float, rng: Stream) -> int:
    """Draw as many births as will, on average, take `share` of the moves."""
    pace = colonies.pace
    if pace["youths_left"] < LAST_BIRTH * pace["awake"] and colonies.state["feasible"].any():
        return 0
    return min(int(share * pace["moves"] / pace["youth"] + draw(rng)), int(pace["awake"]))


def _strong_colony(colonies: Colonies, rng: Stream) -> int:
    """Draw from the fitter half, and mostly from its top."""
    return int(colonies.awake[int(draw(rng) * draw(rng) * len(colonies.awake) / 2)])
