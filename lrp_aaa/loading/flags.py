"""Apply the flags that describe an instance.

A flag that overrides a value of the files' gets a note. One that cannot apply gets a warning.
"""

from collections.abc import Iterator
from dataclasses import replace
from math import inf
from typing import Any, get_args

from lrp_aaa.formats.ids import OwnIds
from lrp_aaa.formats.reading import OPTIONS, Reading, ReadOptions
from lrp_aaa.problem.errors import InputError
from lrp_aaa.problem.facts.fields import Field, amount
from lrp_aaa.problem.facts.records import FLAGGED
from lrp_aaa.problem.instance import Instance, Metric
from lrp_aaa.problem.words import counted

_LARGEST_DETOUR = 3  # above which it is more likely a percentage


def with_placeholder_speed(options: ReadOptions) -> ReadOptions:
    """Give some speed until the roads are asked, since hours need travel times."""
    if not options.uses_roads:
        return options
    return replace(options, facts={"speed": 60.0, **options.facts})


def with_statuses(instance: Instance, options: ReadOptions) -> ReadOptions:
    """Let `--open` and `--close` add to the depots' own statuses, and overrule them."""
    given = {name: options.facts.get(name, ()) for name in ("must_open", "closed")}
    _spell_depots_as(instance, given)
    flagged = instance.replace(**given)
    sites = set(map(instance.site_of, (*flagged.must_open, *flagged.closed)))
    if not sites:
        return options
    named = {
        name: [one for one in getattr(instance, name) if instance.site_of(one) not in sites]
        + list(getattr(flagged, name))
        for name in given
    }
    return replace(options, facts={**options.facts, **named})


def with_flags(instance: Instance, options: ReadOptions) -> Reading:
    """Return the instance as the flags change it, with what there is to say about them."""
    if options.by_day and not instance.days:
        raise InputError("--by-day needs orders that have a date or the name of a day")
    changes = with_placeholder_speed(options).arguments()
    _spell_depots_as(instance, changes)
    warnings = [
        f"{option.flag.name} is for tables, and does not apply here"
        for name, option in OPTIONS.items()
        if option.topic == "tables" and instance.source_format != "tables"
        if getattr(options, name) not in (None, {})
    ]
    if not options.uses_roads:
        warnings += _drop_what_a_table_settles(instance, changes)
    elif instance.times is not None:
        del changes["speed"]  # the table serves until the roads are asked
    warnings += _check_detour(instance, changes, options.uses_roads)
    warnings += _degrees_as_lengths(instance, changes.get("metric"))
    notes = []
    if options.demand_factor is not None:
        factor = amount("demand factor", options.demand_factor)
        if (orders := instance.orders) is None:
            changes["demands"] = instance.loads * factor
        else:
            changes["orders"] = orders.changed(demands=orders.values["demands"] * factor)
        others = "; the pickups stay as they are" * instance.uses("pickup")
        notes.append(f"every demand is multiplied by {factor:.12g}{others}")
    changed = instance.replace(**changes) if changes else instance
    if changed.detour != 1 == instance.detour:
        notes.append(f"straight lines are multiplied by {changed.detour:.12g} (--detour)")
    if changed.n_new_sites:
        sites = counted(changed.n_new_sites, "new site")
        notes.append(f"{sites} may open, one at each customer (--new-site-cost)")
    if "speed" in changes and instance.times is None and not options.uses_roads:
        own = all(kind.speed for kind in instance.vehicle_types)
        warnings += ["--speed does not apply, since each vehicle type has its own speed"] * own
    for keyword in options.facts:
        notes += _override(FLAGGED[keyword], instance, changed)
    return Reading(changed, tuple(notes), tuple(warnings))


def _spell_depots_as(instance: Instance, changes: dict[str, Any]) -> None:
    depots = OwnIds(instance.depots_named)
    for name in "must_open", "closed":
        if isinstance(given := changes.get(name), list | tuple):
            changes[name] = [depots.find(one) if isinstance(one, str) else one for one in given]


def _drop_what_a_table_settles(instance: Instance, changes: dict[str, Any]) -> Iterator[str]:
    """Take out, once they are found valid, a metric beside distances and a speed beside times."""
    metric = changes.get("metric")
    if instance.distances is not None and metric in get_args(Metric):
        yield f"--metric {metric} changes no distance, since the input lists the distances"
        if metric != "great_circle":  # which still says that the positions are on the globe
            del changes["metric"]
    if instance.times is not None and changes.get("speed") is not None:
        FLAGGED["speed"].validated(changes["speed"])
        yield "--speed does not apply, since the input lists the travel times"
        changes["speed"] = None


def _check_detour(instance: Instance, changes: dict[str, Any], on_roads: bool) -> Iterator[str]:
    """Take out a detour factor where there are no straight lines, and doubt a large one."""
    factor = FLAGGED["detour"].validated(changes.get("detour", 1))
    if factor != 1 and (on_roads or instance.distances is not None):
        del changes["detour"]
        source = "roads give" if on_roads else "input lists"
        yield f"--detour does not apply, since the {source} the distances"
    elif factor > _LARGEST_DETOUR:
        yield f"--detour makes every way {factor:g} times its straight line; for 30% more, give 1.3"


def _degrees_as_lengths(instance: Instance, metric: str | None) -> Iterator[str]:
    if instance.metric != "great_circle" or metric not in set(get_args(Metric)) - {"great_circle"}:
        return
    if metric != "euclidean":
        raise InputError(
            f"--metric {metric} would round degrees, since the positions are latitudes and "
            "longitudes; leave it out for kilometres"
        )
    yield "--metric euclidean measures latitudes and longitudes in degrees, not in kilometres"


def _override(field: Field, before: Instance, after: Instance) -> Iterator[str]:
    """Note the values that a flag replaced, unless they only stood for no value."""
    old, new = _values(field, before), _values(field, after)
    unset = {None, (), inf, *([] if field.textbook else [field.default])}
    replaced = sorted(old - new - unset)
    if replaced and (value := next(iter(new))) is not None:
        spelt = list(map(_text, replaced))
        was = " and ".join(spelt) if len(spelt) < 3 else f"{spelt[0]} to {spelt[-1]}"
        yield f"the {field.label} is {_text(value)} instead of {was}"


def _values(field: Field, instance: Instance) -> set[Any]:
    if field.owner == "problem":
        return {getattr(instance, field.name)}
    if field.owner != "vehicle":
        return set(getattr(instance, str(field.argument)).tolist())
    if field.name == "capacity":  # the flag is for the first load
        return {kind.capacities[0] for kind in instance.vehicle_types}
    return {getattr(kind, field.name) for kind in instance.vehicle_types}


def _text(value: str | float | tuple[str, ...]) -> str:
    if isinstance(value, tuple):
        return ", ".join(value)
    return value if isinstance(value, str) else f"{value:.12g}"
