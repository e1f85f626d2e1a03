"""Decide which sheet holds the customers and which the depots: by name, else by content."""

from collections.abc import Mapping

from lrp_aaa.formats.reading import UnknownFormatError
from lrp_aaa.formats.tables import vocabulary as known
from lrp_aaa.formats.tables.columns.body import rows_below
from lrp_aaa.formats.tables.columns.choices import Choices
from lrp_aaa.formats.tables.columns.header import Header, find_header, unknown_header
from lrp_aaa.formats.tables.columns.table import PLACES
from lrp_aaa.formats.tables.layout import names
from lrp_aaa.formats.tables.layout.joins import find_key
from lrp_aaa.formats.tables.layout.kinds import has_both_kinds, types_of
from lrp_aaa.formats.tables.layout.sites import OWN_FIELDS
from lrp_aaa.formats.tables.sheet import Sheet, text_of
from lrp_aaa.formats.tables.vocabulary import words
from lrp_aaa.problem.errors import InputError

HOW = (
    "give a folder with a table of customers and one of depots, a workbook with a sheet for each, "
    "or one table whose type column says customer or depot"
)
_DESCRIBING = known.ID | known.ADDRESS | known.REMARKS


class Roles:
    """The sheets that may hold sites, and what was guessed in choosing among them.

    Attributes:
        headers: The header of each sheet that has one.
        rejected: The sheets that lost to another for some role.
    """

    def __init__(
        self, sheets: list[Sheet], chosen: Mapping[str, Sheet | None], choices: Choices
    ) -> None:
        self.chosen, self.choices = chosen, choices
        self.sheets = choices.findings.sheets = sheets
        self.headers = {sheet: top for sheet in sheets if (top := find_header(sheet, choices))}
        self.rejected: list[Sheet] = []
        self.warnings: list[str] = []
        self._set_plants_aside()

    def customers(self) -> Header:
        """Return the header of the sheet that has the demands."""
        found, depots = self.candidates("customers"), self.candidates("depots")
        # A table of nodes may be named after its depot.
        found = found or [s for s in depots if s in self.headers and _has_demand(self.headers[s])]
        # A stray table of names and costs is not the half of an instance.
        placed = [sheet for sheet, header in self.headers.items() if header.has_positions()]
        half = [s for s in depots if names.role_by_name(s.name) or s in placed]
        half += self._strays()
        if not (found or half):
            raise UnknownFormatError(
                f"found no header of customers or depots; {HOW}. Name yours with --table "
                "customers=FILE --table depots=FILE, and their columns as with --column "
                "demand=HEADER --column x=HEADER --column y=HEADER --column type=HEADER"
            )
        whole = {sheet.file for sheet in self._current(found)}
        whole &= {sheet.file for sheet in depots} if depots else self._files_of_nodes(found)
        if len(whole) > 1:
            raise UnknownFormatError(f"it holds several instances; name one, such as {min(whole)}")
        if not found:
            lacking = [s for s in half if s in self.headers and not names.role_by_name(s.name)]
            if lacking:
                raise self.headers[lacking[0]].lacks("demand")
            raise InputError(
                f"found no customers to go with {half[0]}; {HOW}. Name theirs with --table "
                "customers=FILE"
            )
        if self.choices.options.by_day and "customers" not in self.chosen:
            dated = (s for s in (*found, *self._orders_of(found)) if s in self.headers)
            found = [s for s in dict.fromkeys(dated) if _is_dated(self.headers[s])] or found
        if not any(s in self.headers and self.headers[s].loads() for s in found):
            found = self._orders_of(found) or found
        return self._header("customers", found)

    def depots(self, customers: Sheet) -> Header | None:
        """Return the header of the sheet that has the depots, if one seems to."""
        found = self.candidates("depots")
        if customers in found and not self._is_mixed(customers) and "depots" not in self.chosen:
            found.remove(customers)
        found = [sheet for sheet in found if sheet not in self.rejected]
        found = [sheet for sheet in found if not names.is_of_plants(sheet.name)] or found
        header = self._header("depots", found) if found else None
        if header and "depots" not in self.chosen and header.sheet is not customers:
            self._require_no_orders(header, customers)
        return header

    def is_also_of_vehicles(self, depots: Sheet) -> bool:
        """Say whether the sheet that is given for the depots is the vehicles' too."""
        is_named = names.role_by_name(depots.name) == "vehicles" and "vehicles" not in self.chosen
        is_named = is_named and names.role_of(depots.name) is None
        return is_named or self.chosen.get("vehicles") is depots

    def _require_no_orders(self, header: Header, customers: Sheet) -> None:
        """Refuse a sheet that only its name calls the depots', while its rows look like orders."""
        as_orders, said = header.for_role("customers"), words(names.bare_name(header.sheet.name))
        is_plain = set(said) <= known.DEPOT | known.SITE and not as_orders.candidates("day")
        loads = [c for c in as_orders.loads() if "0" not in map(text_of, header.sample(c))]
        if not loads or is_plain or _has_own(header, "depots") or self._is_mixed(header.sheet):
            return
        if role_in(header) == "depots":
            return
        placed = [sheet for sheet, top in self.headers.items() if top.has_positions()]
        others = [sheet for sheet in placed if sheet not in (customers, header.sheet)]
        options = " or ".join(sheet.option("depots") for sheet in (*others[:3], header.sheet))
        raise header.sheet.error(
            f"its name speaks of depots, but with {header.titles(loads, 3)} its rows look like "
            f"orders; say which table has the depots, with {options}"
        )

    def require_new_sites(self, customers: Sheet) -> None:
        """Refuse customers that have no depots, unless depots may open among them."""
        is_asked = "new_site_cost" in self.choices.options.facts
        start = f"found no depots to go with {customers}"
        for sheet in [sheet for sheet in self._strays() if sheet is not customers][:1]:
            others = self.headers[sheet].titles(_foreign(self.headers[sheet]), 3)
            if "depots" not in self.chosen:
                raise InputError(
                    f"{start}: {sheet} has positions, but also {others}; if its rows are the "
                    f"depots, give {sheet.option('depots')}, and for new sites alone, --table "
                    f"depots={' --new-site-cost C' * (not is_asked)}"
                )
        if not is_asked:
            raise InputError(
                f"{start}; {HOW}. Name theirs with --table depots=FILE, or to find where depots "
                "should be, give the opening cost of one with --new-site-cost C"
            )

    def _set_plants_aside(self) -> None:
        """Find the sheet of plants, which is then no other role's."""
        if "plants" not in self.chosen:
            headers = (find_header(sheet, self.choices, "plants") for sheet in self.sheets)
            found = [
                header.sheet
                for header in headers
                if header and header.candidates("rate") and header.sheet not in self.chosen.values()
                if known.PLANT & {*words(header.sheet.name), *header.words(0)}
            ]
            self.chosen = {
                **self.chosen,
                "plants": self.the_one("plants", found) if found else None,
            }
        if sheet := self.chosen["plants"]:
            self.headers.pop(sheet, None)

    def candidates(self, role: str) -> list[Sheet]:
        """Return the sheets that are most likely to hold a role's sites."""
        if role in self.chosen:
            return list(filter(None, [self.chosen[role]]))
        free = [s for s in self.sheets if s not in self.chosen.values() or self._is_mixed(s)]
        named = [sheet for sheet in free if names.role_by_name(sheet.name) == role]
        if fitting := [s for s in named if s in self.headers and _fits(self.headers[s], role)]:
            return fitting
        unnamed = [s for s in free if s in self.headers and self._holds(self.headers[s], role)]
        # A faulty sheet of the right name is refused, unless it is a mere cover page.
        tabular = [sheet for sheet in named if any(len(row.filled) > 1 for row in sheet.head)]
        placed = [sheet for sheet in unnamed if self.headers[sheet].has_positions()]
        return tabular[:1] or placed or unnamed or named[:1]

    def the_one(self, role: str, found: list[Sheet]) -> Sheet:
        """Choose among sheets that may have a role, passing over spare copies, or refuse them."""
        first, *rivals = sorted(self._current(found), key=lambda sheet: len(words(sheet.name)))
        if any(
            sheet.head != first.head or list(sheet.rows()) != list(first.rows()) for sheet in rivals
        ):
            raise InputError(
                f"the {role} may be in {' or in '.join(map(str, [first, *rivals[:4]]))}; join "
                f"them, or choose one, as with {first.option(role)}"
            )
        self.rejected += [sheet for sheet in found if sheet is not first]
        for sheet in [sheet for sheet in found if sheet not in (first, *rivals)][:1]:
            self.warnings.append(
                f"the {role} are taken from {first}, and not from {sheet}; for that one, give "
                f"{sheet.option(role)}"
            )
        return first

    def replace(self, sheet: Sheet, view: Sheet) -> None:
        """Put another view of a sheet in its place."""
        self.sheets[:] = [view if one is sheet else one for one in self.sheets]
        self.chosen = {role: view if one is sheet else one for role, one in self.chosen.items()}

    def _current(self, found: list[Sheet]) -> list[Sheet]:
        current = [sheet for sheet in found if not _is_spare(sheet)] or found
        return [sheet for sheet in current if not sheet.second_choice] or current

    def _header(self, role: str, found: list[Sheet]) -> Header:
        sheet = self.the_one(role, self._main_parts(role, found))
        self.choices.findings.roles[role] = sheet
        if sheet in self.headers:
            return self.headers[sheet].for_role(role)
        for row in sheet.head[:3]:
            if any(set(words(text_of(row.cell(c)))) <= known.ADDRESS for c in row.filled):
                return Header(sheet, row, role, self.choices)
        if header := unknown_header(sheet, self.choices, role):
            self.headers[sheet] = header.for_role("sites")
            return header
        example = ", ".join(("id", "x", "y", *OWN_FIELDS[role][:2]))
        raise sheet.error(
            f"found no header row; add one such as '{example}', or give each column's number, as "
            "in --column id=1 --column x=2, or the name that yours has with --column FIELD=HEADER"
        )

    def _main_parts(self, role: str, found: list[Sheet]) -> list[Sheet]:
        """Of sheets that each hold some fields, keep those to which the others can be joined."""
        if len(found) == 1:
            return found
        if role == "customers":
            return [sheet for sheet in found if self.headers[sheet].loads()] or found
        fields = ("x", "latitude", *OWN_FIELDS[role])
        for field in fields:
            if having := [sheet for sheet in found if self.headers[sheet].candidates(field)]:
                return having
        return found

    def _orders_of(self, listings: list[Sheet]) -> list[Sheet]:
        """Return the sheets that give the demands of customers who are listed without them."""

        def belongs(orders: Header, listing: Header) -> bool:
            if names.field_by_name(orders.sheet.name) == "demand":
                return True
            places = dict.fromkeys(PLACES, 0)
            rows = rows_below(orders), rows_below(listing)
            return bool(find_key(orders, rows[0], listing, rows[1], None, places))

        return [
            sheet
            for sheet, header in self.headers.items()
            if names.role_by_name(sheet.name) in (None, "customers") and not is_result(header)
            if header.row.cells and header.loads() and "customers" not in self.chosen
            if any(
                belongs(header.for_role("customers"), self.headers[listing].for_role("customers"))
                for listing in listings
                if listing in self.headers
            )
        ]

    def _is_mixed(self, sheet: Sheet) -> bool:
        return sheet in self.headers and has_both_kinds(self.headers[sheet])

    def _holds(self, header: Header, role: str) -> bool:
        """Say whether a sheet holds the sites of a role, by its columns alone."""
        name = header.sheet.name
        if names.role_by_name(name) == "distances":
            return False
        if has_both_kinds(header):
            has_demands = any(other.loads() for other in self.headers.values())
            return role == "depots" or bool(header.loads()) or not has_demands
        if is_result(header) or names.role_of(name) or is_of_vehicles(header):
            return False
        if header.loads() and (header.candidates("demand") or not _has_own(header, "depots")):
            return role == "customers" and bool(header.candidates("demand") or role_in(header))
        if header.amounts() and header.has_positions() and not _has_own(header, "depots"):
            return role == "customers" and not any(one.loads() for one in self.headers.values())
        if role == "customers" or len(header.row.filled) < 2 or role_in(header) == "customers":
            return False
        return _has_own(header, role) or (header.has_positions() and not _is_stray(header))

    def _strays(self) -> list[Sheet]:
        return [
            sheet
            for sheet, header in self.headers.items()
            if header.has_positions() and not (is_result(header) or header.candidates("demand"))
            if _is_stray(header) and not names.role_by_name(sheet.name)
        ]

    def _files_of_nodes(self, found: list[Sheet]) -> set[str]:
        """Return the files that start with a row without demand, and so hold their own depot."""
        headers = [self.headers[sheet] for sheet in found if sheet in self.headers]
        return {
            header.sheet.file
            for header in headers
            if any(text_of(c) == "0" for at in header.loads() for c in header.sample(at)[:1])
        }


def is_result(header: Header) -> bool:
    """Say whether a sheet is one of our own results."""
    said = {header.name(column).casefold() for column in header.row.filled}
    return {"route", "stop"} <= said or {"algorithm", "seed"} <= said


def is_of_vehicles(header: Header) -> bool:
    """Say whether a sheet's name, or the header of its first column, is the vehicles'."""
    if known.VEHICLE.intersection(words(header.sheet.name)):
        return True
    first = words(header.name(header.row.filled[0])) if header.row.cells else ()
    return bool(known.VEHICLE.intersection(first)) and not header.has_positions()


def role_in(header: Header) -> str | None:
    """Return the role that the header of a sheet's ids speaks of, if any."""
    ids = header.candidates("id")
    return names.role_of(header.name(ids[0])) if ids else None


def _is_spare(sheet: Sheet) -> bool:
    return names.is_spare(sheet.file) or names.is_spare(sheet.title)


def _is_dated(header: Header) -> bool:
    return bool(header.candidates("day") and header.for_role("customers").amounts())


def _has_demand(header: Header) -> bool:
    return 0 in header.ranks("demand").values() or bool(header.chosen("demand"))


def _fits(header: Header, role: str) -> bool:
    return header.has_positions() or _has_own(header, role)


def _has_own(header: Header, role: str) -> bool:
    own = [header.loads()] if role == "customers" else map(header.candidates, OWN_FIELDS[role])
    return any(own)


def _is_stray(header: Header) -> bool:
    """Say whether a table with positions is about something else than depots."""
    meant = names.speaks_of_sites(header.sheet.name) or role_in(header) or types_of(header)
    return not meant and bool(_foreign(header))


def _foreign(header: Header) -> list[int]:
    fields = ("id", *PLACES, "earliest", "latest", "window", "handling_cost")
    ours = {c for field in fields for c in (*header.ranks(field), *header.candidates(field))}
    return [
        column
        for column in header.row.filled
        if column not in ours and not _DESCRIBING & header.words(column)
    ]
