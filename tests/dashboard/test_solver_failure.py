"""The pages with a HiGHS that cannot be loaded."""

import pytest

from linedesign import load
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.studies import model_file
from linedesign.studies.analysis import Analysis
from tests.app_pages import press, words

pytestmark = pytest.mark.usefixtures("no_highs")
WHY = "The solver could not start: HiGHS cannot be loaded"


def test_the_line_page_says_why_and_asks_for_no_more_time(app, finish):
    page = finish(press(app("", CHAPTER_EXAMPLE.path), "Solve"))
    assert WHY in words(page.error).replace("\u2060", "")
    assert not page.warning


def test_the_what_if_page_says_why_once(app, finish):
    page = finish(app("what_if", CHAPTER_EXAMPLE.path))
    assert len(page.error) == 1
    assert WHY in words(page.error).replace("\u2060", "")
    assert "Move a slider" not in words(page.info)


def test_the_model_is_not_offered_for_download():
    model_file._load_highs.cache_clear()
    assert model_file.why_no_file(Analysis(load(CHAPTER_EXAMPLE.path)), "exact").startswith(WHY)
