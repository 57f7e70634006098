"""The first five minutes."""

from playwright.sync_api import expect

PASTED = (
    "No.\tFace\tTool\tNumber of holes\tDepth\tFeed (mm/rev)\tSpindle speed\n"
    "10\ttop\tFace mill\t1\t200\t0,8\t1000\n"
    "20\ttop\tDrill 6.8\t4\t24\t0,15\t1200\n"
    "30\ttop\tTap M8\t4\t20\t1,25\t320\n"
    "40\tleft\tDrill 10\t2\t30\t0,2\t900\n"
)


def test_eight_actions_lead_from_the_first_screen_and_a_pasted_plan_to_a_report(visitor):
    """Two stations, three units, a turret and four heads: 90 + 36 + 9 + (16 + 10.6 + 9.3 + 12.5) thousand."""
    visitor.open()
    expect(visitor.main.get_by_text("This is a sample.")).to_be_visible()
    visitor.click("Start from a process plan")
    visitor.main.get_by_role("textbox", name="Paste the plan").fill(PASTED)
    visitor.click("Read the plan")
    expect(visitor.main).to_contain_text("Number of holes → Spindles")
    visitor.main.get_by_role("textbox", name="Demand").fill("200,000")
    visitor.main.get_by_role("textbox", name="Working hours").fill("3600")
    visitor.button("Design the line").dblclick()
    expect(visitor.metric("Cost")).to_have_text("183,400 EUR")
    expect(visitor.main.get_by_text("proven cheapest", exact=True)).to_be_visible()
    expect(visitor.main.locator("svg .pv-box").first).to_be_visible()
    expect(visitor.main.get_by_text("Illustrative prices")).to_be_visible()
    assert visitor.tables.products.column("demand") == ("200000",)
    visitor.go("Export")
    report = visitor.download("Download internal report").read_text(encoding="utf-8")
    assert "183,400 EUR" in report
    assert "Illustrative prices" in report
