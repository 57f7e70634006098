"""Typing and pasting never change more, or less, than the user meant."""

import random
from itertools import count

import pytest

from linedesign.tables.table import Table, Tables
from linedesign.workspace.workspace import Workspace
from tests.browser.bare_grid import BareGrid
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

TABLES = tables_of(simple_problem([block(f"H{name}", name, 6, 10) for name in "abc"], arcs=[("a", "b"), ("b", "c")]))


@pytest.fixture
def tabs(browser, tmp_path):
    """Opens this many tabs on a new project."""
    workspace = Workspace(tmp_path)
    with browser.new_context() as context:

        def open_tabs(table, tables=TABLES, number=1):
            project = workspace.store.create(tables)
            return [BareGrid(context, workspace, project, table) for _ in range(number)]

        yield open_tabs
    workspace.store.database.close()


def test_a_column_pasted_into_an_open_cell_fills_the_column_and_one_value_stays_in_it(tabs):
    (grid,) = tabs("blocks")
    grid.select(0, 3)
    grid.press("F2")
    grid.paste("260\r\n175\r\n290\r\n")
    grid.settle()
    assert grid.tables.blocks.column("cost") == ("260", "175", "290")
    grid.press("F2")
    grid.paste("0\r\n")
    grid.press("Enter")
    grid.settle()
    assert grid.tables.blocks.column("cost") == ("2600", "175", "290")


def test_ditto_and_inch_marks_swallow_no_row(tabs):
    (grid,) = tabs("operations")
    for text, html, cells in [
        ('Drill\n"\n"\n', "", ("Drill", '"', '"')),
        ('"\nTap 1/2"\nReam', "", ('"', 'Tap 1/2"', "Ream")),
        ('"two\nlines"\nx\ny', "", ("two\nlines", "x", "y")),
        ('"A\nB 1/2"\nC', '<table><tr><td>"A<tr><td>B\n  1/2&quot;<tr><td>C</table>', ('"A', 'B 1/2"', "C")),
        ("?", "<table><tr><td rowspan=2>x<br>y<comment>Why</comment><tr><tr><td><p>z</p></table>", ("x\ny", "", "z")),
        ("Title\nx\ny", "<p>Title</p><table><tr><td>x<tr><td>y</table>", ("Title", "x", "y")),
    ]:
        grid.select(0, 2)
        grid.paste(text, html)
        grid.settle()
        assert grid.tables.operations.column("description") == cells


@pytest.mark.parametrize(("clearing", "products"), [(["Backspace"], "P"), (["Delete"], "P"), (["Delete"], "")])
def test_a_name_that_is_cleared_and_typed_anew_is_renamed(tabs, clearing, products):
    """Without products the row has nothing else, so clearing its name removes it for a moment."""
    (grid,) = tabs(
        "operations", TABLES.with_table("operations", TABLES.operations.with_column("products", [products] * 3))
    )
    grid.select(1, 0)
    grid.press(*clearing)
    grid.settle()
    grid.press(["Bore"], "Enter")
    grid.settle()
    assert grid.tables.operations.column("operation") == grid.tables.blocks.column("operations") == ("a", "Bore", "c")
    assert grid.tables.precedence.column("after") == ("Bore", "c")


def test_the_down_arrow_goes_to_the_next_row_past_the_suggestions(tabs):
    operations = Table.of("operations", [{"operation": name} for name in ("1", "10", "11")])
    (grid,) = tabs("inclusions", TABLES.with_table("operations", operations))
    grid.select(0, 1)
    grid.press(["1"], "ArrowDown", ["1"], "Alt+ArrowDown", "ArrowDown", "Enter", "Enter")
    grid.settle()
    assert grid.tables.inclusions.column("operations") == ("1", "10")


def test_a_row_that_is_typed_on_after_another_tab_took_its_number_stays_a_row_of_its_own(tabs):
    first, second = tabs("products", number=2)
    for grid, name in ((first, "Q"), (second, "R")):
        grid.select(1, 0)
        grid.press([name], "Tab")
        grid.settle()
        grid.press([f"{name}0"], "Enter")
        grid.settle()
    assert first.tables.products.rows[1:] == (("Q", "Q0", ""), ("R", "R0", ""))


class PlainTable:
    """What two people at one table expect. A row is an id with its cells; `seen` is one person's last view."""

    def __init__(self, rows):
        self.history, self.at = [dict(enumerate(rows))], 0
        self.ids, self.set_aside = count(len(rows)), 0

    @property
    def rows(self):
        return self.history[self.at]

    def change(self, seen, cells, above=None):
        """`cells` by id, None to delete. Says whether it was applied: nobody else may have changed those rows."""
        if any(self.rows.get(each) not in (seen.get(each), cells[each]) for each in cells):
            self.set_aside += 1
            return False
        if (rows := self._changed(self.rows, cells, above)) != self.rows:
            self.history[self.at + 1 :] = [rows]
            self.at += 1
        rows = self._changed(seen, cells, above)
        seen.clear()
        seen.update(rows)
        return True

    def step(self, seen, steps):
        if list(seen.values()) == list(self.rows.values()) and 0 <= self.at + steps < len(self.history):
            self.at += steps

    @staticmethod
    def _changed(rows, cells, above):
        order = list(rows)
        for each in cells:
            if each not in rows and cells[each]:
                order.insert(order.index(above[each]) if above[each] in rows else len(order), each)
        return {each: row for each in order if (row := cells[each] if each in cells else rows[each])}


class Person:
    """Works at a tab with the keyboard, while the server's answers come late or not at all."""

    def __init__(self, grid, model, rng, texts):
        self.grid, self.model, self.rng, self.texts = grid, model, rng, texts
        self.seen = dict(model.rows)

    def look(self):
        self.grid.settle()
        self.seen = dict(self.model.rows)
        assert [tuple(row) for row in self.grid.screen if any(row)] == list(self.seen.values())

    def act(self):
        actions = [self.add] * 3 + [self.step]
        if self.seen:
            actions += [self.edit, self.edit, self.insert, self.paste, self.delete]
        must_look = self.rng.choice(actions)() is not True
        self.grid.send()
        if must_look or self.rng.random() < 0.3:
            self.look()

    def edit(self):
        row, column, text = self._go_to_a_row(column := self.rng.randrange(3)), column, next(self.texts)
        self.grid.press(*self.rng.choice([[], ["Backspace"], ["F2", "ControlOrMeta+a"]]), [text], "Enter")
        return self.model.change(self.seen, {row: self._with(row, column, text)})

    def add(self):
        self.grid.page.evaluate("document.querySelector('.add').click()")
        return self._type_a_row(None)

    def insert(self):
        above = self._go_to_a_row(0)
        if above not in self.model.rows:
            return False
        self.grid.press("ControlOrMeta+Enter")
        return self._type_a_row(above)

    def delete(self):
        row = self._go_to_a_row(0)
        self.grid.press("Shift+Space", "Delete")
        return self.model.change(self.seen, {row: None})

    def paste(self):
        """Down a column, perhaps past the last row. The pasted cells show only with the answer."""
        self.look()
        first, texts = self._go_to_a_row(column := self.rng.randrange(1, 3)), [next(self.texts) for _ in range(3)]
        on_screen = {cells: row for row, cells in self.seen.items()}
        below = [on_screen.get(tuple(cells)) for cells in self.grid.screen]
        below = below[below.index(first) :]
        self.grid.press(*self.rng.choice([[], ["F2"]]))
        self.grid.paste("\r\n".join(texts) + "\r\n")
        rows = [next(self.model.ids) if row is None else row for row in below[:3]]
        above = {row: next((each for each in below[at:] if each is not None), None) for at, row in enumerate(rows)}
        self.model.change(
            self.seen, {r: self._with(r, column, text) for r, text in zip(rows, texts, strict=True)}, above
        )

    def step(self):
        steps = self.rng.choice([-1, -1, 1])
        self.grid.select(0, 0)
        self.grid.press("ControlOrMeta+z" if steps < 0 else "ControlOrMeta+y")
        self.model.step(self.seen, steps)

    def _type_a_row(self, above):
        row = next(self.model.ids)
        for column, key in enumerate(("Tab", "Tab", "Enter")):
            self.grid.send()
            late, rows_then = self.grid.answer() if self.rng.random() < 0.4 else None, dict(self.model.rows)
            keys = [[text := next(self.texts)], key]
            moment = self.rng.randrange(3)
            self.grid.press(*keys[:moment])
            if late:
                self.grid.redraw(late)
                self.seen = rows_then
            self.grid.press(*keys[moment:])
            assert self.model.change(self.seen, {row: self._with(row, column, text)}, {row: above})
        return True

    def _go_to_a_row(self, column):
        row = self.rng.choice(list(self.seen))
        self.grid.select(self.grid.screen.index(list(self.seen[row])), column)
        return row

    def _with(self, row, column, text):
        cells = self.seen.get(row, ("", "", ""))
        return (*cells[:column], text, *cells[column + 1 :])


@pytest.mark.parametrize("seed", [5, 8, 15])
def test_random_edits_pastes_and_undos_in_two_tabs_give_what_a_plain_table_would(tabs, seed):
    """Each of these seeds has a stale tab add a row while the other's numbers have a gap."""
    rng, texts = random.Random(seed), map(str, count(100))
    rows = [(next(texts), next(texts), next(texts)) for _ in range(4)]
    model = PlainTable(rows)
    tables = Tables.empty().with_table("products", Table(("product", "demand", "cycle_time"), tuple(rows)))
    people = [Person(grid, model, rng, texts) for grid in tabs("products", tables, 2)]
    for _ in range(40):
        (person := rng.choice(people)).act()
        assert person.grid.tables.products.rows == tuple(model.rows.values())
        assert len(person.grid.workspace.store.set_aside(person.grid.project)) == model.set_aside
    for person in people:
        person.look()
