"""The columns that a sheet needs in its role. Only these may be guessed."""

from collections.abc import Collection

from linedesign.tables.cells import vocabulary
from linedesign.tables.cells.labels import split_heading
from linedesign.tables.cells.meanings import FEEDS
from linedesign.tables.matching.choices import PROCESS_PLAN, TASKS, Choice, targets
from linedesign.tables.schema import TABLES


def missing_columns(choice: Choice, *, to_be_valid: bool = False) -> list[str]:
    """The columns without which the sheet cannot even be a draft; or all that its other columns require."""
    has, schema = choice.columns, TABLES.get(choice.role)
    required = [each.name for each in (schema.columns if schema else ()) if each.required]
    if choice.role == TASKS:
        required = ["operation", "time"]
    elif choice.role == PROCESS_PLAN:
        required = _required_of_a_plan(has, to_be_valid)
    elif choice.role == "precedence" and "operation" in has:
        return [] if choice.has_neighbours or to_be_valid else ["predecessors"]
    elif choice.role == "line":
        required *= bool(has) or not _settings_side_by_side(choice)
    elif not to_be_valid:
        required = [] if has else required or list(targets(choice.role)[:2])
    return [column for column in required if column not in has]


def _required_of_a_plan(has: Collection[str], to_be_valid: bool) -> list[str]:
    feeds = [each for each in FEEDS if each in has]
    if "time" in has and "stroke" not in has and not feeds:
        return []
    if not to_be_valid:
        return ["stroke"] if feeds else ["stroke", "feed"]
    required = ["stroke"] if feeds else ["stroke", *FEEDS]
    if feeds and "feed" not in feeds and "speed" not in has:
        required += ["diameter"] if "cutting_speed" in has else ["speed", "cutting_speed"]
    return required + ["teeth"] * (feeds == ["feed_per_tooth"])


def _settings_side_by_side(choice: Choice) -> bool:
    return any(split_heading(cell)[0] in vocabulary.SETTING_NAMES for cell in choice.headings)
