"""Saving an edit by which built heads become fixed heads, or the other way round."""

from linedesign.dashboard.frame.page import Page
from linedesign.tables.table import Tables
from linedesign.workspace.catalogued_heads import carry_catalogued_heads


def save_heads(page: Page, tables: Tables, label: str) -> bool:
    """As `Page.save`. The kept lines follow, and one that loses its solve's verdict by that is solved again."""
    was_solved = page.design and page.design.result
    if not page.save(tables, label):
        return False
    carry_catalogued_heads(page.store, page.id, page.tables, tables)
    if was_solved and (design := page.store.design(page.id)) and design.result is None:
        page.solve()
    return True
