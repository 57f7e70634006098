"""Makes the manual's screenshots: `make screenshots`, or `make screenshots ARGS="board why_not"` for some scenes."""

import base64
import io
import re
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from linedesign.samples import CHAPTER_EXAMPLE, GEARBOX, GEARBOX_HYBRID, OIL_PUMP_HOUSING, PUMP_COVER
from linedesign.solvers.anneal.cooling import ANNEAL
from linedesign.solvers.plain.beam.passes import EXPAND
from linedesign.solvers.runtime import compilation
from linedesign.tables.edits import set_setting
from linedesign.tables.files import read_tables
from tests.browser.server import Server
from tests.browser.visitor import PATIENCE_MS, Visitor, launch_chromium
from tests.compiling import wait_for_the_compiler

DOCS = Path(__file__).parents[2] / "docs"
WINDOW = {"width": 1240, "height": 1500}
"""Narrow enough to be read in a README, and so tall that no page scrolls."""
SIDEBAR_HEIGHT = 430


def at_rest(visitor):
    """Wait until no calculation runs, and no pointer, caret or toast is in the way."""
    visitor.settle()
    expect(visitor.page.locator("[class*=st-key-stop-]")).to_have_count(0)
    expect(visitor.page.get_by_test_id("stToast")).to_have_count(0)
    expect(visitor.page.get_by_test_id("stSkeleton")).to_have_count(0)
    visitor.page.mouse.move(600, 1)
    visitor.page.evaluate("document.activeElement.blur()")
    visitor.settle()
    visitor.page.wait_for_timeout(1000)  # Charts and graphs are drawn after the page reports itself done.
    expect(visitor.main).not_to_contain_text(re.compile(f"First use|{re.escape(str(visitor.server.folder))}"))


def save(png, name):
    """With 256 colours. Each is the commonest of those that it stands for, so that plain areas keep theirs."""
    image = Image.open(io.BytesIO(png)).convert("RGB")
    small = image.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    pairs = Image.merge("RGBA", (*image.split(), Image.frombytes("L", image.size, small.tobytes())))
    commonest = {index: colour for _, (*colour, index) in sorted(pairs.getcolors(image.width * image.height))}
    small.putpalette([part for index in range(256) for part in commonest.get(index, (0, 0, 0))])
    small.save(DOCS / "images" / f"{name}.png", optimize=True)
    print(f"docs/images/{name}.png", flush=True)


def embedded(element):
    return f'<img src="data:image/png;base64,{base64.b64encode(element.screenshot()).decode()}">'


def shoot(visitor, name, last=None, margin=14):
    """The page down to the end of `last`, or all of it."""
    last = last or visitor.main.get_by_test_id("stVerticalBlock").first
    expect(last).to_be_visible()
    at_rest(visitor)
    box = last.bounding_box()
    height = max(SIDEBAR_HEIGHT, box["y"] + box["height"] + margin)
    assert height <= WINDOW["height"], f"{name} would be cut off."
    save(visitor.page.screenshot(clip={"x": 0, "y": 0, "width": WINDOW["width"], "height": height}), name)


def chart(visitor):
    return visitor.main.get_by_test_id("stPlotlyChart").first


def solve(visitor, button):
    visitor.click(button)
    expect(visitor.main.get_by_text("proven cheapest", exact=True)).to_be_visible()
    at_rest(visitor)


def fill(visitor, label, text):
    box = visitor.main.get_by_role("textbox", name=label)
    box.fill(text)
    box.blur()
    visitor.settle()


def paste_the_tutorial(visitor):
    text = (DOCS / "tutorial.md").read_text(encoding="utf-8")
    visitor.open("start")
    fill(visitor, "Paste the plan", text.split("```text\n")[1].split("```")[0].strip())
    inputs = dict(re.findall(r"^\| (.+) \| (\d+) \|$", text, re.MULTILINE))
    for label, value in inputs.items():
        fill(visitor, label, value)
    expect(visitor.main).to_contain_text("The takt is")
    visitor.main.locator("textarea").first.evaluate("box => box.scrollTop = 0")


def tutorial(visitor):
    paste_the_tutorial(visitor)
    shoot(visitor, "start")
    solve(visitor, "Design the line")
    shoot(visitor, "tutorial-line", visitor.main.locator(".pv-units"))


def plan_to_line(visitor):
    """The README's picture: the tutorial's plan beside its line."""
    paste_the_tutorial(visitor)
    at_rest(visitor)
    plan = embedded(visitor.main.get_by_test_id("stDataFrame").last)
    solve(visitor, "Design the line")
    cost = visitor.metric("Cost").inner_text()
    visitor.main.locator(".pv-units").evaluate("line => line.style.width = 'max-content'")
    at_rest(visitor)
    line = embedded(visitor.main.locator(".pv-units"))
    visitor.page.goto("about:blank")
    visitor.page.set_content(
        f"""<main style="display: inline-grid; grid-template-columns: auto auto auto; gap: 10px 14px; padding: 14px;
                         align-items: center; font: bold 20px sans-serif; color: #1c2733">
        <div>The process plan</div><div></div><div>Its line: {cost}, proven cheapest</div>
        {plan}<div style="font-size: 44px; color: #0068a5">→</div>{line}</main>"""
    )
    save(visitor.page.locator("main").screenshot(), "plan-to-line")


def oil_pump(visitor):
    visitor.open("", OIL_PUMP_HOUSING.path).click("Solve")
    expect(visitor.main.locator(".pv-units")).to_be_visible()
    at_rest(visitor)
    save(visitor.main.locator(".pv-units").screenshot(), "plan-view")


def data(visitor):
    visitor.open("products", GEARBOX.path)
    shoot(visitor, "products", visitor.cell(9, 0), margin=1)
    visitor.open("precedence", PUMP_COVER.path)
    shoot(visitor, "precedence", visitor.main.locator(".viewer").first)
    visitor.go("Spindle heads")
    shoot(visitor, "heads", visitor.cell(10, 0), margin=1)


def line(visitor):
    visitor.open()
    shoot(visitor, "line", chart(visitor))


def board_and_what_if(visitor):
    solve(visitor.open("", PUMP_COVER.path), "Solve")
    visitor.go("Board")
    shoot(visitor, "board")
    visitor.go("What-if")
    at_rest(visitor)
    visitor.main.get_by_role("button", name="Show the line at").first.click()
    expect(visitor.button("Adopt")).to_be_enabled()
    shoot(visitor, "what-if", visitor.main.get_by_text("What does the next step cost?").locator(".."))


def why_not(visitor):
    visitor.open("", set_setting(read_tables(PUMP_COVER.path), "max_stations", "2")).click("Solve")
    expect(visitor.main).to_contain_text("No valid line exists")
    at_rest(visitor)
    visitor.go("Why not?")
    expect(visitor.button("Apply")).to_be_visible()
    shoot(visitor, "why-not")


def reconfigure(visitor):
    visitor.open("reconfigure", GEARBOX_HYBRID.path).click("Find the cheapest change")
    expect(visitor.metric("Saving")).to_be_visible()
    shoot(visitor, "reconfigure", visitor.page.locator(".st-key-work-order"))


def analysis(visitor):
    visitor.open("analysis", CHAPTER_EXAMPLE.path)
    expect(visitor.main.locator(".viewer g.node").first).to_be_visible()
    shoot(visitor, "analysis", visitor.main.get_by_text("Grey arc:"))


SCENES = {
    each.__name__: each
    for each in (tutorial, plan_to_line, oil_pump, data, line, board_and_what_if, why_not, reconfigure, analysis)
}


def main(names):
    if unknown := set(names) - set(SCENES):
        sys.exit(f"No scene is called {', '.join(unknown)}. There are: {', '.join(SCENES)}.")
    compilation.compile_in_background()  # Else the pages would carry the note on first use.
    if failure := wait_for_the_compiler(EXPAND.name, ANNEAL.name):
        sys.exit(failure)
    expect.set_options(timeout=PATIENCE_MS)
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder)) as server,
        sync_playwright() as playwright,
        launch_chromium(playwright) as browser,
    ):
        for name in names or SCENES:
            with browser.new_context(viewport=WINDOW, color_scheme="light") as context:
                SCENES[name](Visitor(context, server))


if __name__ == "__main__":
    main(sys.argv[1:])
