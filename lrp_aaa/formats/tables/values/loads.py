"""Match the customers' loads to the vehicles' and the depots' capacities, by unit or by name."""

import math
import re
from dataclasses import dataclass

from lrp_aaa.formats.tables.columns.naming import DECLARED, is_bare_load, mentions
from lrp_aaa.formats.tables.columns.table import Table
from lrp_aaa.formats.tables.units import Measure, converted, period_of
from lrp_aaa.formats.tables.vocabulary import ID, LOAD_UNITS, MEASURES, OUTWARD, UNITS, words
from lrp_aaa.problem.facts.fields import Field
from lrp_aaa.problem.words import listed

_BARE, _NAMED = 2, 3  # the ranks of "kg" and of "demand frozen", after the declared ones
BESIDE_DEMAND = [n for n, f in DECLARED["customers"].items() if f.is_per_load and n != "demand"]
_COUNTED = ("pallets", "units", "boxes", "parcels")


@dataclass(frozen=True)
class Load:
    """The customers' column that sets a load's unit, and the vehicles' that limits it, if any."""

    key: str
    measure: Measure
    capacity: str | None


class Loads:
    """The loads of a problem, in the order of the customers' columns.

    Attributes:
        lead: The field that the loads are found by: the demand, unless there are only pickups.
    """

    def __init__(self, customers: Table, depots: Table, vehicles: Table | None) -> None:
        self.customers, self.vehicles = customers, vehicles
        self.all: list[Load] = []
        self.lead, self._free = _leading(customers)
        self._take_sum()
        pairs = self._matched(vehicles) if vehicles else {self._single(depots): None}
        chosen = customers.header.is_chosen(self.lead)
        for demand in pairs if chosen else sorted(pairs):
            self._add(self.lead, demand, pairs[demand])
        self._place_others()

    @property
    def names(self) -> tuple[str, ...]:
        """Each load's unit or name; none for a single load that has neither."""
        measures = [self._as_written(load) for load in self.all]
        if len(measures) == 1:
            return tuple(filter(None, [measures[0].unit or measures[0].kind]))
        names = [measure.unit or measure.kind or measure.name for measure in measures]
        if all(names) and len(set(names)) == len(names):
            return tuple(names)
        return tuple(self.customers.name(load.key) for load in self.all)

    def capacities(self, vehicles: Table) -> list[tuple[float, ...]]:
        """Return each vehicle's capacity for each load, in the unit of the demands."""
        columns = [
            self.in_unit_of(load, vehicles, load.capacity)
            if load.capacity
            else [math.inf] * len(vehicles.rows)
            for load in self.all
        ]
        return list(zip(*columns, strict=True))

    def named_by(self, table: Table, field: str) -> int:
        """Return the load that a depots' column counts: the one that it names, or the first."""
        wanted = table.measure(table.columns[field])
        for place, load in enumerate(self.all):
            if _agree(load.measure, wanted):
                return place
        first = self.all[0].measure
        if first.kind and wanted.kind:
            for column in self._free:
                if _agree(self.customers.measure(column), wanted):
                    self._add(self.lead, column, None)
                    self._place_others()
                    return len(self.all) - 1
        # "Per unit" is of whatever the demands count.
        vague = field != "capacity" and wanted.unit == "units"
        is_guessed = field == "capacity" and table.header.ranks(field).get(table.columns[field])
        differs = first.contradicts(wanted) or (is_guessed and first.kind and wanted.kind)
        if field != "capacity" and first.kind and wanted.kind and not vague:
            raise table.error(
                field,
                f"{table.title(field)} is a rate for {wanted.unit or wanted.kind}, but the demand "
                f"is in {first.unit or first.kind}; give the customers a column of that too, or "
                f"go without with {table.header.option(field)}",
            )
        if differs and not vague and not table.header.is_chosen(field):
            raise _mismatch(first, table, field)
        if first.contradicts(wanted) and not vague:
            _warn_of_mismatch(first, table, field)
        return 0

    def in_unit_of(self, load: Load, table: Table, field: str, *, per: bool = False) -> list[float]:
        """Return a column of amounts, or of costs `per` amount, in a load's unit."""
        own = table.measure(table.columns[field])
        factor = load.measure.factor(own) if per else own.factor(load.measure)
        if factor != 1:
            table.notes.append(f"{table.title(field)} is converted to {load.measure.unit}")
        return [converted(value, factor) for value in table.numbers(field)]

    def require_same_unit(self, load: Load, table: Table, field: str) -> None:
        """Refuse a column in another unit than its load's, unless the user has chosen it."""
        own = table.measure(table.columns[field])
        if own.factor(load.measure) != 1 and not table.header.is_chosen(field):
            raise _mismatch(load.measure, table, field)

    def warn_of_others(self) -> None:
        """Warn of each column that looks like a load and is not used."""
        table = self.customers
        others = [column for column in self._free if table.has_numbers(column)]
        if others:
            table.explained.update(others)
            names = ", ".join(map(table.header.title, others[:4]))
            how = "" if self.vehicles else ", and leave out --vehicle-capacity"
            table.warnings.append(
                f"the load is {table.title(self.lead)}, and not {names}; choose with "
                f"{table.header.option(self.lead, others[0])}, or to count several, give each a "
                f"capacity in a table of vehicles{how}"
            )

    def _take_sum(self) -> None:
        """Add up chosen columns of one kind, where there is only one capacity to count them."""
        table, chosen = self.customers, self.customers.header.chosen(self.lead) or []
        limits = _candidates(self.vehicles, "capacity") if self.vehicles else {}
        is_alike = len({table.measure(column).kind for column in chosen} - {""}) < 2
        if is_alike and len(limits) < 2 and len(set(map(table.header.name, chosen))) > 1:
            for at, column in enumerate(chosen[1:], start=1):
                table.columns[f"{self.lead} +{at}"] = column
                del self._free[column]

    def _as_written(self, load: Load) -> Measure:
        """Return a load's measure with the header's own word for what is counted, as "crates"."""
        measure, header = load.measure, self.customers.unit(load.key)
        own = [word for word in words(header) if UNITS.get(word) == measure.unit]
        return measure._replace(unit=own[0]) if own and measure.unit in _COUNTED else measure

    def _add(self, field: str, column: int, capacity: int | None) -> None:
        self.customers.columns[key := load_key(field, len(self.all))] = column
        self._free.pop(column, None)
        limit = None
        if self.vehicles and capacity is not None:
            self.vehicles.columns[limit := load_key("capacity", len(self.all))] = capacity
        self.all.append(Load(key, self.customers.measure(column), limit))

    def _place_others(self) -> None:
        """Give each column of pickups and the like to the load that it counts."""
        table, header = self.customers, self.customers.header
        for field in [name for name in BESIDE_DEMAND if name != self.lead and header.reads(name)]:
            own, chosen = DECLARED["customers"][field], header.chosen(field)
            sure, free = header.ranks(field) if chosen is None else chosen, table.unused()
            named = [c for c in free if chosen is None and mentions(header.name(c), own.headers[0])]
            for column in [c for c in dict.fromkeys([*sure, *named]) if c in free]:
                measure = table.measure(column)
                rest = (word for word in measure.name.split() if word not in _own_words(own))
                measure = measure._replace(name=" ".join(rest))
                by_name = [
                    at for at, one in enumerate(self.all) if one.measure.name == measure.name != ""
                ]
                if column in sure:
                    self._place(field, column, measure)
                elif by_name and table.has_numbers(column):  # such as "pickup frozen"
                    self._give(field, column, by_name[0])

    def _place(self, field: str, column: int, measure: Measure) -> None:
        table, vehicles, chosen = self.customers, self.vehicles, self.customers.header.chosen(field)
        fitting = [at for at, load in enumerate(self.all) if _agree(load.measure, measure)]
        fitting = [at for at in fitting if self.all[at].measure.name == measure.name] or fitting
        limits = []
        if vehicles and not vehicles.header.is_chosen("capacity"):
            spare = _candidates(vehicles, "capacity")
            limits = [c for c in spare if not spare[c] and _agree(vehicles.measure(c), measure)]
        is_of_unused = any(_agree(table.measure(c), measure) for c in self._free if c != column)
        first = self.all[0].measure
        is_unlike = all(one.kind or one.name for one in (first, measure))
        if len(fitting) == 1:
            self._give(field, column, fitting[0])
        elif limits and not fitting:
            self._add(field, column, limits[0])
        elif chosen and len(chosen) <= len(self.all):
            self._give(field, column, chosen.index(column))
        elif len(self.all) == 1 and not (is_unlike or is_of_unused):
            self._give(field, column, 0)
        elif chosen or (table.has_numbers(column) and not is_of_unused):
            loads = listed(table.title(load.key) for load in self.all)
            raise table.header.error(
                f"{table.header.title(column)} must count one of the loads, which are {loads}; "
                f"give it that unit, or give the vehicles a capacity in its own, or go without it "
                f"with {table.header.option(field)}"
            )

    def _give(self, field: str, column: int, place: int) -> None:
        table, key = self.customers, load_key(field, place)
        if (rival := table.columns.setdefault(key, column)) != column:
            raise table.header.tie(field, [rival, column])
        self._free.pop(column, None)
        periods = [period_of(table.unit(one)) for one in (key, self.all[place].key)]
        differs = periods[0] not in (periods[1], "") and {*periods} != {"", "day"}
        if differs and not table.header.is_chosen(field):
            raise table.error(
                key,
                f"{table.title(key)} is per {periods[0]}, unlike the demand; convert it, or take "
                f"it as it is with {table.option(key)}",
            )

    def _single(self, depots: Table | None) -> int:
        """Return the one column of demands that a capacity without a unit counts."""
        table, header = self.customers, self.customers.header
        ranked = {column: place for column, place in self._free.items() if place < _BARE}
        best = [column for column, place in ranked.items() if place == min(ranked.values())]
        bare = [c for c, place in self._free.items() if place == _BARE and table.has_numbers(c)]
        if not best:
            best = [column for column in bare if table.measure(column).kind == "weight"]
        if not best:
            raise header.lacks("demand")
        if self._free[best[0]] == 0:
            if len({table.measure(c).kind for c in best} - {""}) == len(best) or len(best) == 1:
                return best[0]
            raise header.tie(self.lead, best)
        rivals = list(dict.fromkeys([*best, *bare]))
        if len(rivals) > 1 and depots and "capacity" in depots.columns:
            wanted = depots.measure(depots.columns["capacity"])
            rivals = [c for c in rivals if _agree(table.measure(c), wanted)] or rivals
        if len(rivals) > 1:
            raise header.tie(
                self.lead, sorted(rivals, key=lambda c: table.measure(c).kind != "weight")
            )
        return rivals[0]

    def _matched(self, vehicles: Table) -> dict[int, int | None]:
        """Return the column of capacities for each column of demands that has one."""
        customers, limits = self.customers, _candidates(vehicles, "capacity")
        if not limits:
            raise vehicles.header.lacks("capacity")
        chosen = [t.header.chosen(f) for t, f in ((customers, self.lead), (vehicles, "capacity"))]
        pairs: dict[int, int | None] = {}
        best = [column for column, place in limits.items() if place == min(limits.values())]
        for limit in sorted(limits, key=limits.__getitem__):
            left = [column for column in best if column not in pairs.values()]
            if limit in best or len(self._free) > len(left):  # a bare "weight" may be the tare
                self._pair(vehicles, limit, limits[limit] == _NAMED, pairs)
        left = [column for column in best if column not in pairs.values()]
        if chosen[0] and chosen[1] and len(left) == len(self._free):
            pairs |= dict(zip(self._free, left, strict=True))
        elif len(left) > 1 and not pairs:
            raise vehicles.header.tie("capacity", left)
        elif len(left) == 1 and (not pairs or self._may_count(vehicles.measure(left[0]))):
            pairs[demand := self._single(None)] = left[0]
            have = customers.measure(demand)
            if have.contradicts(vehicles.measure(left[0])):
                vehicles.columns["capacity"] = left[0]
                if not chosen[1]:
                    raise _mismatch(have, vehicles, "capacity")
                _warn_of_mismatch(have, vehicles, "capacity")
        return pairs

    def _may_count(self, capacity: Measure) -> bool:
        """Say whether a capacity that no unit or name matched may be that of a plain demand."""
        kinds = {c: self.customers.measure(c).kind for c, at in self._free.items() if at < _BARE}
        if capacity.kind and capacity.kind not in _COUNTED:
            return any(not kind and self._free[column] == 0 for column, kind in kinds.items())
        return any(not (kind and capacity.kind) for kind in kinds.values())

    def _pair(
        self, vehicles: Table, limit: int, by_name: bool, pairs: dict[int, int | None]
    ) -> None:
        wanted, measure = vehicles.measure(limit), self.customers.measure
        found = [
            column
            for column, place in self._free.items()
            if _agree(measure(column), wanted)
            and (measure(column).name == wanted.name or not (by_name or place == _NAMED))
        ]

        def distance(column: int) -> tuple[bool, int, bool]:
            have = measure(column)
            return have.name != wanted.name, self._free[column], have.unit != wanted.unit

        found = [column for column in found if distance(column) == min(map(distance, found))]
        if len(found) > 1:
            raise self.customers.header.tie(self.lead, found)
        if found:
            pairs[found[0]] = limit
            del self._free[found[0]]


def load_key(field: str, place: int) -> str:
    """Return what `Table.columns` calls a field's column for one of the loads."""
    return f"{field} {place + 1}" if place else field


def _own_words(field: Field) -> set[str]:
    return {"amount", "a", "to", *re.split(r"[\s-]+", " ".join(field.headers))}


def _leading(table: Table) -> tuple[str, dict[int, int]]:
    """Return the field that the loads are found by, and its candidates."""
    header, free = table.header, _candidates(table, "demand")
    pickups = header.candidates("pickup") if header.reads("pickup") else []
    if not pickups or min(free.values(), default=_BARE) < _BARE:
        return "demand", free
    numeric = [c for c in table.unused() if table.has_numbers(c) and c not in pickups]
    if not header.is_chosen("demand"):
        # Beside pickups, "delivery" is an amount.
        free |= {c: 1 for c in numeric if header.words(c) - LOAD_UNITS - MEASURES.keys() <= OUTWARD}
        if free.keys() - pickups:
            return "demand", free
        if others := [c for c in numeric if header.name(c) and not ID & header.words(c)]:
            raise header.error(
                f"there are pickups, but no column is known to hold the demand; name it, as with "
                f"{header.option('demand', others[0])}, or go without with "
                f"{header.option('demand')}"
            )
    return "pickup", dict.fromkeys(pickups, 0)


def _candidates(table: Table, field: str) -> dict[int, int]:
    """Return the free columns that may hold loads, each with its rank."""
    header = table.header
    if (chosen := header.chosen(field)) is not None:
        return dict.fromkeys(chosen, 0)
    own = set(DECLARED[header.role][field].headers[0].split())
    found = header.ranks(field, taken=table.columns.values())
    for column in set(table.unused()) - found.keys():
        name = header.name(column)
        if field == "demand" and is_bare_load(name) and table.has_numbers(column):
            found[column] = _BARE
        elif own.intersection(words(name.rstrip("0123456789"))) and table.has_numbers(column):
            found[column] = _NAMED
    filled = set(table.unused())
    return dict(sorted(({c: at for c, at in found.items() if c in filled} or found).items()))


def _agree(one: Measure, other: Measure) -> bool:
    if one.kind and other.kind:
        return one.kind == other.kind
    return one.name == other.name != ""


def _warn_of_mismatch(demand: Measure, table: Table, field: str) -> None:
    table.warnings.append(
        f"{table.title(field)} in {table.sheet} is in {table.measure(table.columns[field]).unit}, "
        f"but is set as it is against a demand in {demand.unit}"
    )


def _mismatch(demand: Measure, table: Table, field: str) -> Exception:
    own = table.measure(table.columns[field])
    return table.error(
        field,
        f"the demand is in {demand.unit or demand.kind} and the {field.replace('_', ' ')} in "
        f"{own.unit or own.kind}; convert one, or take them as they are with {table.option(field)}",
    )
