"""A line as its builder sees it: its built heads, its units and stages, and where the part is clamped anew."""

from linedesign.model.building_rules import fixed_head
from linedesign.model.built_head import BuiltHead
from linedesign.model.line import Line
from linedesign.model.problem import Problem, Stage
from linedesign.model.station import Placement, Station, Unit


def as_built(problem: Problem, head: Placement) -> BuiltHead | None:
    """Also for a fixed head, whose price may be its own. None for any other head of the catalogue."""
    if head.head_type:
        return head.built_head(problem)
    block = problem.block_named.get(head.block)
    return fixed_head(problem, block) if block and block.fixed else None


def units_of(problem: Problem, station: Station) -> list[Unit]:
    """In the same order of sides on every station. There are none unless stations work by side."""
    return sorted(station.units(problem), key=lambda unit: unit.side)


def mounting(problem: Problem, station: Station) -> dict[Placement, tuple[Unit, int]]:
    """Each head's unit and turn, unit by unit. A head that occupies several sides goes with the first."""
    mounted: dict[Placement, tuple[Unit, int]] = {}
    for unit in units_of(problem, station):
        for turn, head in enumerate(unit.heads, 1):
            mounted.setdefault(head, (unit, turn))
    return mounted


def unit_name(unit: Unit) -> str:
    """`left unit` or `left turret`; without a side, just `unit` or `turret`."""
    return f"{unit.side} {'turret' if unit.is_turret else 'unit'}".strip()


def stages_of(problem: Problem, line: Line) -> list[Stage | None]:
    """One for each station. None if the problem has no stages, or none fits the station."""
    numbered = {stage.number: stage for stage in problem.all_stages}
    return [None if each is None else numbered[each] for each in line.stages(problem) or [None] * len(line.stations)]


def clamped_anew(problem: Problem, line: Line) -> list[bool]:
    """For each station, whether a new clamping lies between the one before and it, also in a stage with no station."""
    anew: list[bool] = []
    before = None
    for stage in stages_of(problem, line):
        passed = [
            each for each in problem.all_stages if before and stage and before.number < each.number <= stage.number
        ]
        anew.append(any(each.new_clamping for each in passed))
        before = stage or before
    return anew


def stage_name(stage: Stage) -> str:
    """Such as `Stage 20 · finishing`."""
    return " · ".join(filter(None, (f"Stage {stage.number}", stage.description)))
