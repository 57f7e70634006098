"""The manual must not point at what is not there."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "sample_data" / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def anchors(page):
    headings = re.findall(r"^#+ (.+)$", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


def test_every_image_is_on_a_page_and_small():
    shown = {
        (page.parent / path).resolve()
        for page in PAGES
        for path in re.findall(r"!\[[^]]+\]\(([^)]+)\)", page.read_text(encoding="utf-8"))
    }
    images = sorted((ROOT / "docs" / "images").resolve().iterdir())
    assert [each.name for each in images if each not in shown] == []
    assert [each.name for each in images if each.stat().st_size > 100_000] == []


def test_the_architecture_page_names_real_functions_for_each_rule():
    text = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    header, _, *rows = (
        line.split("|")[2:-1] for line in re.search(r"\| Rule \|.*?\n\n", text, re.S)[0].strip().split("\n")
    )
    assert len(rows) == 8
    for column, heading in enumerate(header):
        place = ROOT / "linedesign" / re.findall(r"`(.+?)`", heading)[-1]
        source = "".join(
            each.read_text(encoding="utf-8") for each in (place.glob("*.py") if place.is_dir() else [place])
        )
        for name in (name for row in rows for name in re.findall(r"`(\w+)`", row[column])):
            assert f"def {name}(" in source, name
