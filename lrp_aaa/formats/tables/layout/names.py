"""What the name of a file or a sheet says that it holds."""

import re

from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.naming import DECLARED, rank
from lrp_aaa.formats.tables.sheet import Cell, text_of
from lrp_aaa.formats.tables.vocabulary import word_set, words

_SPARE = word_set("""
    bk bak bkp bkup backup old older copy previous prev orig original archive archived unused
    copia antigo antiga antigos anterior viejo antiguo respaldo copie ancien anciens sauvegarde""")
_FILLER = word_set("data dados datos donnees list lista liste table tabela tabla input info all")
_FIELDS = (*DECLARED["customers"], "capacity", "opening_cost", "handling_cost", "x", "y")


def role_by_name(title: str) -> str | None:
    """Return the role that a file's or a sheet's name speaks of, if any."""
    said = set(words(title))
    if said & known.DISTANCE and not said & known.TIME:
        return "distances"
    if said & known.VEHICLE:
        return "vehicles"
    if said & known.TIME:
        return None if said & known.WINDOW or field_by_name(title) else "times"
    return role_of(title)


def role_of(name: Cell) -> str | None:
    """Return which sites a name or a cell speaks of, if one kind."""
    said = set(words(re.sub("[0-9]+", " ", text_of(name))))
    customers = bool(said & known.CUSTOMER) or said in ({"c"}, {"demand"}, {"demanda"})
    depots = bool(said & known.DEPOT) or said == {"d"}
    return None if customers == depots else "customers" if customers else "depots"


def field_by_name(title: str) -> str | None:
    """Return the field that a name such as DepotCapacities speaks of, if any."""
    name = bare_name(title)
    if set(words(name)) <= known.DURATION:  # of drives, and not of stops
        return None
    spellings = (name, name.removesuffix("s"))
    return next((f for f in _FIELDS for one in spellings if rank(one, f) is not None), None)


def bare_name(title: str) -> str:
    """Return a name without words such as "data"."""
    return " ".join(word for word in words(title) if word not in _FILLER)


def speaks_of_sites(title: str) -> bool:
    """Say whether a name is one such as nodes, coordinates or time windows."""
    said = set(words(title))
    places = any(rank(word.removesuffix("s"), "position") is not None for word in said)
    return places or bool(said & (known.SITE | known.WINDOW | {"coordenadas", "coordonnees"}))


def is_of_plants(title: str) -> bool:
    """Say whether a name is one such as plants or factories, with no other word for depots."""
    said = set(words(title))
    return bool(said & known.PLANT) and not said & known.DEPOT - known.PLANT


def is_spare(title: str) -> bool:
    """Say whether a name is that of a spare copy, such as customers_bk."""
    return bool(_SPARE.intersection(words(re.sub("[0-9]+", " ", title))))
