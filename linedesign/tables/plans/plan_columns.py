"""Whether a sheet is a process plan, and which of its columns is what."""

import re
from collections import defaultdict

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.heading_words import OTHER, Words
from linedesign.tables.formats.sheet import Sheet
from linedesign.tables.importing import headings
from linedesign.tables.importing.choices import NEIGHBOURS, PROCESS_PLAN, Choice, flag_or_page
from linedesign.tables.importing.contents import Contents
from linedesign.tables.plans.examples import kind_in
from linedesign.tables.plans.travel import is_rpm, rate_in
from linedesign.tables.tasks.header import find_header, meaning
from linedesign.tables.tasks.lookalikes import unread_order, with_direction_checked
from linedesign.tables.versions import is_filled

_SECOND_BEST = Words(
    "depth tiefe* profondeur length länge longueur tool tools tooling cutter cutters werkzeug* outil "
    "holes qty quantity approach dir richtung anfahrrichtung bearbeitungsrichtung"
)
"""Headings that give way: a depth to a stroke, a tool to a kind, holes to spindles, and an approach to a side."""
_COUNT, _COUNTED = Words("number no nb nombre # count anzahl*"), Words("holes spindles bohrung* spindel* trous broches")
_DEPTH_OF_CUT = re.compile(r"depth of cut|cut(ting)? depth|schnitttiefe|profondeur de passe", re.IGNORECASE)
_NUMERIC = ("spindles", "stroke", "speed", "min_feed", "time")


def choose_plan(sheet: Sheet, header: int | None = None) -> Choice:
    bare = find_header(PROCESS_PLAN, sheet, False) if header is None else Choice(PROCESS_PLAN, sheet, header, {})
    return _PlanColumns(bare).choice()


def is_like_plan(choice: Choice) -> bool:
    told = {"side", "kind", "spindles", "stroke", "feed", "speed"} & set(choice.columns)
    return len(told) > 1 and bool(told & {"stroke", "feed"} or {"side", "kind"} <= told)


def has_every_time(choice: Choice) -> bool:
    """Then it is also a task table, whose other columns are the user's own."""
    contents = Contents(choice.rows[choice.header + 1 :])
    return "time" in choice.columns and all(map(is_filled, contents.cells(choice.columns["time"])))


class _PlanColumns:
    def __init__(self, bare: Choice) -> None:
        self.found, self.contents = bare, Contents(bare.rows[bare.header + 1 :])
        meant, given = defaultdict[str | None, list[int]](list), defaultdict[str | None, list[int]](list)
        for at in sorted({*self.contents.columns, *(at for at, each in enumerate(bare.headings[:150]) if each)}):
            (given if headings.called(bare.sheet, bare.heading(at), at) else meant)[self._meaning(at)].append(at)
        self.meant = meant | given

    def _meaning(self, at: int) -> str | None:
        """A unit tells a column that is headed by a mere symbol, as in `n (1/min)` or `f (mm/rev)`."""
        heading = self.found.heading(at)
        column = meaning(PROCESS_PLAN, self.found.sheet, heading, at)
        if headings.called(self.found.sheet, heading, at):
            return column
        rate = rate_in(heading)
        if is_rpm(heading):
            return "speed"
        if column == OTHER and _COUNTED.any_in(heading) and _COUNT.any_in(heading):
            return "spindles"
        if column == "stroke" and _DEPTH_OF_CUT.search(heading):
            return OTHER
        if column == "speed" and (rate.length or rate.each):
            return OTHER  # A cutting speed.
        if column in (None, "time", "operation") and rate.each and rate.length in ("mm", "in"):
            return "feed"
        is_takt = any(word in vocabulary.key(heading) for word in ("cycl", "takt")) and self.contents.is_constant(at)
        return OTHER if column == "time" and is_takt else column

    def choice(self) -> Choice:
        for column in NEIGHBOURS:
            self._take(column, self.meant[column])
        feeds = [at for at in self.meant["feed"] if rate_in(self.found.heading(at)).each != "tooth"]
        self._take("feed", feeds or self.meant["feed"])
        self._take_names()
        for column in ("side", "feature", "kind", *_NUMERIC):
            self._take_one(column)
        self._take("description", self.meant["description"][:1])
        self._take_products()
        if "operation" in self.found.columns and not self.found.has_neighbours:
            self._infer_order()
        self._infer_kind()
        return with_direction_checked(unread_order(self.found, self.contents) or self.found, self.contents)

    def _infer_kind(self) -> None:
        """Only for a sheet with strokes or feeds: any list of tasks may speak of drilling."""
        columns = self.found.columns
        if {"kind", "description"} & set(columns) or not {"stroke", "feed"} <= set(columns):
            return
        for at in (at for at in self.found.unused(self.contents) if at in self.meant[None]):
            if 2 * sum(bool(kind_in(cell)) for cell in self.contents.filled(at)) > self.contents.height:
                self.found = self.found.inferring("kind", at, "the kind")
                return

    def _take(self, column: str, indices: list[int]) -> None:
        self.found = self.found.with_column(column, indices)

    def _take_one(self, column: str) -> None:
        rivals = [at for at in self.meant[column] if self.contents.filled(at)] or self.meant[column][:1]
        if column == "kind":
            rivals = [at for at in rivals if any(map(kind_in, self.contents.filled(at)))] or rivals
        rivals = [at for at in rivals if not _SECOND_BEST.any_in(self.found.heading(at))] or rivals
        self._take(column, rivals[:1])
        if len(rivals) > 1:
            first, second = map(self.found.title, rivals[:2])
            remedy = flag_or_page(
                "Delete one, or ", f"name the right one as in {self.found.flag(rivals[0], column)}", "choose it"
            )
            self.found = self.found.doubting(f'Both "{first}" and "{second}" could be the {column}.', remedy, column)

    def _take_names(self) -> None:
        """Of `No.` and `Operation`, the one that the predecessors name. The other describes it."""
        contents, lists = self.contents, [at for column in NEIGHBOURS for at in self.found.indices(column)]
        headed = self.meant["operation"]
        worded = [at for at in headed if not contents.has_names(at) and any(map(kind_in, contents.filled(at)))]
        possible = [at for at in headed if at not in worded or lists]
        if possible:
            best = max(
                possible, key=lambda at: (sum(contents.hits(each, at) for each in lists), contents.has_names(at))
            )
            self._take("operation", [best])
        self.meant["description"] += [at for at in headed if at not in self.found.indices("operation")]
        self.meant["description"].sort(key=contents.has_times)

    def _take_products(self) -> None:
        """One column of lists, or a column of marks for each product."""
        headed, contents = self.meant["products"], self.contents
        marks = [at for at in (*headed, *self.meant[None]) if contents.has_marks(at) and self.found.heading(at)]
        if lists := [at for at in headed if at not in marks]:
            self._take("products", lists[:1])
        elif len(marks) > 1:
            self._take("products", marks)
            if not set(marks) <= set(headed):
                message = f"{headings.quoted(map(self.found.title, marks))}: these may tell products apart."
                flag = f"name each as in {self.found.flag(marks[0], 'product')} or =ignore"
                remedy = flag_or_page("Head them as in Product A, or ", flag, "confirm this reading")
                self.found = self.found.doubting(message, remedy, "products")

    def _infer_order(self) -> None:
        for at in (at for at in self.found.unused(self.contents) if at in self.meant[None]):
            order = self.contents.order(at, self.found.columns["operation"])
            if order in NEIGHBOURS and order not in self.found.columns:
                self.found = self.found.inferring(order, at, f"the {order}")
