import contextlib
import random

import psutil
from playwright.sync_api import expect

from linedesign.model.line import Line
from linedesign.samples import PUMP_COVER
from linedesign.workspace.saved_line import Design
from tests.browser.server import Server
from tests.problems import block, simple_problem
from tests.tables_of import tables_of

COST = 3


def test_edits_survive_a_second_edit_a_page_switch_and_a_reload_and_can_be_undone(visitor):
    visitor.open("heads", PUMP_COVER.path)
    visitor.select_cell(0, COST)
    visitor.page.keyboard.type("111")
    visitor.page.keyboard.type("\nask\n")
    expect(visitor.main.get_by_role("alert")).to_contain_text("Row 3, Cost, “ask”")
    visitor.type_in_cell(2, COST, "333")
    visitor.page.keyboard.press("Enter")
    visitor.go("Operations")
    assert visitor.tables.blocks.column("cost")[:3] == ("111", "ask", "333")

    visitor.edit_cell(0, 0, "Face")
    assert "Face" in visitor.tables.blocks.column("operations")
    assert visitor.tables.precedence.column("before")[0] == "Face"
    visitor.grid().get_by_role("rowheader").first.click()
    visitor.page.keyboard.press("Delete")
    expect(visitor.main.get_by_role("link", name="Precedence, rows 2, 4")).to_be_visible()

    visitor.reload()
    expect(visitor.cell(0, 0)).to_have_text("Drill 2× Ø7.8 dowels")
    for button, name in (("Undo", "Face"), ("Undo", "Mill joint face"), ("Redo", "Face")):
        visitor.click(button)
        expect(visitor.cell(0, 0)).to_have_text(name)

    visitor.go("Products")
    rows = tuple((f"P{number}", "", "41,5") for number in range(40))
    visitor.paste(1, 0, rows)
    expect(visitor.main.get_by_role("gridcell", name="41.5 s", include_hidden=True).first).to_be_attached()
    assert visitor.tables.products.rows[1:] == rows


def test_two_tabs_never_overwrite_each_other(visitor, new_visitor):
    visitor.open("heads", PUMP_COVER.path)
    other = new_visitor(visitor.server, beside=visitor).open("heads")
    assert other.project == visitor.project
    other.edit_cell(0, COST, "100")
    visitor.edit_cell(1, COST, "200")
    expect(visitor.cell(0, COST)).to_have_text("100")

    other.edit_cell(1, COST, "300")
    expect(other.main.get_by_role("alert")).to_contain_text("Another tab changed the same rows")
    expect(other.cell(1, COST)).to_have_text("200")
    other.click("Apply this edit")
    expect(other.cell(1, COST)).to_have_text("300")
    assert other.tables.blocks.column("cost")[:2] == ("100", "300")


def endless_design():
    """Far beyond what `mip` can prove in a test's time, with a poor line to start from."""
    rng, names = random.Random(1), [f"o{number}" for number in range(70)]
    groups = [[name] for name in names] + [rng.sample(names, 3) for _ in range(250)]
    blocks = [
        block(f"H{number}", " ".join(group), rng.randint(20, 60), rng.randint(400, 600) * len(group))
        for number, group in enumerate(groups)
    ]
    arcs = [(names[rng.randrange(index)], names[index]) for index in range(1, len(names))]
    problem = simple_problem(blocks, 100, arcs, station_cost=1000)
    return Design(tables_of(problem), Line.of_blocks(problem, [[each.name] for each in blocks[: len(names)]]))


def has_ended(process):
    try:
        return process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


class LossyConnection:
    """Between the page and its server. Streamlit drops a request that meets a redraw; this drops one for certain."""

    def __init__(self, page):
        self.drops_next = False
        page.route_web_socket("**/_stcore/stream", self._connect)

    def _connect(self, browser_side):
        server_side = browser_side.connect_to_server()

        def pass_on(message):
            if self.drops_next and b"stop-" in message:
                self.drops_next = False
            else:
                server_side.send(message)

        browser_side.on_message(pass_on)


def test_a_solve_outlasts_a_reload_and_its_best_line_outlasts_a_killed_server(new_visitor, tmp_path):
    with Server(tmp_path) as server:
        design = endless_design()
        project = server.store.create(design.tables)
        server.store.keep_design(project, design)
        visitor = new_visitor(server)
        connection = LossyConnection(visitor.page)
        visitor.open("settings", project)
        visitor.main.get_by_role("textbox", name="Station cost").fill("1001")
        visitor.go("Line")
        visitor.choose("Method", "Integer program")
        visitor.main.get_by_role("spinbutton", name="Time limit").fill("600")
        visitor.click("Solve")
        expect(visitor.main.get_by_text("Best so far")).to_be_visible()
        visitor.page.reload()
        expect(visitor.main.get_by_text("Best so far")).to_be_visible()
        connection.drops_next = True
        visitor.click("Stop")
        expect(visitor.button("Stop")).to_be_hidden()
        assert not connection.drops_next
        stopped = server.store.design(project)
        assert (stopped.result.status, stopped.result.method) == ("feasible", "mip")

        visitor.go("Settings")
        visitor.main.get_by_role("textbox", name="Station cost").fill("1002")
        visitor.go("Line")
        visitor.click("Solve")
        expect(visitor.main.get_by_text("Best so far")).to_be_visible()
        workers = psutil.Process(server.process.pid).children(recursive=True)
        server.kill()
        assert workers
        visitor.wait_until(lambda: all(map(has_ended, workers)))

        server.start()
        visitor.open()
        assert (visitor.project, visitor.tables.setting("station_cost")) == (project, "1002")
        expect(visitor.metric("Cost")).to_have_text(f"{int(server.store.design(project).result.cost):,}")
        expect(visitor.main.get_by_text("Outdated.")).to_be_hidden()
        visitor.page.close()


def test_ten_visitors_at_once_each_edit_and_solve_a_project_of_their_own(new_visitor, tmp_path):
    with Server(tmp_path, PUMP_COVER.path) as server:
        visitors = {30_001 + number: new_visitor(server) for number in range(10)}
        for visitor in visitors.values():
            visitor.page.goto(f"{server.url}/settings", wait_until="commit")
        for cost, visitor in visitors.items():
            visitor.main.get_by_role("textbox", name="Station cost").fill(str(cost))
        for visitor in visitors.values():
            visitor.page.locator(".st-key-navigation").get_by_text("Line", exact=True).click()
        for visitor in visitors.values():
            visitor.click("Solve")
        for cost, visitor in visitors.items():
            # The cheapest line has three stations, and heads for 99,300.
            expect(visitor.metric("Cost")).to_have_text(f"{3 * cost + 99_300:,} EUR")
            assert visitor.tables.setting("station_cost") == str(cost)
            visitor.page.close()
        assert len(server.store.projects()) == len(visitors)


@contextlib.contextmanager
def stalled(server):
    process = psutil.Process(server.process.pid)
    process.suspend()
    try:
        yield
    finally:
        if process.is_running():
            process.resume()


def test_a_page_switch_on_a_stalled_server_loses_neither_a_setting_nor_a_cell(visitor):
    visitor.open("settings", PUMP_COVER.path)
    link = visitor.page.locator(".st-key-navigation a").last
    # The browser loads its widgets' code from the server, so they must be there before it stalls.
    expect(visitor.page.get_by_text("Not saved yet")).to_be_attached()
    visitor.main.get_by_role("textbox", name="Station cost").fill("30001")
    with stalled(visitor.server):
        link.click()
        expect(visitor.page.get_by_text("Not saved yet")).to_be_visible()
    expect(visitor.main.get_by_role("heading", name="Analysis", level=1)).to_be_visible()
    expect(visitor.page.get_by_text("Not saved yet")).to_be_hidden()
    assert visitor.tables.setting("station_cost") == "30001"

    visitor.go("Spindle heads")
    visitor.select_cell(0, COST)
    with stalled(visitor.server):
        visitor.page.keyboard.type("45,000")
        visitor.page.keyboard.press("ArrowLeft")
        visitor.page.keyboard.type("7\n8")  # A second edit of the row, and a cell that is left open.
        link.click()
    visitor.wait_until(lambda: visitor.tables.blocks.column("time")[:2] == ("7", "8"))
    assert visitor.tables.blocks.column("cost")[0] == "45000"
    assert not visitor.server.store.set_aside(visitor.project)


def test_a_page_switch_that_waited_its_longest_for_an_edit_is_not_called_off_by_that_edit(visitor):
    visitor.page.clock.install()
    visitor.open("settings", PUMP_COVER.path)
    expect(visitor.page.get_by_text("Not saved yet")).to_be_attached()
    visitor.main.get_by_role("textbox", name="Station cost").fill("30001")
    with stalled(visitor.server):
        visitor.page.locator(".st-key-navigation a").last.click()
        for _ in range(8):
            visitor.page.clock.run_for(3000)
    expect(visitor.main.get_by_role("heading", name="Analysis", level=1)).to_be_visible()
    visitor.wait_until(lambda: visitor.tables.setting("station_cost") == "30001")


def test_a_page_switch_is_not_called_off_by_the_input_that_the_click_leaves(visitor):
    """A busy browser handles the click first, and only then the timer that sends the input's text."""
    visitor.page.clock.install(time=0)
    visitor.open("", PUMP_COVER.path)
    expect(visitor.page.get_by_text("Not saved yet")).to_be_attached()
    visitor.main.get_by_role("spinbutton", name="Time limit").fill("20")
    with stalled(visitor.server):
        visitor.page.clock.pause_at(3600)
        visitor.page.locator(".st-key-navigation a").last.click()
        visitor.page.clock.run_for(100)
        visitor.page.clock.resume()
    expect(visitor.main.get_by_role("heading", name="Analysis", level=1)).to_be_visible()


def test_a_setting_cannot_be_typed_before_the_browser_can_keep_it(visitor):
    waiting = []
    visitor.page.route("**/BidiComponent.*.js", lambda request: waiting.append(request))
    visitor.open("settings", PUMP_COVER.path)
    cost = visitor.main.get_by_role("textbox", name="Station cost", include_hidden=True)
    expect(cost).to_be_attached()
    expect(cost).to_be_hidden()
    visitor.wait_until(lambda: waiting)
    waiting[0].continue_()
    expect(cost).to_be_visible()


def test_a_stalled_server_loses_neither_a_drawn_arc_nor_a_choice_to_a_closed_tab(visitor):
    visitor.open("precedence", tables_of(simple_problem([block("A", "a b", 1, 1)])))
    project, first, second = visitor.project, *(visitor.main.get_by_role("button", name=n, exact=True) for n in "ab")
    first.click()
    with stalled(visitor.server):
        second.click()
        visitor.page.goto("about:blank")
    visitor.open("settings", project)
    expect(visitor.button("Undo")).to_be_enabled()
    assert visitor.tables.precedence.column("after") == ("b",)

    visitor.main.get_by_role("combobox", name="Partly used heads").wait_for()
    with stalled(visitor.server):
        visitor.choose("Partly used heads", "Allowed")
        expect(visitor.page.get_by_text("Not saved yet")).to_be_visible()
        visitor.page.goto("about:blank")
    visitor.open("settings", project)
    expect(visitor.main.get_by_role("combobox", name="Partly used heads")).to_have_value("Allowed")


def test_edits_that_a_killed_server_never_had_are_saved_once_after_a_reload(new_visitor, tmp_path):
    with Server(tmp_path) as server:
        visitor = new_visitor(server).open("heads", PUMP_COVER.path)
        costs = visitor.tables.blocks.column("cost")
        visitor.select_cell(0, COST)
        with stalled(server):
            visitor.page.keyboard.type("1\n2")
            project = visitor.project
            visitor.page.goto("about:blank")
            server.kill()
        server.start()
        visitor.open("heads", project)
        visitor.wait_until(lambda: visitor.tables.blocks.column("cost")[:2] == ("1", "2"))
        visitor.click("Undo")
        expect(visitor.cell(1, COST)).to_have_text(costs[1])
        visitor.reload()
        expect(visitor.cell(1, COST)).to_have_text(costs[1])
        visitor.page.close()
