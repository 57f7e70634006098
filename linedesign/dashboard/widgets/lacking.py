"""Which input a figure lacks, as a link to it."""

from collections.abc import Iterable

from linedesign.dashboard.frame.page import Page
from linedesign.dashboard.wording import in_page_words
from linedesign.model.errors import Fault


def link_lacking(page: Page, lacking: Iterable[Fault]) -> None:
    for each in lacking:
        if each.setting:
            page.link("settings", in_page_words(each.message), setting=each.setting)
        else:
            page.link_to_row(each.table, each.row, in_page_words(each.message))
