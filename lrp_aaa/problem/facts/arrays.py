"""Turn what a caller gives for each site into read-only arrays and ids, or refuse it."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence, Sized
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field, amount
from lrp_aaa.problem.limits import MAX_NUMBER
from lrp_aaa.problem.words import counted, listed

Floats = NDArray[np.float64]
IdLists = tuple[tuple[str, ...] | None, ...]


def floats(name: str, values: ArrayLike, dimensions: Sequence[int] = (0, 1, 2)) -> Floats:
    """Return an array that cannot be changed.

    A narrower float is taken as the decimal that it prints as, so that 0.1 stays 0.1.
    """
    try:
        given = np.asarray(values)
        if given.dtype.kind == "f" and given.itemsize < 8 and name not in ("distances", "times"):
            given = given.astype(str)
        array = np.array(given, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(f"{name} must hold numbers only: {error}") from None
    if array.ndim not in dimensions:
        raise InputError(f"{name} must be a {'list' if 1 in dimensions else 'table'} of numbers")
    array.flags.writeable = False
    return array


def table(name: str, values: ArrayLike | None) -> Floats | None:
    """Return an array of two dimensions, if one is given. Instances share what none can change."""
    if isinstance(values, np.ndarray) and _is_frozen_table(values):
        return values
    return None if values is None else floats(name, values, [2])


def _is_frozen_table(array: NDArray[Any]) -> bool:
    fixed = array.flags.owndata and not array.flags.writeable
    return fixed and array.flags.c_contiguous and array.dtype == np.float64 and array.ndim == 2


def per_site(field: Field, values: ArrayLike | None, ids: Sequence[str]) -> Floats:
    """Return a field's value at each site, given one for all or one for each."""
    name = str(field.argument)
    array = floats(name, field.default if values is None else values)
    if array.shape not in ((), (len(ids),)):
        raise InputError(f"{name} has {array.size} values for {len(ids)} {field.owner}s")
    array = floats(name, np.broadcast_to(array, len(ids)))
    for site in np.flatnonzero(doubtful(field, array)).tolist():
        field.validated(array[site], f" of {field.owner} {ids[site]}")
    return array


def doubtful(field: Field, values: Floats) -> NDArray[np.bool_]:
    """Say which of many values `field.validated` would refuse."""
    most = np.inf if field.unlimited or field.default == np.inf else MAX_NUMBER
    fine = (values > 0 if field.positive else values >= 0) & (values <= most)
    return ~(fine & (values == np.floor(values)) if field.unit == "count" else fine)


def per_site_and_load(field: Field, values: Any, ids: Sequence[str], loads: int) -> Floats:
    """Return a row for each site and a column for each load. A lone amount is of the first load."""
    name, rest = str(field.argument), [field.default] * (loads - 1)
    if isinstance(values, list | tuple):
        values = [[row, *rest] if np.isscalar(row) else row for row in values]
        for site, row in zip(ids, values, strict=False):
            if np.size(row) != loads:
                raise InputError(
                    f"the {field.label} of {field.owner} {site} must have one amount for each of "
                    f"the demands' {counted(loads, 'load')}, not {np.size(row)}"
                )
    array = floats(name, field.default if values is None else values)
    columns = list(array.T) if array.ndim == 2 else [array, *rest]
    if len(columns) != loads:
        raise InputError(f"{name} has {len(columns)} columns for {counted(loads, 'load')}")
    return floats(name, np.column_stack([per_site(field, column, ids) for column in columns]))


def id_lists(
    field: Field, values: Any, ids: Sequence[str], choose: Callable[[str, Any], tuple[str, ...]]
) -> IdLists:
    """Return the ids that each site lists, as `choose` finds them; None stands for any."""
    if values is None:
        return (None,) * len(ids)
    if isinstance(values, str) or not isinstance(values, Sized) or len(values) != len(ids):
        raise InputError(
            f"{field.argument} must have a list of ids, or None, for each of the "
            f"{counted(len(ids), field.owner)}"
        )
    return tuple(
        None if own is None else choose(f"let {field.owner} {site} use", own)
        for site, own in zip(ids, cast(Iterable[Any], values), strict=True)
    )


def access(lists: IdLists, known: Sequence[str]) -> NDArray[np.bool_]:
    """Say for each site (a row) and each known id whether the site's list allows it."""
    if set(lists) == {None}:  # a view, since new sites make the table large
        return np.broadcast_to(np.True_, (len(lists), len(known)))
    rows = {own: np.isin(known, known if own is None else own) for own in set(lists)}
    allowed = np.array([rows[own] for own in lists])
    allowed.flags.writeable = False
    return allowed


def ids_of(kind: str, given: Iterable[object] | None, count: int) -> tuple[str, ...]:
    """Return `count` different ids; by default the numbers from 1."""
    ids = tuple(map(str, range(1, count + 1) if given is None else given))
    if len(ids) != count:
        raise InputError(f"there are {len(ids)} {kind} ids for {count} {kind}s")
    if len(set(ids)) < count:
        repeated, times = Counter(ids).most_common(1)[0]
        raise InputError(f"the {kind} id {repeated} is used {times} times")
    return ids


def chosen(
    verb: str, given: Any, ids: tuple[str, ...], noun: str, places: Mapping[str, Any]
) -> tuple[str, ...]:
    """Return the names that some names or a boolean mask pick, in the order of their `places`."""
    items = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if items and all(isinstance(item, bool | np.bool_) for item in items):
        if len(items) != len(ids):
            raise InputError(
                f"the mask of {noun}s to {verb} has {len(items)} values for {len(ids)}"
            )
        return tuple(name for name, is_picked in zip(ids, items, strict=True) if is_picked)
    wanted = set(map(str, items))
    if unknown := sorted(name for name in wanted if name not in places):
        raise InputError(f"cannot {verb} {noun} {unknown[0]}: the {noun}s are {listed(ids)}")
    return tuple(sorted(wanted, key=places.__getitem__))


def require_positions(kind: str, points: Floats | None, ids: Sequence[str], metric: str) -> None:
    """Refuse positions of the wrong shape, or off the map."""
    if points is None:
        return
    if points.shape != (len(ids), 2):
        raise InputError(f"{kind}_positions must have {len(ids)} rows of two numbers")
    geographic = metric == "great_circle"
    axes = ("longitude", "latitude") if geographic else ("x", "y")
    bounds = (180, 90) if geographic else (MAX_NUMBER, MAX_NUMBER)
    for site, axis in np.argwhere(~(np.abs(points) <= bounds))[:1]:
        value = points[site, axis]
        raise InputError(f"{kind} {ids[site]} has the impossible {axes[axis]} {value:g}")


def require_matrix(what: str, matrix: Floats | None, sites: Sequence[str]) -> None:
    """Refuse a matrix that lacks an amount for some pair. Infinity stands for no road."""
    if matrix is None:
        return
    if matrix.shape != (len(sites), len(sites)):
        raise InputError(f"{what}s must have {len(sites)} rows and columns, depots first")
    for origin, row in zip(sites, matrix, strict=True):
        for target in np.flatnonzero(~((row >= 0) & ((row <= MAX_NUMBER) | (row == np.inf))))[:1]:
            amount(f"{what} from {origin} to {sites[target]}", row[target])
