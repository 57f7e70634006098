"""The two lanes of `auto`. They do not talk to each other, so each takes the same course on every run."""

import contextlib
import threading
from fractions import Fraction

from linedesign.model.problem import Block, Operation, Problem, Product, Settings
from linedesign.solvers.auto.beam.engine import Engine
from linedesign.solvers.auto.beam.passes import Pass, beam_search
from linedesign.solvers.auto.bounds.prices import plain_prices
from linedesign.solvers.auto.compilation import compile_in_background, is_compiled, mark_compiled
from linedesign.solvers.auto.cover.options import Options
from linedesign.solvers.auto.strategy.rounds import Rounds, start_with_simple_options
from linedesign.solvers.auto.strategy.search import Finished, Search
from linedesign.solvers.auto.strategy.select_and_pack import SelectAndPack
from linedesign.solvers.instance import Instance
from linedesign.solvers.mip_method.method import solve_exactly
from linedesign.solvers.protocol import Reporter
from linedesign.solvers.scaling import Scaling
from linedesign.solvers.task import Task


def build(task: Task, report: Reporter) -> None:
    """Beam search alone."""
    instance = Instance(task).with_built_heads(10**6)
    assert instance
    if not instance.has_plain_stations:
        return
    if instance.hopeless:
        report.infeasible()
        return
    search = Search(Options(instance), Engine(report), lane=0)
    with contextlib.suppress(Finished):
        start_with_simple_options(search)
        search.begin()
        rounds = Rounds(search, backward=False)
        while True:
            rounds.step()


def bound(task: Task, report: Reporter) -> None:
    """The selection model in turns with a beam search from the other end."""
    instance = Instance(task).with_built_heads(10**6)
    assert instance
    options = Options(instance)
    if instance.hopeless or not options.complete or not instance.has_plain_stations:
        solve_exactly(instance, report)
        return
    search = Search(options, Engine(report), lane=1)
    with contextlib.suppress(Finished):
        search.begin()
        rounds = Rounds(search, backward=True)
        rounds.step()
        if not search.line:
            rounds.step()
        selecting = SelectAndPack(search) if search.cover.has_choice else None
        # In a large problem the model's bound is far from closing, and a better line is worth more.
        share = 0.2 if rounds.large else 2
        while True:
            if selecting and not selecting.exhausted and selecting.work <= share * rounds.work:
                selecting.step()
            else:
                rounds.step()


def warm_up() -> None:
    if is_compiled():
        compile_kernel()
    else:
        compile_in_background()


def compile_kernel() -> None:
    """Search the least of problems, so that Numba compiles the kernel or loads it from the cache."""
    one = Fraction(1)
    block = Block("B", ("1",), one, one)
    problem = Problem(Settings(one), (Product("P", cycle_time=one),), (Operation("1", ("P",)),), (block,))
    cover = Options(Instance(Task(problem, Scaling.of(problem), (("1",),), (), ()))).cover
    engine = Engine(Reporter(lambda _kind, _value: None, threading.Event()), compiled=True)
    beam_search(engine, cover, Pass(plain_prices(cover, 1), 1, 1, 1, 1), 3)
    mark_compiled()
