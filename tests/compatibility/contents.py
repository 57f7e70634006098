"""Stored work as plain values, so that what one release read can be compared with what a later one reads."""

from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from fractions import Fraction


def contents(value):
    kind = type(value).__name__
    if kind == "Table":
        return {str(row): {column: cell for column, cell in cells.items() if cell} for row, cells in value.records()}
    if kind == "Tables":
        return {name: contents(table) for name, table in value.items()}
    if kind == "Line":
        return value.to_json()
    if is_dataclass(value):
        return {each.name: contents(getattr(value, each.name)) for each in fields(value)}
    if isinstance(value, Mapping):
        return {key: contents(each) for key, each in value.items()}
    if isinstance(value, tuple | list):
        return [contents(each) for each in value]
    return str(value) if isinstance(value, Fraction) else value


def project_contents(store, project, curve, earlier_line, board):
    """The last three differ by release in where they are read. This walks the Board's and the project's history."""
    found = {
        "open": contents(store.open(project)),
        "design": contents(store.design(project)),
        "scenarios": contents(store.scenarios(project)),
        "set_aside": contents(store.set_aside(project)),
        "note": store.document(project, "note"),
        "curve": contents(curve),
        "earlier_line": contents(earlier_line),
        "board": [contents(board.line)],
        "history": [],
    }
    while board.can_step_back:
        board.step_back()
        found["board"].append(contents(board.line))
    while store.step(project, store.open(project).tables, 1):
        pass
    found["history"].append(contents(store.open(project)))
    while store.step(project, store.open(project).tables, -1):
        found["history"].append(contents(store.open(project)))
    return found


def known_then(now, then):
    """`now` without the keys that `then` lacks: a later release may add fields."""
    if isinstance(now, dict) and isinstance(then, dict) and then:
        return {key: known_then(each, then.get(key)) for key, each in now.items() if key in then or key.isdecimal()}
    if isinstance(now, list) and isinstance(then, list) and len(now) == len(then):
        return [known_then(*pair) for pair in zip(now, then, strict=True)]
    return now
