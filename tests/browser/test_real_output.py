"""From a plan to a line with buffers that makes its demand."""

import re

from playwright.sync_api import expect

FACES = ("top", "left", "right", "front", "back", "bottom")
PASTED = "No.\tFace\tTool\tNumber of holes\tDepth\tFeed (mm/min)\n" + "".join(
    f"{10 * number}\t{face}\tDrill 8.5\t8\t40\t200\n" for number, face in enumerate(FACES, 1)
)


def test_a_plan_gets_example_stops_and_then_a_buffer_that_makes_its_demand(visitor):
    """No line is faster than its drills, and on one transfer the stops leave it short of the demand."""
    visitor.open("start")
    visitor.main.get_by_role("textbox", name="Paste the plan").fill(PASTED)
    visitor.click("Read the plan")
    visitor.main.get_by_role("textbox", name="Demand").fill("750000")
    visitor.main.get_by_role("textbox", name="Working hours").fill("3600")
    visitor.click("Design the line")
    expect(visitor.main.get_by_text("proven cheapest", exact=True)).to_be_visible()
    expect(visitor.main).to_contain_text("The output leaves out breakdowns and tool changes")

    visitor.click("Add example stops")
    expect(visitor.metric("Buffers")).to_have_text("1")
    expect(visitor.main.get_by_role("img", name="A buffer")).to_be_visible()
    expect(visitor.main).to_contain_text(re.compile(r"The demand needs 9\d(\.\d)?% of the working time \(simulated"))
    expect(visitor.main).to_contain_text("Illustrative stops")
    expect(visitor.main).not_to_contain_text("This line breaks")

    visitor.go("Board")
    expect(visitor.main).to_contain_text("Keeps every rule")
    expect(visitor.main.locator(".st-key-buffer-panel .scatterlayer .point")).to_have_count(7)
    visitor.click("Take it away")
    expect(visitor.main).to_contain_text("With its stops the line does not make the demand")
    places = visitor.main.get_by_role("spinbutton", name="Places")
    places.fill("100")
    places.press("Enter")
    expect(visitor.main).to_contain_text("Keeps every rule")
