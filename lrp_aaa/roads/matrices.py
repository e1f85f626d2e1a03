"""Give an instance the driving kilometres and minutes between its sites."""

from collections.abc import Callable
from itertools import permutations
from pathlib import Path, PurePath
from typing import Any

import numpy as np
from numpy.typing import NDArray

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.network import NEW_SITE, shared_rows
from lrp_aaa.problem.instance import Floats, Instance
from lrp_aaa.problem.limits import require_matrix_size
from lrp_aaa.roads.cache import prepared_map
from lrp_aaa.roads.engine import Engine
from lrp_aaa.roads.landmarks import keep_landmarks
from lrp_aaa.roads.preparation import PROFILE
from lrp_aaa.roads.progress import Progress
from lrp_aaa.roads.router import Router
from lrp_aaa.roads.server import GivenAddress, Server
from lrp_aaa.roads.sites import Sites, on_motorways, separate_leg, survey_sites

CREDIT = "Roads © OpenStreetMap contributors"


def with_roads(
    instance: Instance,
    *,
    osm: str | PurePath | None = None,
    osrm: str | None = None,
    speed: float | None = None,
    progress: Callable[[str], None] | None = None,
) -> Instance:
    """Return the instance on real roads, with notes and warnings added to its own.

    Args:
        instance: A problem with latitudes and longitudes. Its own speed is ignored.
        osm: An OpenStreetMap file.
        osrm: The address of an OSRM server, instead.
        speed: Kilometres an hour, to use in place of OSRM's times.
        progress: Is given a sentence now and then during long work.
    """
    if (osm is None) == (osrm is None):
        raise InputError("give either --osm or --osrm, not both")
    flag = "--osrm" if osm is None else "--osm"
    (sites, rows), reporter = _sites(instance, flag), Progress(progress)
    require_matrix_size(instance.n_customers, instance.n_depots, instance.n_new_sites)
    router, origin = _open(osm, osrm, sites.positions, reporter)
    with router:
        cut_off, warnings = survey_sites(sites, router)
        kilometres, minutes = _matrices(router, sites.positions, cut_off, reporter)
        if isinstance(router, Server):  # whose profile is not ours
            warnings += [*on_motorways(sites, router), *router.doubts()]
    plants = kilometres[len(kilometres) - len(instance.plants) :, rows[: instance.n_depots]]
    return instance.replace(
        distances=shared_rows(kilometres, rows),
        plant_distances=plants if instance.plants else None,
        detour=None,
        times=shared_rows(minutes, rows) if speed is None else None,
        speed=speed,
        roads=origin | {"credit": CREDIT},
        units={**instance.units, "distance": "km"},
        notes=(*instance.notes, *_notes(router, kilometres, speed)),
        warnings=(*instance.warnings, *_replaced_tables(instance, flag), *warnings),
    )


def _sites(instance: Instance, flag: str) -> tuple[Sites, NDArray[np.intp]]:
    """Return the places to ask about, plants last, and the place of each depot and customer.

    A new site shares its customer's place, and so do the sizes of a site at one position.
    """
    if instance.positions is None or any(plant.position is None for plant in instance.plants):
        raise InputError(f"{flag} needs the latitude and longitude of every site")
    if instance.metric != "great_circle":
        advice = "if x is the longitude and y the latitude, give --metric great_circle"
        raise InputError(f"{flag} needs latitudes and longitudes, not points in a plane; {advice}")
    names = [
        f"customer {depot.removeprefix(NEW_SITE)}"
        if instance.is_new_site(depot)
        else f"depot {instance.site_of(depot)}"
        for depot in instance.depot_ids
    ]
    names += [f"customer {customer}" for customer in instance.customer_ids]
    own = list(zip(names, map(tuple, instance.positions.tolist()), strict=True))
    plants = [(f"plant {plant.id}", plant.position) for plant in instance.plants]
    places = {place: row for row, place in enumerate(dict.fromkeys([*own, *plants]))}
    sites = Sites(np.array([position for _, position in places]), [name for name, _ in places])
    return sites, np.array([places[place] for place in own])


def _open(
    osm: str | PurePath | None, osrm: str | None, sites: Floats, progress: Progress
) -> tuple[Router, dict[str, Any]]:
    """Return a router, and what an instance keeps in order to find the same roads again."""
    if osm is None:
        address = GivenAddress.of(str(osrm))
        return Server(address, sites), {"server": address}
    source = Path(osm).expanduser()
    prepared, digest = prepared_map(source, progress)
    keep_landmarks(source, digest, progress)
    origin = {"map": source.name, "sha256": digest, "profile": PROFILE}
    return Engine(source.name, prepared, sites), origin


def _matrices(
    router: Router, sites: Floats, cut_off: list[int], progress: Progress
) -> tuple[Floats, Floats]:
    kilometres, minutes = (np.empty((len(sites), len(sites))) for _ in range(2))
    done = 0
    while done < len(sites):
        progress.remind(f"Finding the roads between the sites: {done / len(sites):.0%}")
        rows = slice(done, done + router.block)
        metres, seconds = router.table(sites[rows], sites)
        kilometres[rows], minutes[rows] = metres / 1000, seconds / 60
        done = rows.stop
    for matrix in kilometres, minutes:
        matrix[cut_off] = matrix[:, cut_off] = np.inf
        np.fill_diagonal(matrix, 0)
    for pair in permutations(cut_off, 2):
        progress.remind("Finding the roads between the sites that are cut off")
        if leg := separate_leg(router, sites[list(pair)]):
            kilometres[pair], minutes[pair] = leg.metres / 1000, leg.seconds / 60
    return kilometres, minutes


def _replaced_tables(instance: Instance, flag: str) -> list[str]:
    warnings = []
    if instance.distances is not None:
        warnings.append(
            f"the table of distances is not used, since {flag} gives them; "
            "costs and limits by distance now count kilometres"
        )
    if instance.times is not None:
        warnings.append(f"the table of times is not used, since {flag} gives them")
    return warnings


def _notes(router: Router, kilometres: Floats, speed: float | None) -> list[str]:
    notes = [f"driving kilometres{'' if speed else ' and minutes'} are from {router.name}"]
    if speed:
        notes.append(f"  times are those kilometres at --speed {speed:g}, not OSRM's own")
    if missing := int(np.isinf(kilometres).sum()):
        pairs = kilometres.size - len(kilometres)
        notes.append(f"  {missing:,} of the {pairs:,} ways between two sites have no route")
    return [*notes, f"  {CREDIT}"]
