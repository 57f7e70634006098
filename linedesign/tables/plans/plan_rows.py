"""From a process plan's rows to a project's tables, with all that a line needs and a plan does not say."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator

from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.labels import stem
from linedesign.tables.cells.numerals import Mark
from linedesign.tables.cells.tools import HOLE_KINDS, holes_in, kind_in, kinds_joined_in, speaks_of_several
from linedesign.tables.cells.words import Words
from linedesign.tables.checking.assumed import AS_LISTED, ASSUMED, ONE_HOLE, RETURN_STROKE
from linedesign.tables.formats.sheet import Source
from linedesign.tables.matching.choices import NEIGHBOURS, Guess, Unused, flag_or_page
from linedesign.tables.matching.headings import quoted
from linedesign.tables.plans import examples
from linedesign.tables.plans.cutting import CuttingData
from linedesign.tables.plans.options import PlanOptions
from linedesign.tables.plans.order import ORDERS, Listed, Precedence, implied_arcs, orders_for
from linedesign.tables.plans.stages import Stages, assigned, in_rising_order, proposed_clampings, rows_for_own_stages
from linedesign.tables.rows import layouts
from linedesign.tables.rows.extraction import Entry, Extract
from linedesign.tables.rows.listing import in_sequence, tidy_names
from linedesign.tables.rows.products import ONE_PRODUCT, listed_products, marked_products
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Table
from linedesign.tables.versions import is_filled

_JOINED_SIDES = re.compile(r"[/+&]| (?:and|und|et) ", re.IGNORECASE)
_SEVERAL_SIDES = Words("both all beide beidseitig alle")
_PLAIN_SIDES = frozenset({"top", "bottom", "left", "right", "front", "back"})
"""No two of these can be one side."""
_UNNAMED = ("Standard", "Other")


def _whole(cell: str) -> str:
    """Programs write 4 as 4.0 in a column that has blanks."""
    return re.sub(r"^(\d+)[.,]00?$", r"\1", names.clean(cell))


class ProcessPlan:
    """Raises InputError for rows that make no draft."""

    def __init__(self, found: Extract, source: Source, options: PlanOptions, mark: Mark | None) -> None:
        self._found, self._source, self._options = found, source, options
        self.time_unit = found.units.get("time", "")
        tidy_names(found)
        self.rows = [self._listed(number, products) for number, products in self._products_of_rows().items()]
        self.names = {row.name for row in self.rows}
        self.products = self._family()
        self._cutting = CuttingData(found, mark)
        self._cells = {row.row: self._cutting.cells(row, found.records[row.row]) for row in self.rows}
        layouts.check_links(found, self.names)
        self._check_sides()
        if not self.rows:
            found.refuse(None, "", "There is no operation below the header.", "Add a row for each operation.")
        found.raise_faults()
        self._cutting.note_assumptions()
        self._add_counts()
        self._note_missing_counts()
        self._note_what_is_not_said()
        self._clamping_of = self._given_clampings()

    def _listed(self, number: int, products: list[str]) -> Listed:
        found, record = self._found, self._found.records[number]
        name = names.clean(record["operation"])
        if "side" in record and not record["side"] and any(each["side"] for each in found.records.values()):
            # It would occupy no side, and so be free to work at once with any other head.
            found.refuse(number, "side", "This operation has no side.", "Write its side in every row, or - for none.")
        side, feature, typed, tool, description = (
            cell if is_filled(cell := record.get(column, "")) else ""
            for column in ("side", "feature", "kind", "tool", "description")
        )
        words = (typed, tool, description, name)
        kind = next(filter(None, map(kind_in, words)), names.clean(re.sub("[,;]", " ", typed)) or examples.OTHER_KIND)
        return Listed(number, name, side, feature, kind, products, "; ".join(words))

    def _products_of_rows(self) -> dict[int, list[str]]:
        found = self._found
        if found.keys("products")[1:]:
            return marked_products(found, found.records)
        return listed_products(found, {number: record.get("products", "") for number, record in found.records.items()})

    def _family(self) -> list[str]:
        """Operations for one product only, among others for all, imply a product without them."""
        named = list(dict.fromkeys(name for row in self.rows for name in row.products))
        if len(named) == 1 and not all(row.products for row in self.rows):
            other = next(each for each in _UNNAMED if each not in named)
            self._found.note(None, f"The product without the operations for {named[0]} is called {other}.")
            return [other, *named]
        return named or [ONE_PRODUCT]

    def _check_sides(self) -> None:
        """`Left/Right` would pass for a third side, and so could work at once with a head on the left."""
        sides = {names.folded(row.side) for row in self.rows}
        for row in self.rows:
            parts = [names.folded(part) for part in _JOINED_SIDES.split(row.side)]
            if (len(parts) > 1 and all(parts) and sides.intersection(parts)) or _SEVERAL_SIDES.any_in(row.side):
                remedy = "Write a row for each side. If it is one slanted side, give it a name of its own."
                self._found.refuse(row.row, "side", "This names more than one side.", remedy, row.side)

    def _add_counts(self) -> None:
        """The spindles, the teeth and the passes."""
        found, in_words, one_way = self._found, [], []
        for row in self.rows:
            record, cells = found.records[row.row], self._cells[row.row]
            cells |= {column: _whole(record.get(column, "")) for column in ("spindles", "teeth", "passes")}
            if "feed_per_tooth" not in cells and is_filled(cells["teeth"]) and not cells["teeth"].isdecimal():
                found.note(row.row, "The teeth are not read: this is no whole number.", value=cells.pop("teeth"))
            if row.kind in (*HOLE_KINDS, "bore") and not is_filled(cells["spindles"]):
                cells["spindles"] = holes_in(f"{row.words}; {row.feature}")
                in_words += [row.row] * bool(cells["spindles"])
            if row.kind == "tap" and "stroke" in cells and self._options.tap_return:
                if not is_filled(cells["passes"]):
                    cells |= {"passes": "2", ASSUMED: RETURN_STROKE}
                one_way += [row.row] * (cells["passes"] == "1")
        if in_words:
            found.note(None, f"The number of holes is taken from the words{found.in_rows(in_words)}.")
        elif "spindles" not in found.columns:
            found.note(None, "No column gives the spindles or holes, so each operation takes one spindle.")
        if one_way:
            message = f"The plan gives a tap one pass, so its return stroke is not counted{found.in_rows(one_way)}."
            found.note(None, message, "Write 2, or leave the cell blank, unless its stroke has the way back in it.")

    def _note_missing_counts(self) -> None:
        for column, things in (("spindles", "holes"), ("passes", "passes")):
            blank = (row for row in self.rows if not is_filled(self._cells[row.row][column]))
            if rows := [row.row for row in blank if speaks_of_several(things, row.words)]:
                message = f"The words speak of several {things}, but only one is counted{self._found.in_rows(rows)}."
                remedy = f"Write their number in a column headed {things.capitalize()}."
                self._found.notes.append(Unused(message, remedy, self._found.role))

    def _note_what_is_not_said(self) -> None:
        found = self._found
        for row in self.rows:
            record = found.records[row.row]
            words = record.get("kind") or record.get("tool") or record.get("description") or row.name
            if len(kinds := kinds_joined_in(words)) > 1:
                message = f"This names {' and '.join(kinds)}, and is read as one {row.kind}."
                found.note(row.row, message, "Unless one tool does it all, write a row for each.", words)
        if unknown := [row.row for row in self.rows if row.kind not in examples.KINDS]:
            message = f"The kind of work is not one that we know, and gets a special unit{found.in_rows(unknown)}."
            remedy = f"In a column headed Kind, write one of {names.join_names(sorted(examples.KINDS))}."
            found.notes.append(Guess(message, remedy, found.role))
        if self._cutting.has_depths and any(row.kind == "mill" for row in self.rows):
            remedy = "For milling it must be the length of the pass, not the depth of cut."
            found.note(None, "The depth is read as how far the tool travels at its feed.", remedy)
        if any(is_filled(record.get("time", "")) for record in found.records.values()) and not self.time_unit:
            found.note(None, "A time without a unit is read in seconds.")
        if sides := {names.folded(row.side): row.side for row in reversed(self.rows) if row.side}:
            if not sides.keys() <= _PLAIN_SIDES:
                remedy = "If two are one side, spell them alike."
                found.note(None, f"The sides are {quoted(sorted(sides.values()))}.", remedy)
        else:
            found.note(None, "No sides are given, so any operations may share a head.", "Add a column headed Side.")

    def _given_clampings(self) -> dict[str, str]:
        """By operation. A clamping that is written once holds for the rows below it."""
        if "stage" not in self._found.columns or self._own_stages or not self._options.builders_rules:
            return {}
        found, label, spellings = {}, "", dict[str, str]()
        for row in self.rows:
            cell = _whole(self._found.records[row.row]["stage"])
            label = spellings.setdefault(names.folded(cell), cell) if cell else label
            if is_filled(label):
                found[row.name] = label
        return found

    @property
    def _own_stages(self) -> dict[str, int]:
        """From a column as a project has it: headed stage, with whole numbers, and blank where the solver chooses."""
        found = self._found
        cells = {row.name: _whole(found.records[row.row].get("stage", "")) for row in self.rows}
        cells = {name: cell for name, cell in cells.items() if is_filled(cell)}
        is_own = cells and self._options.builders_rules and vocabulary.key(found.title("stage")) == "stage"
        if is_own and all(cell.isdecimal() and len(cell) < 10 for cell in cells.values()):
            return {name: int(cell) for name, cell in cells.items()}
        return {}

    def arcs(self) -> Iterator[Entry]:
        """Those of its own columns."""
        for row in self.rows:
            for column in NEIGHBOURS:
                if listed := self._found.linked(row.row, column, self.names):
                    yield layouts.arc_entry(row.row, row.name, column, names.join_names(listed), {})

    def arcs_as_listed(self, keeps_order: bool, has_arcs: bool) -> Iterator[Entry]:
        """The order that the rows imply, if the user says that it counts and nothing else gives one."""
        found, by_number = self._found, {row.row: row for row in self.rows}
        if has_arcs:
            if keeps_order:
                found.note(None, "The order of the rows has no effect: the operations have predecessors.")
            return
        order = self._options.order or (orders_for(found.columns)[0] if keeps_order else "none")
        if order == "none":
            remedy = flag_or_page("To keep the order of the rows, ", "give --in-order", "choose that")
            found.note(None, "No predecessors were found, so no order is assumed: a tap may precede its drill.", remedy)
            return
        found.note(None, f"The order is taken from the rows. {ORDERS[order]}.")
        for row in self.rows if order == "feature" else ():
            if row.side and not row.feature and row.kind != "mill":
                found.note(
                    row.row, "It has no feature, so it follows only the milling.", "Write its feature.", row.name
                )
        rows = [by_number[number] for number in in_sequence(found, list(by_number))]
        if len(self._clamping_of) == len(rows):
            labels = in_rising_order(list(self._clamping_of.values()))
            rows.sort(key=lambda row: labels.index(self._clamping_of[row.name]))
        for number, earlier in implied_arcs(rows, order, self.products).items():
            arc = {"before": names.join_names(earlier), "after": by_number[number].name, ASSUMED: AS_LISTED}
            yield Entry(number, arc, {"after": "operation"})

    def completed(self, precedence: Table) -> tuple[dict[str, Iterable[Entry]], dict[str, Table]]:
        """Once its order is known: the operations, and the tables of what a plan does not say, but for the demand."""
        earlier: defaultdict[str, list[str]] = defaultdict(list)
        for _, arc in precedence.records():
            for after in names.split_names(arc["after"], self.names):
                earlier[after] += names.split_names(arc["before"], self.names)
        order, rules = Precedence(self.rows, earlier), self._options.builders_rules
        stages = self._stages(order)
        spindles: dict[str, int] = {}
        for row in self.rows:
            count = self._cells[row.row]["spindles"]
            spindles[row.kind] = max(spindles.get(row.kind, 1), int(count) if re.fullmatch("[0-9]{1,4}", count) else 1)
        pairs = order.drills_of_one_hole() if self._options.drills_apart else ()
        apart = (f"{first.name}, {second.name}" for first, second in pairs)
        records = {
            "line": examples.settings(self._name(), builders_rules=rules, has_sides=any(row.side for row in self.rows)),
            "products": ({"product": each} for each in self.products),
            "head_types": examples.head_types(spindles),
            "exclusions": ({"operations": pair, "scope": "head", ASSUMED: ONE_HOLE} for pair in apart),
            "stages": stages.rows() if stages else rows_for_own_stages(order, self._own_stages),
        }
        assumed = {table: Table.of(table, rows) for table, rows in records.items()}
        return {"operations": self._operations(stages)}, assumed

    def _name(self) -> str:
        """A file's name. Pasted text has none, and goes by its title if it has one."""
        file, titles = self._source.name, [cell for row in self._found.choice.title_rows for cell in row if cell]
        return names.clean(titles[0])[:80] if titles and stem(file) == file else stem(file)

    def _stages(self, order: Precedence) -> Stages | None:
        if self._own_stages:
            return None
        clamping_of, chosen = self._clamping_of, self._options.clampings
        if not clamping_of and (clampings := proposed_clampings(order) if chosen is None else chosen):
            clamping_of = assigned(clampings, order)
            for row in [row for row in order.rows if row.name not in clamping_of][:1]:
                message = "No clamping reaches this side, once all that the operation follows is done."
                self._found.refuse(row.row, "side", message, "Add the side to a clamping, or add a clamping.", row.side)
            self._found.raise_faults()
        return Stages(order, clamping_of, is_given=bool(self._clamping_of), finishing=self._options.finishing_apart)

    def _operations(self, stages: Stages | None) -> Iterator[Entry]:
        """The columns for which a project has no place are kept as the user's own."""
        found, taken = self._found, (*TABLES["operations"].column_names, ASSUMED)
        kept = [*found.own_columns, *(key for each in ("feature", "pitch", "sequence") for key in found.keys(each))]
        kept += found.keys("stroke")[1:]
        if not self._options.builders_rules:
            kept += found.keys("stage")
        if "description" in found.columns and any(
            found.records[row.row].get("kind", row.kind) != row.kind for row in self.rows
        ):
            kept.append("kind")
        titles = {key: f"{title} (own)" if (title := found.title(key)).casefold() in taken else title for key in kept}
        for row in self.rows:
            record = found.records[row.row]
            products = "" if set(row.products) == set(self.products) else names.join_names(row.products)
            typed = record.get("kind") or record.get("tool", "")
            cells = {"operation": row.name, "products": products, "side": row.side, "kind": row.kind}
            cells["description"] = record.get("description", "" if names.folded(typed) == row.kind else typed)
            cells["stage"] = stages.of(row) if stages else record["stage"]
            cells |= {column: record.get(column, "") for column in ("tool", "time")}
            cells |= self._cells[row.row] | {title: record[key] for key, title in titles.items()}
            yield Entry(row.row, cells, self._cutting.sources[row.row])
