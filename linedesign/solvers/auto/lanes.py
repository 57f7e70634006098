"""The lanes of `auto`: which searches each runs on which kind of problem, and with what share of its time."""

import contextlib
import math
from collections.abc import Iterator

from linedesign.solvers.anneal import cooling
from linedesign.solvers.anneal.cooling import Cooling
from linedesign.solvers.auto.simpler_problem import SimplerProblem
from linedesign.solvers.auto.warming import warm_up
from linedesign.solvers.bounds import rounds
from linedesign.solvers.bounds.relaxation import Relaxation
from linedesign.solvers.evaluate.features import PLAIN, Feature, unsupported
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.listing import number_of_options
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.evaluate.windows import Contradiction, Windows
from linedesign.solvers.exact import program
from linedesign.solvers.exact.proofs import Proofs
from linedesign.solvers.plain.beam_turns import AFTER_THE_BEAM, beam_rounds, heads_first
from linedesign.solvers.plain.cover.options import MOST_HEADS_TO_SEARCH, Options
from linedesign.solvers.plain.rounds import LARGE
from linedesign.solvers.plain.search import Search
from linedesign.solvers.plain.select_and_pack import SelectAndPack
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Finished, Knowledge
from linedesign.solvers.runtime.protocol import Reporter
from linedesign.solvers.runtime.turns import TOKEN_SHARE, Activity, take_turns

__all__ = ["alone", "bound", "build", "warm_up"]

# Up to so many built heads are listed for the relaxation. Beyond that, pricing bounds them sooner.
_MOST_HEADS_TO_SELECT = 6000
# Only a relaxation that lists all heads can be solved in integers. With so many, that takes about ten seconds.
_MOST_HEADS_FOR_INTEGERS = 20_000
# With this share of the bundles in inclusions, the annealing finds lines sooner than the beam.
_MOSTLY_INCLUDED = 0.3
# With more bundles than this, one solve of the selection model takes seconds, so it waits for the beam's first line.
_HUGE, _MUCH_LATER = 500, 3_000_000
# The work that the annealing may do first. Its first runs give other searches a line to start from and to beat.
_LATER_FOR_EACH_BUNDLE = 300
_WORK_TO_LIST_AN_OPTION = 60
# After so much annealing a small problem seldom gets a better line, so the lane helps with the proof.
_BEFORE_HELPING = 1_500_000
# After so much work, a search that keeps to whole heads goes on in earnest only if it has found the best line.
_WORK_WITH_WHOLE_HEADS = 4_000_000


def build(task: Task, report: Reporter) -> None:
    """A lane that looks for lines."""
    _run(task, report, building=True, bounding=False)


def bound(task: Task, report: Reporter) -> None:
    """The lane that works on the bound."""
    _run(task, report, building=False, bounding=True)


def alone(task: Task, report: Reporter) -> None:
    """The only lane, where there is one worker."""
    _run(task, report, building=True, bounding=True)


def _run(task: Task, report: Reporter, building: bool, bounding: bool) -> None:
    instance = Instance(task)
    try:
        windows = Windows(instance)
    except Contradiction:
        report.infeasible()
        return
    engine, lane = Engine(report), task.lane or int(not building)
    with contextlib.suppress(Finished):
        known: Knowledge
        if options := _plain_options(instance, engine, bounding):
            known = Search(options, engine, lane)
            activities = _with_the_beam(known, instance, building, bounding)
        else:
            known = Knowledge(instance, engine, lane)
            activities = [Activity(_annealing(known, instance), lambda: 1)]
            if bounding:
                later = _LATER_FOR_EACH_BUNDLE * len(instance.bundles)
                activities.append(Activity(_bounds(known, windows), lambda: 8, used=later))
            else:
                activities.append(Activity(_proofs(known, windows, lane), lambda: 2, used=_BEFORE_HELPING))
        known.raise_bounds(0, windows.fewest - 1, math.inf)
        take_turns(known, activities + (_with_fewer_choices(known, instance, lane) if building else []))


def _plain_options(instance: Instance, engine: Engine, bounding: bool) -> Options | None:
    """None if the beam cannot search the problem, or could prove nothing in a lane that is there for that."""
    # The beam's bound does not allow for installed copies, and among many inclusions it cannot cope with copies too.
    takes_copies = not (instance.stations.installed or _is_mostly_included(instance))
    if unsupported(instance.task.problem, PLAIN | {Feature.COPIES} if takes_copies else PLAIN):
        return None
    if (listed := instance.with_built_heads(MOST_HEADS_TO_SEARCH)) is None:
        return None
    if instance.builder or instance.partial:
        # The clock moves on first, so that no other lane waits while this one lists them.
        engine.spend(_WORK_TO_LIST_AN_OPTION * number_of_options(listed, few=not bounding))
    options = Options(listed, few=not bounding)
    return options if options.complete or not bounding else None


def _with_the_beam(search: Search, catalogue: Instance, building: bool, bounding: bool) -> list[Activity]:
    """For stations that run their heads in turn, where all heads are listed."""
    instance, cover = search.instance, search.cover
    # The beam fills a station head by head, and gets lost among many open inclusions or many parts of heads.
    # It also learns too late what a station means for the pins and installed heads further on.
    tied = _is_mostly_included(instance)
    suits_annealing = tied or instance.partial or instance.builder is not None or cover.has_copies or not cover.movable

    def annealing_share() -> float:
        return 2 if not search.best else 1 if suits_annealing and building else TOKEN_SHARE

    # In simple line balancing the beam and its walk do better, so the annealing only stands in until there is a line.
    stands_in = not (suits_annealing or cover.has_choice)
    annealing = _annealing(search, catalogue, stands_in)
    activities = [
        Activity(annealing, annealing_share, used=0 if suits_annealing else AFTER_THE_BEAM),
        beam_rounds(search, backward=not building),
    ]
    if building and not (instance.partial or instance.builder or cover.installed or tied):
        activities += heads_first(search)
    if bounding and cover.has_choice:
        # In a large problem the model's bound is far from closing, and a better line is worth more.
        share = 0.2 if len(cover.order) > LARGE else 1 if building else 6
        later = _MUCH_LATER if len(instance.bundles) > _HUGE else AFTER_THE_BEAM
        activities.append(Activity(_selections(search), lambda: share, used=later))
    return activities


def _is_mostly_included(instance: Instance) -> bool:
    return sum(map(len, instance.bundles.inclusions)) > _MOSTLY_INCLUDED * len(instance.bundles)


def _annealing(
    known: Knowledge, catalogue: Instance, until_a_line: bool = False, whole_heads: bool = False
) -> Iterator[None]:
    if unsupported(catalogue.task.problem, cooling.SUPPORTED):
        return
    runs = None
    while not (until_a_line and known.best):
        runs = runs or Cooling(known, catalogue, whole_heads)
        runs.step()
        yield


def _with_fewer_choices(known: Knowledge, catalogue: Instance, lane: int) -> list[Activity]:
    """So that allowing steps, copies or partly used heads does not leave the line dearer."""
    if not SimplerProblem.suits(catalogue) or _is_mostly_included(catalogue):
        return _with_whole_heads(known, catalogue)
    simpler = SimplerProblem(known, catalogue, lane)
    later = _LATER_FOR_EACH_BUNDLE * len(catalogue.bundles)
    return [Activity(simpler.steps(), simpler.share, used=later)]


def _with_whole_heads(known: Knowledge, catalogue: Instance) -> list[Activity]:
    """Heads that fit together exactly are hard to find among all their parts, so whole ones get a turn of their own."""

    def share() -> float:
        return 0.5 if known.engine.work < _WORK_WITH_WHOLE_HEADS else TOKEN_SHARE

    steps = _annealing(known, catalogue, whole_heads=True)
    return [Activity(steps, share, used=AFTER_THE_BEAM)] if catalogue.partial and catalogue.heads else []


def _selections(search: Search) -> Iterator[None]:
    selecting = SelectAndPack(search)
    while not selecting.exhausted:
        selecting.step()
        yield


def _bounds(known: Knowledge, windows: Windows) -> Iterator[None]:
    """The relaxation first. Where the exact program is small enough, it takes over after one solve in integers."""
    catalogue, in_integers = known.instance, iter(list[None]())
    if not unsupported(catalogue.task.problem, rounds.SUPPORTED):
        known.engine.spend(_WORK_TO_LIST_AN_OPTION * number_of_options(catalogue, few=False))
        bounding = rounds.Rounds(known, Relaxation(catalogue, windows, _MOST_HEADS_TO_SELECT))
        yield from bounding.linear()
        if bounding.relaxation.pricing:
            known.engine.spend(_WORK_TO_LIST_AN_OPTION * _MOST_HEADS_FOR_INTEGERS)
            bounding = rounds.Rounds(known, Relaxation(catalogue, windows, _MOST_HEADS_FOR_INTEGERS))
        in_integers = bounding.in_integers()
        yield next(in_integers, None)
    yield from _proofs(known, windows, lane=1)
    yield from in_integers


def _proofs(known: Knowledge, windows: Windows, lane: int) -> Iterator[None]:
    listed = known.instance.with_built_heads(MOST_HEADS_TO_SEARCH)
    if listed and not unsupported(listed.task.problem, program.SUPPORTED):
        yield from Proofs(known, listed, windows, lane).steps()
