"""The settings on the form: the question that each answers, and where it has an effect. A new setting goes here."""

from collections.abc import Callable

from linedesign.model.problem import Problem
from linedesign.tables.schema import COSTING, OFFER

HasEffect = Callable[[Problem], bool]
"""It is asked about unfinished projects too."""


def _always(_: Problem) -> bool:
    return True


def _never(_: Problem) -> bool:
    return False


def _has_demands(problem: Problem) -> bool:
    return not problem.products or any(each.demand or not each.cycle_time for each in problem.products)


def _is_family(problem: Problem) -> bool:
    return len(problem.products) != 1


def _has_catalogue(problem: Problem) -> bool:
    return bool(problem.blocks) or not problem.head_types


def _builds_heads(problem: Problem) -> bool:
    return bool(problem.head_types)


def _works_by_side(problem: Problem) -> bool:
    return problem.settings.activation == "by_side"


def _has_turrets(problem: Problem) -> bool:
    return _works_by_side(problem) and problem.settings.max_heads_per_side > 1


def _has_copies(problem: Problem) -> bool:
    return problem.settings.max_copies > 1


def _has_buffers(problem: Problem) -> bool:
    return problem.settings.max_buffer is not None


# A setting comes after the one that brings it out, so that no input moves while it is being filled.
GROUPS: dict[str, dict[str, HasEffect]] = {
    "What is the project called, and in which units?": {
        "name": _always,
        "time_unit": _always,
        "currency": _always,
    },
    "How much time is there for the demand?": {
        "period": _has_demands,
        "availability": _has_demands,
        "period_use": lambda problem: _has_demands(problem) and _is_family(problem),
    },
    "What does a station cost, and how many fit?": {
        "station_cost": _always,
        "max_stations": _always,
        "max_copies": _always,
        "split_cost": _has_copies,
    },
    "How does a station work?": {
        "transfer_time": _always,
        "max_blocks_per_station": _always,
        "idle_blocks": _is_family,
        "activation": _always,
        "unit_cost": _works_by_side,
        "max_sides_per_station": _works_by_side,
        "max_heads_per_side": _works_by_side,
        "turret_cost": _has_turrets,
        "index_time": _has_turrets,
    },
    "May buffers stand between stations?": {
        "max_buffer": lambda problem: bool(problem.stops or problem.installed_buffers),
        "buffer_cost": _has_buffers,
        "buffer_place_cost": _has_buffers,
    },
    "What may one head do?": {
        "partial_blocks": _has_catalogue,
        "heads_mix_products": lambda problem: _builds_heads(problem) and _is_family(problem),
        "min_feed_share": _builds_heads,
    },
    "What does a part cost?": {name: _always for name in COSTING if not name.startswith("cnc_")},
    "What would a machining centre cost, and how fast is it?": {
        name: _always for name in COSTING if name.startswith("cnc_")
    },
    # They are typed on the Export page, and show here only if they are wrong.
    "What does the offer say?": dict.fromkeys(OFFER, _never),
}
