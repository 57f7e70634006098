"""A plan's stages: its clampings, given or proposed, and within each the finishing after the roughing."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain

from linedesign.tables.cells import names
from linedesign.tables.cells.tools import is_finishing
from linedesign.tables.cells.words import Words
from linedesign.tables.checking.assumed import ASSUMED, CLAMPING, FINISHING
from linedesign.tables.plans.order import Listed, Precedence

_TOP = Words("top upper oben oberseite dessus haut arriba superior sopra superiore góra верх")
_BOTTOM = Words("bottom lower underside base foot unten unterseite dessous bas abajo inferior sotto inferiore dół низ")
_MOST_SIDES = 5
"""Of a box's six faces, the fixture covers one."""
_ROUGHED_BY = {"mill": ("mill",), "bore": ("bore", "drill"), "ream": ("bore", "drill")}


def proposed_clampings(order: Precedence) -> tuple[tuple[str, ...], ...]:
    """The sides of each. A clamping takes sides as the plan lists them, until the part would have none to lie on."""
    clampings, waiting = [], order.rows
    while waiting:
        sides: dict[str, str] = {}
        for row in waiting:
            if row.side and names.folded(row.side) not in sides:
                if sides and not _can_be_held([*sides.values(), row.side]):
                    break
                sides[names.folded(row.side)] = row.side
        clampings.append(tuple(sides.values()))
        waiting = _left_after(sides, waiting, order)
    return tuple(clampings)


def _can_be_held(sides: Collection[str]) -> bool:
    ends = {each.casefold().replace("−", "-") for each in sides}
    has_top = any(map(_TOP.any_in, sides)) or bool(ends & {"+z", "z+"})
    has_bottom = any(_BOTTOM.any_in(each) and not _TOP.any_in(each) for each in sides) or bool(ends & {"-z", "z-"})
    return len(sides) <= _MOST_SIDES and not (has_top and has_bottom and len(sides) > 1)


def _left_after(sides: Collection[str], waiting: Sequence[Listed], order: Precedence) -> list[Listed]:
    """The rows that a clamping of these sides cannot do."""
    left: dict[str, Listed] = {}
    for row in waiting:
        if (row.side and names.folded(row.side) not in sides) or any(each in left for each in order.earlier[row.name]):
            left[row.name] = row
    return list(left.values())


def assigned(clampings: Sequence[Collection[str]], order: Precedence) -> dict[str, str]:
    """The first clamping that can do each operation, counted from 1. One that none can do is left out."""
    found, waiting = dict[str, str](), order.rows
    for number, sides in enumerate(clampings, 1):
        found |= {row.name: str(number) for row in waiting}
        waiting = _left_after({names.folded(side) for side in sides}, waiting, order)
    for row in waiting:
        found.pop(row.name, None)
    return found


def in_rising_order(labels: Collection[str]) -> list[str]:
    """By their numbers if each has one, as OP10 and OP20 do; otherwise as they are first met."""
    numbers = {label: re.findall(r"\d{1,9}", label) for label in labels if label}
    if all(numbers.values()):
        return sorted(numbers, key=lambda label: [int(each) for each in numbers[label]])
    return list(numbers)


def rows_for_own_stages(order: Precedence, stage_of: Mapping[str, int]) -> Iterator[dict[str, str]]:
    """For a plan that numbers its stages. The part is clamped anew only for a side that it did not show before."""
    worked: dict[int, dict[str, str]] = {number: {} for number in sorted(stage_of.values())}
    for row in (row for row in order.rows if row.side and row.name in stage_of):
        worked[stage_of[row.name]].setdefault(names.folded(row.side), row.side)
    reached: dict[int, dict[str, str]] = {}
    clamping: dict[str, str] = {}
    for number, sides in worked.items():
        if not sides.keys() <= clamping.keys():
            clamping = sides
        reached[number] = clamping
    if not all(reached.values()) or not _all_fit(order, stage_of, reached):
        return
    for before, number in zip([None, *reached], reached, strict=False):
        is_new = before is None or reached[before] != reached[number]
        cells = {"stage": str(number), "sides": names.join_names(reached[number].values())}
        yield cells | ({ASSUMED: CLAMPING} if is_new else {"new_clamping": "no"})


def _all_fit(order: Precedence, stage_of: Mapping[str, int], reached: Mapping[int, Collection[str]]) -> bool:
    """Whether those without a stage find one that reaches their side, and keeps the order."""
    placed: dict[str, int] = {}
    for row in order.rows:
        earliest = max((placed[each] for each in order.earlier[row.name]), default=0)
        possible = [stage_of[row.name]] if row.name in stage_of else list(reached)
        fitting = [at for at in possible if at >= earliest and (not row.side or names.folded(row.side) in reached[at])]
        if not fitting:
            return False
        placed[row.name] = fitting[0]
    return True


class Stages:
    """`clamping_of` has a label for each operation's name, or is empty if the part is clamped once."""

    def __init__(self, order: Precedence, clamping_of: Mapping[str, str], *, is_given: bool, finishing: bool) -> None:
        self._order, self._is_given = order, is_given
        self._clamping_of = clamping_of or dict.fromkeys((row.name for row in order.rows), "1")
        self._labels = in_rising_order(list(self._clamping_of.values()))
        self._levels = dict.fromkeys((row.name for row in order.rows), 0)
        """How many times finishing must have begun anew before each operation, in its clamping."""
        self._held: set[str] = set()
        """The operations that must be in their stage. For the others the solver chooses."""
        if finishing:
            self._put_finishing_later()
        self._first_numbers = self._numbered()
        self._sides: dict[str, dict[str, str]] = {label: {} for label in self._labels}
        for row in (row for row in order.rows if row.side and row.name in self._clamping_of):
            self._sides[self._clamping_of[row.name]].setdefault(names.folded(row.side), row.side)

    def _put_finishing_later(self) -> None:
        levels, clamping = self._levels, self._clamping_of.get
        rough: defaultdict[str, list[Listed]] = defaultdict(list)
        for row in self._order.rows:
            earlier = [each for each in self._order.earlier[row.name] if clamping(each) == clamping(row.name)]
            levels[row.name] = max((levels[each] for each in earlier), default=0)
            feature = names.folded(row.feature)
            if not is_finishing(row.kind, row.words):
                rough[feature].append(row)
                continue
            for other in chain(rough[feature], rough[""]) if feature else chain(*rough.values()):
                if clamping(other.name) == clamping(row.name) and self._roughs(other, row):
                    levels[row.name] = max(levels[row.name], levels[other.name] + 1)
                    self._held |= {row.name, other.name}

    def _roughs(self, other: Listed, row: Listed) -> bool:
        """Without features, whatever comes before it on its side, and is of a fitting kind, may be its roughing."""
        is_earlier = self._order.follows(row, other) or not self._order.earlier[row.name]
        is_beside = is_earlier and names.folded(other.side) == names.folded(row.side)
        return other.kind in _ROUGHED_BY[row.kind] and (row.shares_feature(other) or is_beside)

    def _depth(self, label: str) -> int:
        return max(level for name, level in self._levels.items() if self._clamping_of.get(name) == label)

    def _numbered(self) -> dict[str, int]:
        """The plan's own numbers if they leave room for the finishing; otherwise 10, 20, 30."""
        own = {label: int(label) for label in self._labels if label.isdecimal() and len(label) < 9}
        wanted = [own[label] + level for label in own for level in range(self._depth(label) + 1)]
        if self._is_given and len(own) == len(self._labels) and len(set(wanted)) == len(wanted):
            return own
        gap = 10 ** len(str(max(self._levels.values(), default=0)))
        return {label: gap * place for place, label in enumerate(self._labels, 1)}

    def of(self, row: Listed) -> str:
        """The cell for the operation's stage. Blank where its side says enough."""
        label = self._clamping_of.get(row.name)
        is_shared = sum(names.folded(row.side) in sides for sides in self._sides.values()) > 1
        if label is None or not (self._is_given or is_shared or row.name in self._held):
            return ""
        return str(self._first_numbers[label] + self._levels[row.name])

    def rows(self) -> Iterator[dict[str, str]]:
        """For the table of stages. One clamping without any finishing needs none."""
        if not (self._is_given or self._held or self._labels[1:]):
            return
        for label in self._labels:
            title = f"Clamping {label}" if label[:1].isdecimal() or len(label) == 1 else label
            cells = {"sides": names.join_names(self._sides[label].values()), "description": title}
            is_proposed = self._labels[1:] and not self._is_given
            yield cells | {"stage": str(self._first_numbers[label]), ASSUMED: CLAMPING if is_proposed else ""}
            for level in range(1, self._depth(label) + 1):
                words = f"{title}, finishing" if level == 1 else f"{title}, finishing {level}"
                later = {"stage": str(self._first_numbers[label] + level), "description": words}
                yield cells | later | {"new_clamping": "no", ASSUMED: FINISHING}
