"""A reader of the chapter follows its example through the Analysis page."""

from playwright.sync_api import expect

from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.tables.edits import rename
from linedesign.tables.files import read_tables

ODD_NAME = '<b>a:\\N&lt"</b>'


def every_arc_has_a_head(graph):
    """A chart that Streamlit turns into the next one loses some."""
    widths = "arcs => arcs.map(arc => arc.querySelector('polygon')?.getBBox().width)"
    heads = graph.locator("g.edge").evaluate_all(widths)
    return heads and all(heads)


def test_walk_through_the_steps_and_download_the_model(visitor):
    visitor.open("analysis", rename(read_tables(CHAPTER_EXAMPLE.path), "operation", "6", ODD_NAME))
    graph = visitor.main.locator(".viewer").first
    expect(graph.locator("g.node")).to_have_count(10)
    expect(graph.locator("text").get_by_text("10 + 11 + 12", exact=True)).to_be_visible()
    expect(graph.locator("text").get_by_text(ODD_NAME, exact=True)).to_be_visible()
    visitor.click("1 · Products")
    expect(graph.locator("text").get_by_text("10", exact=True)).to_be_visible()
    assert every_arc_has_a_head(graph)
    visitor.click("3 · Merged graph")
    expect(graph.locator("text").get_by_text("10 + 11 + 12", exact=True)).to_be_visible()
    visitor.choose("Product", "P3")
    expect(graph.locator("g.node")).to_have_count(8)
    assert every_arc_has_a_head(graph)
    visitor.choose("Focus on operation", "7")
    expect(graph.locator("g.node")).to_have_count(5)

    visitor.click("4 · Circuits")
    visitor.choose("Circuit (6 in all)", "B4 → B12 → B11 → B8 → B4")
    expect(graph.locator("g.node")).to_have_count(4)
    expect(graph.locator("text").get_by_text("8 → 9", exact=True)).to_be_visible()

    visitor.click("5 · Heads ruled out")
    expect(visitor.main.get_by_text("Exact rules remove 9 of 12 heads")).to_be_visible()
    visitor.click("6 · Station windows")
    expect(visitor.main.get_by_text("number of stations, m* = 2")).to_be_visible()

    visitor.click("7 · Model")
    assert "250 x1_k1" in visitor.download("Download LP").read_text()
    assert "COLUMNS" in visitor.download("Download MPS").read_text()
