"""The lanes of `auto`: which searches each runs on which kind of problem, and with what share of its time."""

import contextlib
from collections.abc import Iterator

from linedesign.solvers.anneal.cooling import Cooling
from linedesign.solvers.auto.all_steps import all_steps
from linedesign.solvers.auto.exact_program import exact_program, size_of_program
from linedesign.solvers.auto.simpler_problem import SimplerProblem
from linedesign.solvers.auto.warming import warm_up
from linedesign.solvers.bounds.pricing_rounds import pricing_rounds
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.plain.beam_turns import AFTER_THE_BEAM, beam_rounds, heads_first
from linedesign.solvers.plain.cover.options import Options, number_of_options
from linedesign.solvers.plain.rounds import LARGE
from linedesign.solvers.plain.search import Search
from linedesign.solvers.plain.select_and_pack import SelectAndPack
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Finished, Knowledge
from linedesign.solvers.runtime.protocol import Reporter
from linedesign.solvers.runtime.turns import TOKEN_SHARE, Activity, take_turns

__all__ = ["alone", "bound", "build", "warm_up"]

# Up to so many built heads are listed, and can then be searched through. Beyond that, pricing bounds them sooner.
_MOST_LISTED_HEADS = 2500
# With more binaries than this, HiGHS gets nowhere on the exact program in any time that a user would wait.
_LARGEST_PROGRAM = 30_000
# One solve of it can keep the lane for minutes, so the annealing has its share first: this much for each pair of them.
_WORK_BEFORE_A_PROGRAM = 0.05
# The label search takes about a second for 16 bundles, and seldom comes to its end beyond so many.
_MOST_BUNDLES_TO_SEARCH_THROUGH = 24
# With this share of the bundles in inclusions, the annealing finds lines sooner than the beam.
_MOSTLY_INCLUDED = 0.3
# With more bundles than this, one solve of the selection model takes seconds, so it waits for the beam's first line.
_HUGE, _MUCH_LATER = 500, 3_000_000
# The work that the annealing may do first. Its first runs give other searches a line to start from and to beat.
_LATER_FOR_EACH_BUNDLE = 300
_WORK_TO_LIST_AN_OPTION = 60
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
    if instance.hopeless:
        report.infeasible()
        return
    engine, lane = Engine(report), task.lane or int(not building)
    with contextlib.suppress(Finished):
        listed = instance.with_built_heads(_MOST_LISTED_HEADS)
        plain = listed is not None and instance.has_plain_stations
        if not (plain or bounding):
            known = Knowledge(instance, engine, lane)
            annealing = Activity(_annealing(known, instance), lambda: 1)
            take_turns(known, [annealing, *_with_fewer_choices(known, instance, lane)])
            return
        if instance.builder or instance.partial:
            # The clock moves on first, so that no other lane waits while this one lists them.
            engine.spend(_WORK_TO_LIST_AN_OPTION * number_of_options(listed or instance, few=not bounding))
        options = Options(listed or instance, few=not bounding)
        if plain and (options.complete or not bounding):
            search = Search(options, engine, lane)
            known, activities = search, _with_the_beam(search, instance, building, bounding)
        else:
            known = Knowledge(instance, engine, lane)
            activities = _bounding_without_the_beam(known, options)
        take_turns(known, activities + (_with_fewer_choices(known, instance, lane) if building else []))


def _with_the_beam(search: Search, catalogue: Instance, building: bool, bounding: bool) -> list[Activity]:
    """For stations that are built once and run their heads in turn, where all heads are listed."""
    instance, cover = search.instance, search.cover
    # The beam fills a station head by head, and gets lost among many open inclusions or many parts of heads.
    # It also learns too late what a station means for the pins and installed heads further on.
    tied = _is_mostly_included(instance)
    suits_annealing = tied or instance.partial or instance.builder is not None or not cover.movable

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
        later = _MUCH_LATER if instance.bundle_count > _HUGE else AFTER_THE_BEAM
        activities.append(Activity(_selections(search), lambda: share, used=later))
    return activities


def _is_mostly_included(instance: Instance) -> bool:
    return sum(map(len, instance.inclusions)) > _MOSTLY_INCLUDED * instance.bundle_count


def _annealing(
    known: Knowledge, catalogue: Instance, until_a_line: bool = False, whole_heads: bool = False
) -> Iterator[None]:
    cooling = None
    while not (until_a_line and known.best):
        cooling = cooling or Cooling(known, catalogue, whole_heads)
        cooling.step()
        yield


def _with_fewer_choices(known: Knowledge, catalogue: Instance, lane: int) -> list[Activity]:
    """So that allowing steps, copies or partly used heads does not leave the line dearer."""
    if catalogue.has_plain_stations and not catalogue.partial:
        return []
    if not SimplerProblem.suits(catalogue) or _is_mostly_included(catalogue):
        return _with_whole_heads(known, catalogue)
    simpler = SimplerProblem(known, catalogue, lane)
    later = _LATER_FOR_EACH_BUNDLE * catalogue.bundle_count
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


def _bounding_without_the_beam(known: Knowledge, options: Options) -> list[Activity]:
    later = _LATER_FOR_EACH_BUNDLE * known.instance.bundle_count
    annealing = _annealing(known, known.instance)
    activities = [Activity(annealing, lambda: 1), Activity(_bounds(known, options, annealing), lambda: 4, used=later)]
    if options.complete and known.instance.bundle_count <= _MOST_BUNDLES_TO_SEARCH_THROUGH:
        activities.append(Activity(all_steps(known, options), lambda: 8, used=later))
    return activities


def _bounds(known: Knowledge, options: Options, annealing: Iterator[None]) -> Iterator[None]:
    yield from pricing_rounds(known, options)
    if options.instance.unlisted or (size := size_of_program(options.instance)) > _LARGEST_PROGRAM:
        return
    until = known.engine.work + _WORK_BEFORE_A_PROGRAM * size**2
    while known.engine.work < until:
        yield next(annealing)
    yield from exact_program(known, options.instance)
