"""From a process plan's rows to a project's tables, with example head types for its kinds."""

import re
from collections.abc import Iterator

from linedesign.model.errors import InputError
from linedesign.tables import limits
from linedesign.tables.cells import links, names
from linedesign.tables.cells.heading_words import Words
from linedesign.tables.checking.illustrative import NOTE, mark_for
from linedesign.tables.importing import layouts
from linedesign.tables.importing.choices import NEIGHBOURS, flag_or_page
from linedesign.tables.importing.contents import MARKED, UNMARKED
from linedesign.tables.importing.extraction import Entry, Extract, Record
from linedesign.tables.importing.headings import quoted
from linedesign.tables.plans import examples
from linedesign.tables.plans.order import ORDERS, Listed, Order, implied_arcs
from linedesign.tables.plans.travel import Travel
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Table
from linedesign.tables.tasks.family import ONE_PRODUCT
from linedesign.tables.tasks.models import ProductLists, product_names
from linedesign.tables.versions import is_filled

_DEPTH = Words("depth tiefe* profondeur")
_FURTHER_TRAVEL = Words("approach overrun overtravel passes anlauf* überlauf* schnitte")
_JOINED_SIDES = re.compile(r"[/+&]| (?:and|und|et) ", re.IGNORECASE)
_SEVERAL_SIDES = Words("both all beide beidseitig alle")
_UNNAMED = ("Standard", "Other")


class ProcessPlan:
    """Raises InputError for rows that make no draft."""

    def __init__(self, found: Extract) -> None:
        self._found = found
        self._lists = ProductLists(record.get("products", "") for record in found.records.values())
        travel = Travel(found)
        self.rows = [self._listed(at, *each) for at, each in enumerate(found.records.items(), 1)]
        self.names = {row.name for row in self.rows}
        self.products = self._family()
        self._travel = {number: travel.cells(number, record) for number, record in found.records.items()}
        layouts.check_links(found, self.names)
        self._check_sides()
        if not self.rows:
            found.refuse(None, "", "There is no operation below the header.", "Add a row for each operation.")
        if found.faults:
            raise InputError(found.faults[: limits.FAULTS_PER_TABLE])
        travel.note_assumptions()
        self._note_assumptions()

    def _check_sides(self) -> None:
        """`Left/Right` would pass for a third side, and so could work at once with a head on the left."""
        sides = {names.folded(row.side) for row in self.rows}
        for row in self.rows:
            parts = [names.folded(part) for part in _JOINED_SIDES.split(row.side)]
            if (len(parts) > 1 and all(parts) and sides.intersection(parts)) or _SEVERAL_SIDES.any_in(row.side):
                remedy = "Write a row for each side. If it is one slanted side, give it a name of its own."
                self._found.refuse(row.row, "side", "This names more than one side.", remedy, row.side)

    def _family(self) -> list[str]:
        """Operations for one product only, among others for all, imply a product without them."""
        named = list(dict.fromkeys(name for row in self.rows for name in row.products))
        own = [bool(row.products) for row in self.rows]
        if len(named) == 1 and any(own[1:]) and not all(own):
            other = next(each for each in _UNNAMED if each not in named)
            self._found.note(None, f"The product without the operations for {named[0]} is called {other}.")
            return [other, *named]
        return named or [ONE_PRODUCT]

    def _listed(self, position: int, number: int, record: Record) -> Listed:
        found, name = self._found, names.clean(record.get("operation", str(position)))
        if "side" in record and not record["side"] and any(each["side"] for each in found.records.values()):
            # It would occupy no side, and so be free to work at once with any other head.
            found.refuse(number, "side", "This operation has no side.", "Write its side in every row, or - for none.")
        side, feature, typed = (
            each if is_filled(each := record.get(c, "")) else "" for c in ("side", "feature", "kind")
        )
        kind = (
            examples.kind_in(typed)
            or typed
            or examples.kind_in(record.get("description", ""))
            or examples.kind_in(name)
        )
        return Listed(number, name, side, feature, kind, self._products(number, record))

    def _products(self, number: int, record: Record) -> list[str]:
        found, keys = self._found, self._found.keys("products")
        if len(keys) < 2:
            if self._lists.is_exception(cell := record.get("products", "")):
                found.refuse(number, "products", "This is not a list of products.", "List those that need it.", cell)
            return self._lists.products(cell)
        for key in (key for key in keys if record[key].casefold() not in MARKED | UNMARKED):
            found.refuse(number, key, "This is not a mark.", "Write x, or leave it blank.", record[key])
        headed = zip(product_names([found.title(key) for key in keys]), keys, strict=True)
        if not (marked := [name for name, key in headed if record[key].casefold() in MARKED]):
            found.refuse(number, "products", "No product is marked.", "Mark one with x.")
        return marked

    def _note_assumptions(self) -> None:
        found = self._found
        records = list(found.records.values())
        if "operation" not in found.columns:
            found.note(None, "No column names the operations, so they are numbered from 1.")
        if any(row.kind and not is_filled(found.records[row.row].get("kind", "")) for row in self.rows):
            found.note(None, "Where no kind is given, it is taken from the words that describe the operation.")
        for row in self.rows:
            record = found.records[row.row]
            words = record.get("kind") or record.get("description") or row.name
            if len(kinds := examples.kinds_joined_in(words)) > 1:
                message = f"This names {' and '.join(kinds)}, and is read as one {row.kind}."
                found.note(row.row, message, "Unless one tool does it all, write a row for each.", words)
        if further := [title for key in found.own_columns if _FURTHER_TRAVEL.any_in(title := found.title(key))]:
            message = f"{quoted(further)}: not counted in the stroke."
            found.note(None, message, "Make the stroke all that the tool travels at its feed, over all passes.")
        is_depth = "stroke" in found.columns and _DEPTH.any_in(found.title("stroke"))
        if is_depth and any(row.kind == "mill" for row in self.rows):
            remedy = "For milling it must be the length of the pass, not the depth of cut."
            found.note(None, "The depth is read as how far the tool travels at its feed.", remedy)
        if "spindles" not in found.columns:
            found.note(None, "No column gives the spindles or holes, so each operation takes one spindle.")
        if any(is_filled(record.get("time", "")) for record in records) and not found.units.get("time"):
            found.note(None, "A time without a unit is read in seconds.")
        if self._has_sides:
            sides = {names.folded(row.side): row.side for row in reversed(self.rows) if row.side}
            found.note(
                None, f"The sides are {quoted(sorted(sides.values()))}.", "If two are one side, spell them alike."
            )
            found.note(None, "As sides are given, heads on different sides of a station may work at once by default.")
        else:
            found.note(None, "No sides are given, so any operations may share a head.", "Add a column headed Side.")

    @property
    def _has_sides(self) -> bool:
        return any(row.side for row in self.rows)

    def operations(self) -> Iterator[Entry]:
        """What was worked out from the user's cells has those cells beside it, as columns of their own."""
        found, taken = self._found, TABLES["operations"].column_names
        records = found.records
        kept = [*found.own_columns, *found.keys("feature"), *found.keys("speed")]
        kept += found.keys("feed") * ("speed" in found.columns)
        if "description" in found.columns:  # Otherwise the words for the tool describe the operation.
            kept += found.keys("kind") * any(records[row.row].get("kind", "") != row.kind for row in self.rows)
        titles = {key: f"{title} (own)" if (title := found.title(key)).casefold() in taken else title for key in kept}
        for row in self.rows:
            record = records[row.row]
            products = "" if set(row.products) == set(self.products) else names.join_names(row.products)
            cells = {"operation": row.name, "products": products, "side": row.side, "kind": row.kind}
            cells |= {column: record.get(column, "") for column in ("description", "spindles", "time")}
            if "description" not in record and names.folded(tool := record.get("kind", "")) != names.folded(row.kind):
                cells["description"] = tool
            cells |= self._travel[row.row] | {title: record[key] for key, title in titles.items()}
            yield Entry(row.row, cells, {"feed": next((k for k in found.keys("feed") if record[k]), "feed")})

    def arcs(self) -> Iterator[Entry]:
        for row in self.rows:
            for column, (end, other) in zip(NEIGHBOURS, (("before", "after"), ("after", "before")), strict=True):
                cells = (self._found.records[row.row][key] for key in self._found.keys(column))
                if listed := [name for cell in cells for name in links.linked_names(cell, self.names)]:
                    arc = {end: names.join_names(listed), other: row.name}
                    yield Entry(row.row, arc, {end: column, other: "operation"})

    def arcs_as_listed(self, order: Order) -> Iterator[Entry]:
        found = self._found
        if order == "none":
            remedy = flag_or_page("To keep the order of the rows, ", "give --in-order", "choose that")
            found.note(None, "No predecessors were found, so no order is assumed: a tap may precede its drill.", remedy)
        else:
            found.note(None, f"The order is taken from the rows. {ORDERS[order]}.")
        for row in (row for row in self.rows if order == "feature" and not row.feature and row.kind != "mill"):
            found.note(row.row, "It has no feature, so it follows only the milling.", "Write its feature.", row.name)
        name_in = {row.row: row.name for row in self.rows}
        for number, earlier in implied_arcs(self.rows, order, self.products).items():
            yield Entry(number, {"before": names.join_names(earlier), "after": name_in[number]}, {"after": "operation"})

    def other_tables(self, name: str) -> dict[str, Table]:
        """What a plan does not say. The products have no demand yet."""
        settings = {"name": name, "time_unit": "s", "currency": examples.CURRENCY, "period_use": "shared"}
        settings |= {"activation": "mixed"} if self._has_sides else {}
        station = {"setting": "station_cost", "value": examples.STATION_COST, NOTE: mark_for(examples.STATION_COST)}
        return {
            "line": Table.of("line", [*({"setting": key, "value": text} for key, text in settings.items()), station]),
            "products": Table.of("products", ({"product": each} for each in self.products)),
            "head_types": Table.of("head_types", examples.head_types_for({row.kind for row in self.rows})),
        }
