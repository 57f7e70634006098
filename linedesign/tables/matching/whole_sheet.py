"""The columns of a task table or a plan that a heading alone does not settle: its names, order, times and products."""

import re

from linedesign.tables.cells import links, names, vocabulary
from linedesign.tables.cells.meanings import HINT, OTHER, SECOND_BEST, USER, Meaning
from linedesign.tables.cells.models import are_models, label_of
from linedesign.tables.cells.tools import kind_in
from linedesign.tables.cells.words import PART, PRODUCT, TIME_PARTS
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.matching.choices import (
    NEIGHBOURS,
    NO_HEADER,
    PROCESS_PLAN,
    TASKS,
    WHOLE_PROJECTS,
    Choice,
    Guess,
    targets,
)
from linedesign.tables.matching.header import find_header, known_in
from linedesign.tables.matching.lookalikes import something_else, with_lookalikes
from linedesign.tables.matching.matcher import Matcher, choose, completed
from linedesign.tables.matching.required import missing_columns

_CODE = re.compile(r"[A-Z]|[A-Z]{1,2}-?\d+")
_JOBS = vocabulary.keys("job,job no,job id,job name,order,order no,work order,auftrag,auftragsnr,commande")
_WORDS = ("kind", "tool", "description", "operation")
_STEPS = vocabulary.keys("order,step,step no,schritt,ordre,orden,ordine")
_FEWEST_ROWS = 3
"""With fewer, a column's cells prove nothing."""
_TALLEST_TURNED = 60
"""A sheet with more rows does not have its tasks across the columns."""


def read_as(role: str, sheet: Sheet, header: int | None = None, turned: bool | None = None) -> Choice:
    """Our best reading of a sheet in any role, under the given header row or the likeliest one."""
    if role not in WHOLE_PROJECTS:
        return completed(choose(role, sheet, header))
    upright = _WholeSheet(find_header(role, sheet, header, bool(turned))).choice()
    if role != TASKS or header is not None or turned is not None or len(sheet.rows) > _TALLEST_TURNED:
        return upright
    across = _WholeSheet(find_header(TASKS, sheet, turned=True)).choice()
    is_better = not missing_columns(across) and _way_up(across) > _way_up(upright)
    return across if is_better and (across.has_neighbours or not something_else(upright)) else upright


def _way_up(choice: Choice) -> tuple[int, bool, bool]:
    """The evidence that the sheet is the right way up. Known headings count most."""
    known = known_in(TASKS, choice.sheet, choice.headings, SECOND_BEST)
    if choice.turned and 2 * len(choice.contents.filled(choice.columns["time"])) < choice.contents.height:
        known = set()
    is_long = choice.contents.height >= _FEWEST_ROWS
    is_sure = not (missing_columns(choice) or choice.doubts)
    return max(len(known), 1), is_sure and choice.has_neighbours and is_long, is_long


class _WholeSheet(Matcher):
    def choice(self) -> Choice:
        self._drop_takts()
        for column in targets(self.role):
            if column not in ("operation", "products") and (self.role, column) != (TASKS, "time"):
                self._take_named(column)
        self._take_names()
        if "operation" in self.found.columns:
            self._guess_order()
        if self.role == TASKS:
            self._take_times()
        while required := self._first_guessable():
            self._guess(required, self._hinted(required))
        self._take_products()
        self._take_leftovers()
        if self.role == PROCESS_PLAN and not missing_columns(self.found):
            self._guess_kind()
        if self.found.header == NO_HEADER and not missing_columns(self.found):
            self.found = self.found.noting(Guess("No header was found, so every row is read as a task."))
        return with_lookalikes(self.found, self.meanings)

    def _first_guessable(self) -> str | None:
        """One guess can make another column required, as a feed a revolution does the speed."""
        wanted = missing_columns(self.found, to_be_valid=True) if self.role == PROCESS_PLAN else ()
        return next((each for each in wanted if any(self._is_plausible(each, at) for at in self._hinted(each))), None)

    # The rows' names.

    def _guess_kind(self) -> None:
        """It is required where no column that was taken says what the work is."""
        contents = self.found.contents

        def names_tools(at: int) -> bool:
            return 2 * sum(bool(kind_in(cell)) for cell in contents.filled(at)) > contents.height

        if not any(names_tools(each.at) for each in self.found.readings if each.column in _WORDS):
            hinted = (at for column in ("", *_WORDS) for at in self._hinted(column))
            self._guess("kind", list(filter(names_tools, hinted))[:1])

    def _take_names(self) -> None:
        """Of `No.` and `Operation`, the one that the lists name, or else that tells the rows apart."""
        found, contents, headed = self.found, self.found.contents, self._named("operation")
        lists = [at for column in NEIGHBOURS for at in found.indices(column)]
        product = next(iter(self._named("products")), None)
        others = [*found.indices("sequence"), *found.indices("outline")]
        if self.role == TASKS:
            unnamed = (*self._hinted("operation"), *self._hinted("")[:8])
            unknown = [at for at in unnamed if contents.has_names(at, product)]
            others += [*found.indices("description"), *unknown * (contents.height >= _FEWEST_ROWS or bool(headed))]
        elif not lists:  # A plan's column Operation often says Drill in many rows.
            headed = [at for at in headed if contents.has_names(at) or not any(map(kind_in, contents.filled(at)))]
        possible = headed if any(self.meanings[at].rank == USER for at in headed) else [*headed, *others]

        def merit(at: int) -> tuple[int, bool, bool, bool, int]:
            rest = [] if lists else [*self._hinted("order"), *self._hinted("")[:12], *headed[:12]]
            orders = lists or [each for each in rest if each != at and self._first_rows.order(each, at) in NEIGHBOURS]
            tells_apart = contents.has_names(at, product)
            is_usable = tells_apart and not any(map(names.objection, contents.filled(at)))
            is_headed = at in headed or at in found.indices("sequence")
            hits = sum(self._first_rows.hits(each, at) for each in orders)
            rank = self.meanings[at].rank if self.role == TASKS else 0
            return hits, is_headed and tells_apart, at in headed, is_usable, -rank

        best = max(possible, key=merit) if possible[1:] else next(iter(possible), None)
        if best is not None and self.meanings[best].rank < HINT:
            self._take("operation", [best])
        elif best is not None:
            self._guess("operation", [best])

    def _take_leftovers(self) -> None:
        """Beside the names, a column such as Step gives the sequence, and a further one of names describes the rows."""
        found, contents = self.found, self.found.contents
        if "sequence" not in found.columns:
            steps = [at for at in found.unused() if vocabulary.key(found.heading(at)) in _STEPS]
            self._take("sequence", [at for at in steps if contents.is_plain(at) and contents.has_names(at)][:1])
        if "stroke" in found.columns and not all(contents.cells(found.columns["stroke"])):
            # The mills have a length, and the holes a depth.
            depths = [
                at for at in self._named("stroke") if at in found.unused() and self.meanings[at].rank == SECOND_BEST
            ]
            self._take("stroke", depths * (len(depths) == 1))
        worded = [at for at in self._named("operation") if at in self.found.unused()]
        if "description" not in self.found.columns:
            self._take("description", [at for at in worded if not self.found.contents.has_times(at)][:1])

    # The order. It is optional, so its cells alone never make a column the order among headings that we know.

    def _guess_order(self) -> None:
        found, contents, names_at = self.found, self.found.contents, self.found.columns["operation"]
        for column in NEIGHBOURS:
            for at in self._hinted(column):
                if contents.hits(at, names_at):
                    self.found = self.found.adding(column, [at], "guess")
        for at in sorted([*self._hinted("order"), *self._hinted("operation"), *self._hinted("")]):
            order, has_order = contents.order(at, names_at), self.found.has_neighbours
            spilt = [each for each in NEIGHBOURS if at - 1 in self.found.indices(each) and not found.heading(at)]
            is_hinted = self.meanings[at] == Meaning("order")
            continues = order in self.found.columns and contents.only_beside(at, self.found.columns[order or ""])
            if order and (spilt or (continues and self.role == TASKS)):
                self.found = self.found.adding(spilt[0] if spilt else order, [at], "guess")
            elif not order or (contents.is_plain(at) and not is_hinted and not self._may_be_order(at)):
                continue
            elif order != "unclear" and not has_order and (is_hinted or self._is_foreign()):
                self._guess(order, [at])
            elif is_hinted or not has_order or order == "unclear" or order in self.found.columns:
                self.found = self.found.asking("predecessors", [at], "its cells name other tasks.")

    def _may_be_order(self, at: int) -> bool:
        """For bare numbers, which may be rows' names by chance."""
        lists = [self.found.columns[each] for each in NEIGHBOURS if each in self.found.columns]
        return any(self.found.contents.only_beside(at, each) for each in lists) if lists else self.role == TASKS

    def _is_foreign(self) -> bool:
        """A task table whose headings tell nothing. In any other, `Alternative` names tasks as an order would."""
        known = {column for column, rank in self.meanings.values() if USER < rank < HINT}
        return self.role == TASKS and not {"operation", "time"} <= known

    # The times.

    def _drop_takts(self) -> None:
        """The takt is often repeated beside each row, under the heading Cycle time."""
        contents = self.found.contents
        for at in self._named("time"):
            is_takt = "cycl" in vocabulary.key(self.found.heading(at)) and contents.is_constant(at)
            if is_takt and self.meanings[at].rank != USER:
                self.meanings[at] = Meaning("", OTHER)

    def _take_times(self) -> None:
        contents, heading, named = self.found.contents, self.found.heading, self._named("time")
        if any(self.meanings[at].rank == USER for at in named):
            self._take("time", named)
            return
        known = [at for at in named if contents.has_times(at)]
        hinted, unknown = ([at for at in self._hinted(each) if self._is_plausible("time", at)] for each in ("time", ""))
        models = [at for at in self.found.unused() if self._is_model(at) and contents.has_times(at)]
        rivals = sorted([*known, *(at for at in hinted if not known or heading(at)[1:])]) or models * (len(models) > 1)
        if len(rivals) > 1 and are_models([heading(at) for at in rivals]):
            self.found = self.found.adding("time", rivals, "name")
        elif len(rivals) > 1:
            self._ask_which("time", rivals)
        elif known or (named and not hinted):
            self._take("time", (known or named)[:1])  # If its cells are wrong, their faults will say so.
        elif hinted:
            is_partial = TIME_PARTS.any_in(heading(hinted[0])) or not heading(hinted[0])[1:]
            self._guess("time", [*hinted, *unknown * is_partial])
        elif contents.height >= max(_FEWEST_ROWS, len(unknown)) and self._are_models(unknown):
            self.found = self.found.adding("time", unknown, "guess")
        elif contents.height >= _FEWEST_ROWS or (unknown[1:] and "operation" in self.found.columns):
            self._guess("time", unknown)

    def _are_models(self, unknown: list[int]) -> bool:
        if len(unknown) < 2 or "operation" not in self.found.columns:
            return False
        titles = [self.found.heading(at) for at in unknown]
        return (self.found.has_neighbours and self._are_codes(unknown)) or are_models(titles, foreign=True)

    # The products.

    def _is_model(self, at: int) -> bool:
        """`Model A`, as against `Model`."""
        heading = self.found.heading(at)
        return self.meanings[at] == Meaning("products") and PRODUCT.any_in(heading) and bool(label_of(heading))

    def _are_codes(self, indices: list[int]) -> bool:
        """Headings such as A and B are models, unless they are tasks: then the columns are a matrix of arcs."""
        tasks = self.found.contents.filled(self.found.columns["operation"]) if "operation" in self.found.columns else []
        return all(_CODE.fullmatch(self.found.heading(at)) and self.found.heading(at) not in tasks for at in indices)

    def _take_products(self) -> None:
        """One column of lists, or a column of marks for each product."""
        found, contents, named = self.found, self.found.contents, self._named("products")
        if any(self.meanings[at].rank == USER for at in named):
            self._take("products", named)
            return
        unused = found.unused()
        lists = [at for at in named if at in unused and not self._is_component(at)]
        hinted = self._hinted("products")
        marks = [
            at for at in sorted({*lists, *hinted, *self._hinted("")}) if contents.has_marks(at) and found.heading(at)
        ]
        if len(marks) > 1 and set(lists) <= set(marks):
            self.found = found.adding("products", marks, "name")
            if not (all(PRODUCT.any_in(found.heading(at)) for at in marks) or self._are_codes(marks)):
                self._ask_products(marks)
        elif lists:
            self._take("products", lists[:1])
            rivals = [*lists, *filter(self._is_model, hinted)]
            is_parts = not PRODUCT.any_in(found.heading(lists[0])) and self._could_be_components(lists[0])
            if self.role == TASKS and (rivals[1:] or is_parts):
                self._ask_products(rivals)
        elif models := [at for at in hinted if self._is_model(at) and (at in marks or contents.has_times(at))]:
            self._ask_products(models)
        elif self.role == TASKS and "operation" in found.columns:
            self._take_routing()

    def _ask_products(self, indices: list[int]) -> None:
        self.found = self.found.asking("products", indices, "this may tell products apart.")

    def _take_routing(self) -> None:
        """The rows of each job stand together. Where tasks repeat, a column that says whose they are is required."""
        contents, names_at = self.found.contents, self.found.columns["operation"]
        groups = [at for at in self.found.unused() if contents.is_grouped(at) and not contents.has_names(at)]
        jobs = [at for at in groups if vocabulary.key(self.found.heading(at)) in _JOBS]
        self._take("products", [at for at in jobs if not self._joins_groups(at)][:1])
        if not contents.has_names(names_at):
            unknown = [at for at in groups if self.meanings[at].rank == HINT and not contents.has_times(at)]
            self._guess("products", [at for at in unknown if contents.has_names(names_at, at)])

    def _could_be_components(self, at: int) -> bool:
        """Only a routing, which has a task once for each part, proves that parts are products."""
        contents = self.found.contents
        has_names = "operation" in self.found.columns and contents.has_names(self.found.columns["operation"])
        return has_names and not contents.is_constant(at)

    def _is_component(self, at: int) -> bool:
        heading = self.found.heading(at)
        is_part = self.role == TASKS and PART.any_in(heading) and not PRODUCT.any_in(heading)
        return is_part and self._could_be_components(at) and self._joins_groups(at)

    def _joins_groups(self, at: int) -> bool:
        """If a task follows one of another part, the parts go into one product."""
        contents = self.found.contents
        part_of = dict(zip(contents.cells(self.found.columns["operation"]), contents.cells(at), strict=True))
        return any(
            part_of.get(name, part) != part
            for column in NEIGHBOURS
            for each in self.found.indices(column)
            for cell, part in zip(contents.cells(each), contents.cells(at), strict=True)
            for name in links.linked_names(cell, part_of)
        )
