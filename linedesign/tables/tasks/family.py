"""From a task table's rows to a project's tables, with a free head for each task."""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from linedesign.model.errors import Fault
from linedesign.tables.cells import names, vocabulary
from linedesign.tables.cells.labels import stem
from linedesign.tables.cells.models import product_names
from linedesign.tables.cells.numerals import as_typed, number_cell, numeral_or_none
from linedesign.tables.cells.units import unit_named
from linedesign.tables.cells.words import time_unit_in
from linedesign.tables.formats.sheet import NumberCell, Source, in_unit
from linedesign.tables.matching.choices import NEIGHBOURS, Choice, flag_or_page
from linedesign.tables.matching.contents import is_time
from linedesign.tables.matching.headings import quoted
from linedesign.tables.rows import layouts
from linedesign.tables.rows.extraction import Entry, Extract, Record
from linedesign.tables.rows.listing import in_sequence, tidy_names
from linedesign.tables.rows.products import ONE_PRODUCT, listed_products, marked_products
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Table
from linedesign.tables.tasks.task_rows import Row, Sieve
from linedesign.tables.versions import is_filled

_FOR_MANY = re.compile(
    r"(?:(?<!\b1)/|\b(?:per|pro|par|por|pour|je|for|für) ) ?"
    r"(1[.,]?00+(?! ?min)|[1-9]\d*(?= ?(?:pcs|pieces|parts|units|stk|stück|teile|pièces|piezas|pezzi)\b))",
    re.IGNORECASE,
)


class _Time(NamedTuple):
    """A task's time for one piece of one product, and where it stands."""

    row: int
    column: str
    cell: str


class TaskFamily:
    """Raises InputError for rows that make no draft."""

    def __init__(self, found: Extract, source: Source, arc_sheets: Sequence[Choice]) -> None:
        self._found, self._source = found, source
        self._time_columns, self._own = found.keys("time"), found.own_columns
        tidy_names(found)
        found.raise_faults()
        rows = self._rows(arc_sheets)
        self.rows = rows if found.choice.sheet.lines else Sieve(rows, found).tasks()
        self.products: list[str] = []
        self._times: dict[str, dict[str, _Time]] = {}
        """By task, then by product."""
        self._needing = self._products_of_rows()
        for row in self.rows:
            self._add(row)
        if "batch" in found.columns or any(_FOR_MANY.search(found.title(each)) for each in self._time_columns):
            found.note(None, "The times are for many pieces, and are divided to give those for one.")
        if not self.rows:
            found.refuse(None, "", "There is no task below the header.", "Add a row for each task.")
        found.raise_faults()
        if self._time_columns[1:]:
            message = f"{quoted(map(found.title, self._time_columns))} are each read as a product's times."
            found.note(None, f"{message} A product does not need a task for which it has none.")
        if len(self.products) > 1:
            listed = names.join_names(self.products[:12])
            found.note(None, f"Read as a family of {len(self.products)} products: {listed}.")

    @property
    def names(self) -> Collection[str]:
        return self._times

    def _rows(self, arc_sheets: Sequence[Choice]) -> list[Row]:
        found = self._found
        known = {names.clean(record["operation"]) for record in found.records.values()} - {""}
        layouts.check_links(found, known)
        rows = [self._row(number, record, known) for number, record in found.records.items()]
        named = {name for row in rows for name in (*row.predecessors, *row.successors)}
        named |= {name for each in arc_sheets for row in each.rows for cell in row for name in names.split_names(cell)}
        for row in rows:
            row.is_linked = row.name in named or any(each in known for each in (*row.predecessors, *row.successors))
        return rows

    def _row(self, number: int, record: Record, known: Collection[str]) -> Row:
        name = label = names.clean(record["operation"])
        if len(name) <= 2 or any(map(str.isdigit, name)):
            others = (record.get(column, "") for column in ("description", *self._found.keys("products"), *self._own))
            label = next((each for each in others if any(map(str.isalpha, each)) and not is_time(each)), name)
        times = [record[column] for column in self._time_columns]
        outline = names.folded(record.get("outline", "")).replace(",", ".")
        earlier, later = (self._found.linked(number, column, known) for column in NEIGHBOURS)
        return Row(number, name, label, times, earlier, later, outline)

    def _products_of_rows(self) -> dict[int, list[str]]:
        """The products that each row is about."""
        found, columns = self._found, self._found.keys("products")
        timed = product_names([found.title(each) for each in self._time_columns]) if self._time_columns[1:] else []
        if len(columns) > 1:
            listed = marked_products(found, (row.number for row in self.rows))
        else:
            listed = self._listed(columns[0]) if columns else {}
        named = list(dict.fromkeys(product for each in listed.values() for product in each))
        self.products = timed or named or [ONE_PRODUCT]
        for number, own in listed.items():
            for product in own:
                objection = names.objection(product)
                if product not in self.products:
                    objection = "No column has this product's times.", f"Write {names.join_names(self.products)}."
                if objection:
                    found.refuse(number, columns[0], *objection, product)
        return {row.number: listed.get(row.number) or self.products for row in self.rows}

    def _listed(self, column: str) -> dict[int, list[str]]:
        found = self._found
        cells = {row.number: found.records[row.number][column] for row in self.rows}
        filled = [cell for cell in cells.values() if cell]
        # A product that is written once, above blank cells, may hold for them too. Elsewhere a blank means all.
        if len(cells) >= 2 * len(filled) > 2 and len(set(filled)) == len(filled) and cells[self.rows[0].number]:
            if len({row.name for row in self.rows}) == len(self.rows):
                message = "A blank cell could mean the product above it, or all products."
                blank = next(number for number, cell in cells.items() if not cell)
                found.refuse(blank, column, message, "Write the products in every row, or the word all.")
            found.note(None, "A blank cell under a product is read as that product.")
            for above, number in pairwise(list(cells)):
                cells[number] = cells[number] or cells[above]
        return listed_products(found, cells)

    def _add(self, row: Row) -> None:
        found = self._found
        if objection := names.objection(row.name):
            found.refuse(row.number, "operation", *objection, row.name)
            return
        column_of = dict.fromkeys(self.products, self._time_columns[0])
        if self._time_columns[1:]:
            column_of = dict(zip(self.products, self._time_columns, strict=True))
            cells = {product: found.records[row.number][column] for product, column in column_of.items()}
            timed = [each for each in self._needing[row.number] if is_filled(cells.get(each, ""))]
            self._needing[row.number] = timed or self.products[:1]  # Without any time, validation reports the first.
        times = self._times.setdefault(row.name, {})
        for product in (each for each in self._needing[row.number] if each in column_of):
            if product in times:
                message = f"This task is also in {found.place(times[product].row)}."
                start = "Rename or delete one. If a column tells the products apart, "
                remedy = flag_or_page(start, "give --column HEADING=product", "choose it")
                found.refuse(row.number, "operation", message, remedy, row.name)
                return
            times[product] = self._time(row, column_of[product])

    def completed(self, _: Table) -> tuple[dict[str, Iterable[Entry]], dict[str, Table]]:
        """The entries of each table but the precedence. Unlike a plan, a task table assumes no tables."""
        settings, cycle_time = {"name": stem(self._source.name), "station_cost": "1"}, self._source.cycle_time
        return {
            "line": [Entry(None, {"setting": name, "value": text}) for name, text in settings.items()],
            "products": [Entry(None, {"product": each, "cycle_time": cycle_time}) for each in self.products],
            "operations": self._operations(),
            "blocks": self._blocks(),
            "times": self._other_times(),
        }, {}

    def _operations(self) -> Iterator[Entry]:
        found, taken = self._found, TABLES["operations"].column_names
        kept = {key: key for key in self._own} | {
            key: found.title(key) for key in (*found.keys("sequence"), *found.keys("batch"))
        }
        for name, times in self._times.items():
            first = next(iter(times.values())).row
            record = found.records[first]
            own = {f"{title} (own)" if title in taken else title: record[key] for key, title in kept.items()}
            needing = [each for each in self.products if each in times]
            products = "" if needing == self.products else names.join_names(needing)
            cells = {"operation": name, "products": products, "description": record.get("description", ""), **own}
            yield Entry(first, cells)
            for other in times.values():
                if found.records[other.row].get("description", "") not in ("", cells["description"]):
                    message = f"This is read as the task of {found.place(first)}, though it is described otherwise."
                    found.note(other.row, message, "If they are two tasks, rename one.", name)

    def _blocks(self) -> Iterator[Entry]:
        for name, times in self._times.items():
            row, column, time = next(iter(times.values()))
            cells = {"block": name, "operations": name, "time": time, "cost": "0"}
            yield Entry(row, cells, {"block": "operation", "operations": "operation", "time": column})

    def _other_times(self) -> Iterator[Entry]:
        """Where a product's time is not the head's own."""
        for name, times in self._times.items():
            usual = next(iter(times.values())).cell
            for product, (row, column, time) in times.items():
                if (time, getattr(time, "unit", "")) != (usual, getattr(usual, "unit", "")):
                    yield Entry(row, {"block": name, "product": product, "time": time}, {"time": column})

    def _time(self, row: Row, column: str) -> _Time:
        record = self._found.records[row.number]
        beside = [record[each] for each in self._own if vocabulary.key(each) in vocabulary.UNIT_HEADINGS]
        unit = next((each for each in beside if unit_named(each)), "")
        unit = unit or (self._unit_above(column) if self._time_columns[1:] else "")
        return _Time(row.number, column, in_unit(self._for_one_piece(row, column), unit))

    def _for_one_piece(self, row: Row, column: str) -> str:
        """A time may be for a batch, or for a hundred pieces."""
        found, record = self._found, self._found.records[row.number]
        many = _FOR_MANY.search(found.title(column))
        pieces = re.sub("[.,]", "", many[1]) if many else record.get("batch") or "1"
        written = numeral_or_none(cell := record[column])
        if pieces == "1" or not written:
            return cell
        if not (pieces.isdecimal() and int(pieces)):
            found.refuse(row.number, "batch", "This is not a number of pieces.", "Write a whole number.", pieces)
        elif (
            written.is_clock
            or (written.two_ways and not isinstance(cell, NumberCell))
            or not (written.mark or written.digits.isdigit())
        ):
            found.refuse(
                row.number, column, "This cannot be divided by the batch.", "Write the time for one piece.", cell
            )
        else:
            share = number_cell(as_typed(written.value() / int(pieces), math.ceil))
            return f"{share} {written.unit or getattr(cell, 'unit', '')}".strip()
        return cell

    def _unit_above(self, column: str) -> str:
        stated = self._found.units.get(column, "")
        is_unit = unit_named(stated) and not (len(stated) == 1 and stated.isupper())
        return stated if is_unit or ":" in stated else time_unit_in(self._found.title(column))

    @property
    def time_unit(self) -> str:
        """As the heading of the times states it."""
        first = self._time_columns[0]
        is_plain = not (self._time_columns[1:] or _FOR_MANY.search(self._found.title(first)))
        return self._unit_above(first) or (self._found.units.get(first, "") if is_plain else "")

    def arcs(self) -> Iterator[Entry]:
        """In a routing, a row's links bind only its own products."""
        repeated = {name for name, count in Counter(row.name for row in self.rows).items() if count > 1}
        for row in self.rows:
            for column, listed in zip(NEIGHBOURS, (row.predecessors, row.successors), strict=True):
                by_products = defaultdict(list)
                for name in dict.fromkeys(listed):
                    own = self._needing[row.number] if row.name in repeated else []
                    shared = [each for each in own if each in self._times.get(name, ())]
                    by_products[names.join_names(shared or own)].append(name)
                for products, ends in by_products.items():
                    key, cells = self._column_with(row, column, ends), {"product": products}
                    yield layouts.arc_entry(row.number, row.name, column, names.join_names(ends), cells, key)

    def _column_with(self, row: Row, column: str, listed: list[str]) -> str:
        """Of several columns of predecessors, the one with a name that will be reported."""
        unknown = [name for name in listed if name not in self._times]
        record = self._found.records[row.number]
        return next((key for key in self._found.keys(column) if any(name in record[key] for name in unknown)), column)

    def arcs_as_listed(self, keeps_order: bool, has_arcs: bool) -> Iterator[Entry]:
        """The order of the rows, if the user says that it counts and nothing else gives one."""
        if keeps_order and has_arcs:
            self._found.notes.append(Fault("The order of the rows has no effect: the tasks have predecessors."))
        elif keeps_order:
            yield from self._chain()
        elif self.rows[1:] and not has_arcs:
            start = "Arcs may be a second sheet or file. To make each task follow the one above it, "
            remedy = flag_or_page(start, "give --in-order", "tick that")
            self._found.note(None, "No predecessors were found, so no order is assumed among the tasks.", remedy)

    def _chain(self) -> Iterator[Entry]:
        """Each task follows the one above it, within its product."""
        bound: defaultdict[tuple[int, str, str], list[str]] = defaultdict(list)
        for product in self.products:
            own = {row.number: row.name for row in self.rows if product in self._needing[row.number]}
            for above, number in pairwise(in_sequence(self._found, list(own))):
                bound[number, own[above], own[number]].append(product)
        for (number, before, after), products in sorted(bound.items()):
            listed = "" if products == self.products else names.join_names(products)
            yield Entry(number, {"product": listed, "before": before, "after": after}, {"after": "operation"})
