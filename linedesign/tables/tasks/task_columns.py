"""Which column of a task table is what: by what the user says, by the headings, and else by the cells.

Whatever is inferred is noted. Whatever looks like a time, a predecessor or a product, and is not taken, is a doubt.
"""

import re
from collections import defaultdict
from dataclasses import replace

from linedesign.model.errors import Fault, Phrase, Term
from linedesign.tables.cells import links, names, vocabulary
from linedesign.tables.cells.heading_words import OTHER, PART, PRODUCT, TIME_PARTS
from linedesign.tables.cells.labels import is_known_heading
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.importing import headings
from linedesign.tables.importing.choices import NEIGHBOURS, NO_HEADER, TASKS, Choice
from linedesign.tables.importing.contents import Contents
from linedesign.tables.tasks.header import find_header, known_in, meaning
from linedesign.tables.tasks.lookalikes import with_lookalikes
from linedesign.tables.tasks.models import are_models, label_of

_CODE = re.compile(r"[A-Z]|[A-Z]{1,2}-?\d+")
_FEWEST_ROWS = 3
"""With fewer, a column's cells prove nothing."""
_SAMPLE = 300
"""Rows enough to tell which column the predecessors name."""
_TALLEST_TURNED = 60
"""A sheet with more rows does not have its tasks across the columns."""


def choose_tasks(sheet: Sheet, header: int | None = None, turned: bool | None = None) -> Choice:
    if header is not None:
        return _Reading(Choice(TASKS, sheet, header, {}, turned=bool(turned))).choice()
    upright = _Reading(find_header(TASKS, sheet, bool(turned))).choice()
    if turned is not None or len(sheet.rows) > _TALLEST_TURNED:
        return upright
    across = _Reading(find_header(TASKS, sheet, True)).choice()
    return across if is_complete(across) and _evidence(across) > _evidence(upright) else upright


def is_complete(choice: Choice) -> bool:
    return {"operation", "time"} <= set(choice.columns)


def _evidence(choice: Choice) -> tuple[bool, bool, bool]:
    """That the sheet is the right way up."""
    contents = Contents(choice.rows[choice.header + 1 :])
    has_times = "time" not in choice.columns or 2 * len(contents.filled(choice.columns["time"])) >= contents.height
    is_headed = (has_times or not choice.turned) and {"time"} < known_in(TASKS, choice.sheet, choice.headings)
    is_sure = is_complete(choice) and not choice.doubts
    is_long = contents.height >= _FEWEST_ROWS
    return is_headed, is_sure and choice.has_neighbours and is_long, is_long


class _Reading:
    def __init__(self, bare: Choice) -> None:
        self.found = bare
        self.contents = Contents(bare.rows[bare.header + 1 :])
        self.meant: defaultdict[str | None, list[int]] = defaultdict(list)
        """The columns by their meaning. Those whose heading says nothing are under None."""
        self.given: set[int] = set()
        for at in sorted({*self.contents.columns, *(at for at, each in enumerate(bare.headings[:150]) if each)}):
            self.meant[meaning(TASKS, bare.sheet, bare.heading(at), at)].append(at)
            if headings.called(bare.sheet, bare.heading(at), at):
                self.given.add(at)

    def choice(self) -> Choice:
        for column in NEIGHBOURS:
            self._take(column, self.meant[column])
        self._take("outline", self._headed("outline")[:1])
        self._take_names()
        if "operation" in self.found.columns:
            self._infer_order()
        self._take_times()
        if "operation" in self.found.columns:
            self._take_products()
            self._take_description()
        if self.found.header == NO_HEADER and is_complete(self.found):
            note = Fault("No header was found, so every row is read as a task.", table=TASKS)
            self.found = replace(self.found, notes=(note, *self.found.notes))
        return with_lookalikes(self.found, self.contents)

    def _headed(self, column: str) -> list[int]:
        """Those that the user has named, or else all with this meaning."""
        return [at for at in self.meant[column] if at in self.given] or self.meant[column]

    def _unknown(self) -> list[int]:
        return [at for at in self.found.unused(self.contents) if at in self.meant[None]]

    def _take(self, column: str, indices: list[int]) -> None:
        self.found = self.found.with_column(column, [*self.found.indices(column), *indices])

    def _infer(self, column: str, at: int, what: str) -> None:
        self.found = self.found.inferring(column, at, what)

    def _doubt(self, column: str, indices: list[int], message: str, advice: str) -> None:
        titles = [self.found.title(at) for at in indices]
        leave = self.found.flag(indices[-1], headings.IGNORE)
        flags = Term("flag", f"{advice} To leave a column out, give {leave}. ".lstrip())
        remedy = Phrase(flags, "The columns can be chosen, or this reading confirmed, on the Import page.")
        self.found = self.found.doubting(f"{headings.quoted(titles)}: {message}", remedy, column)

    def _take_names(self) -> None:
        contents, lists = self.contents, [at for column in NEIGHBOURS for at in self.found.indices(column)]
        product = next(iter(self.meant["products"]), None)
        headed = self._headed("operation")
        unknown = [at for at in self._unknown()[:8] if contents.has_names(at, product)]
        stand_ins = [*self.meant["outline"], *self.meant["description"], *unknown]
        possible = headed if self.given & set(headed) else [*headed, *stand_ins]
        first_rows = Contents(self.found.rows[self.found.header + 1 :][:_SAMPLE])

        def merit(at: int) -> tuple[int, bool, bool, int]:
            rest = [] if lists else [each for each in (*self._unknown()[:12], *headed[:12]) if each != at]
            others = [each for each in rest if first_rows.order(each, at) in NEIGHBOURS]
            is_usable = contents.has_names(at, product) and not any(map(names.objection, contents.filled(at)))
            ranks = headings.candidates(TASKS, [self.found.heading(at)]).get("operation", [(4, 0)])
            return sum(first_rows.hits(each, at) for each in lists or others), at in headed, is_usable, -ranks[0][0]

        if not possible:
            return
        best = max(possible, key=merit) if len(possible) > 1 else possible[0]
        if best in headed:
            self._take("operation", [best])
        elif contents.height >= _FEWEST_ROWS or best not in unknown:
            self._infer("operation", best, "the tasks' names")
        # Previous task and Task length have the word, but are something else.
        self.meant[None] += [at for at in headed if not self._is_known(at)]

    def _take_description(self) -> None:
        taken = {at for column in self.found.columns for at in self.found.indices(column)}
        worded = [at for at in self.meant["operation"] if not self.contents.has_times(at) and self._is_known(at)]
        self._take("description", [at for at in (*self._headed("description"), *worded) if at not in taken][:1])

    def _is_known(self, at: int) -> bool:
        return is_known_heading(self.found.heading(at))

    def _infer_order(self) -> None:
        for at in self._unknown():
            order = self.contents.order(at, self.found.columns["operation"])
            firsts = [column for column in NEIGHBOURS if column in self.found.columns]
            continues = next((each for each in firsts if at - 1 in self.found.indices(each)), None)
            beside = [each for each in firsts if self.contents.only_beside(at, self.found.columns[each])]
            # Beside a known order, bare numbers that do not continue it are counts.
            if not order or (firsts and not beside and self.contents.is_plain(at) and self.found.heading(at)):
                continue
            if continues and not self.found.heading(at):
                self._infer(continues, at, f"further {continues}")
            elif order != "unclear" and (order not in firsts or order in beside):
                self._infer(order, at, f"the {order}")
            else:
                advice = f"If they come first, give {self.found.flag(at, 'predecessors')}."
                self._doubt("predecessors", [at], "its cells name tasks, but do not show in which order.", advice)
        self._doubt_unused_order()

    def _doubt_unused_order(self) -> None:
        """Such as `Prior to`, or `From` and `To` beside the tasks."""
        contents, names_at = self.contents, self.found.columns["operation"]
        ends = [vocabulary.COLUMN_NAMES["precedence"].get(vocabulary.key(each)) for each in self.found.headings]
        pair = [ends.index(end) for end in ("before", "after") if end in ends and ends.index(end) not in self.given]
        if len(pair) == 2 and all(contents.hits(at, names_at) for at in pair):
            self._doubt("predecessors", pair, "these look like arcs, which need a sheet or file of their own.", "")
            return
        for at in () if self.found.has_neighbours else self.found.unused(contents):
            if at in self.meant[OTHER] and not contents.is_plain(at) and contents.order(at, names_at) in NEIGHBOURS:
                advice = f"If they come first, give {self.found.flag(at, 'predecessors')}."
                self._doubt("predecessors", [at], "its cells name other tasks.", advice)

    def _take_times(self) -> None:
        contents, heading = self.contents, self.found.heading
        if given := [at for at in self.meant["time"] if at in self.given]:
            self._take("time", given)
            return
        unknown = [at for at in self._unknown() if contents.has_times(at) and not contents.is_counter(at)]
        headed = [at for at in self.meant["time"] if contents.has_times(at)]
        # The takt is often repeated beside each task, under the heading Cycle time.
        takts = [at for at in headed if "cycl" in vocabulary.key(heading(at)) and contents.is_constant(at)]
        headed = [at for at in headed if at not in takts or not (unknown or len(headed) > len(takts))]
        by_model = [at for at in self.meant["products"] if self._is_model(at) and contents.has_times(at)]
        if not headed and len(by_model) > 1:
            headed = by_model
        # Beside Max, Min is the shortest time and not the minutes.
        has_range = {"min", "max"} <= {vocabulary.key(heading(at)) for at in (*headed, *unknown)}
        is_minimum = has_range and [vocabulary.key(heading(at)) for at in headed] == ["min"]
        if len(headed) == 1 and not (is_minimum or (unknown and TIME_PARTS.any_in(heading(headed[0])))):
            self._take("time", headed)
        elif headed:
            is_family = len(headed) > 1 and are_models([heading(at) for at in headed])
            self._take_several(headed if len(headed) > 1 else [*headed, *unknown], is_family)
        elif self.meant["time"] and not takts:
            self._take("time", self.meant["time"][:1])  # Its cells are wrong, and their faults will say so.
        elif len(unknown) == 1 and contents.height >= _FEWEST_ROWS:
            self._infer("time", unknown[0], "the time")
        elif len(unknown) > 1 and "operation" in self.found.columns:
            titles = [heading(at) for at in unknown]
            are_codes = self.found.has_neighbours and self._are_codes(unknown)
            is_long = contents.height >= max(_FEWEST_ROWS, len(unknown))
            self._take_several(unknown, is_long and (are_codes or are_models(titles, foreign=True)))

    def _take_several(self, indices: list[int], are_products: bool) -> None:
        self._take("time", indices if are_products else indices[:1])
        if not are_products:
            flag = self.found.flag(indices[0], "time")
            advice = f"Name the one that counts, as in {flag}; if each is a product's time, name them all so."
            self._doubt("time", indices, "each could be the tasks' time.", advice)

    def _is_model(self, at: int) -> bool:
        """`Model A`, as against `Model`."""
        return PRODUCT.any_in(self.found.heading(at)) and bool(label_of(self.found.heading(at)))

    def _are_codes(self, indices: list[int]) -> bool:
        """Headings such as A and B are models, unless they are tasks: then the columns are a matrix of arcs."""
        tasks = self.contents.filled(self.found.columns["operation"]) if "operation" in self.found.columns else []
        return all(_CODE.fullmatch(self.found.heading(at)) and self.found.heading(at) not in tasks for at in indices)

    def _take_products(self) -> None:
        contents, unused = self.contents, self.found.unused(self.contents)
        if given := [at for at in self.meant["products"] if at in self.given]:
            self._take("products", given)
            return
        headed = [at for at in self.meant["products"] if at in unused]
        marks = [at for at in unused if (at in headed or at in self.meant[None]) and contents.has_marks(at)]
        models = [at for at in headed if self._is_model(at) and (at in marks or contents.has_times(at))]
        lists = [at for at in headed if at not in models and not self._is_component(at)]
        if lists or models:
            self._take("products", lists[:1] or models)
            if len(lists) > 1 or (lists and models) or (models and not (len(models) > 1 and set(models) <= set(marks))):
                self._doubt_products([*lists, *models])
            elif lists and not PRODUCT.any_in(self.found.heading(lists[0])) and self._could_be_components(lists[0]):
                self._doubt_products(lists)
        elif len(marks) > 1 and self._are_codes(marks):
            self._take("products", marks)
        elif len(marks) > 1:
            self._doubt_products(marks)
        elif not contents.has_names(names_at := self.found.columns["operation"]):
            routed = [at for at in self._unknown() if contents.has_names(names_at, at) and not contents.has_names(at)]
            if len(routed) == 1 and not contents.has_times(routed[0]) and contents.is_grouped(routed[0]):
                self._infer("products", routed[0], "the product of a routing")

    def _doubt_products(self, indices: list[int]) -> None:
        flag = self.found.flag(indices[0], "product")
        advice = f"Name each column that says which products need a task, as in {flag}."
        self._doubt("products", indices, "this may tell products apart.", advice)

    def _could_be_components(self, at: int) -> bool:
        """Only a routing, which has a task once for each part, proves that parts are products."""
        return self.contents.has_names(self.found.columns["operation"]) and not self.contents.is_constant(at)

    def _is_component(self, at: int) -> bool:
        """If a task follows one of another part, the parts go into one product."""
        heading, contents = self.found.heading(at), self.contents
        if PRODUCT.any_in(heading) or not PART.any_in(heading) or not self._could_be_components(at):
            return False
        part_of = dict(zip(contents.cells(self.found.columns["operation"]), contents.cells(at), strict=True))
        return any(
            part_of.get(name, part) != part
            for column in NEIGHBOURS
            for each in self.found.indices(column)
            for cell, part in zip(contents.cells(each), contents.cells(at), strict=True)
            for name in links.linked_names(cell, part_of)
        )
