"""Which products need each row of a task table or a plan. A row with none is for all."""

from collections.abc import Iterable, Mapping

from linedesign.tables.cells.models import ProductLists, product_names
from linedesign.tables.rows.extraction import Extract
from linedesign.tables.rows.layouts import marked_columns

ONE_PRODUCT = "Product"


def marked_products(found: Extract, numbers: Iterable[int]) -> dict[int, list[str]]:
    """By row, where the sheet has a column of marks for each product."""
    keys = found.keys("products")
    product_of = dict(zip(keys, product_names([found.title(key) for key in keys]), strict=True))
    marked = {number: [product_of[key] for key in marked_columns(found, number, keys)] for number in numbers}
    for number, products in marked.items():
        if not products:
            found.refuse(number, "products", "No product is marked.", "Mark one with x.")
    return marked


def listed_products(found: Extract, cells: Mapping[int, str]) -> dict[int, list[str]]:
    """By row, from the cells of one column of lists."""
    lists = ProductLists(cells.values())
    for number, cell in cells.items():
        if lists.is_exception(cell):
            found.refuse(number, "products", "This is not a list of products.", "List those that need it.", cell)
    return {number: lists.products(cell) for number, cell in cells.items()}
