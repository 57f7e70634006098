"""Compiling the kernels, or loading them from the cache, before a solve needs them."""

import threading
from fractions import Fraction

from linedesign.model.problem import Block, Operation, Problem, Product, Settings
from linedesign.solvers.anneal.cooling import ANNEAL, Cooling
from linedesign.solvers.evaluate.instance import Instance
from linedesign.solvers.evaluate.scaling import Scaling
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.plain.beam.passes import EXPAND, Pass, beam_search
from linedesign.solvers.plain.cover.options import Options
from linedesign.solvers.plain.cover.prices import plain_prices
from linedesign.solvers.runtime.compilation import compile_in_background, is_compiled, load_or_compile
from linedesign.solvers.runtime.engine import Engine
from linedesign.solvers.runtime.knowledge import Knowledge
from linedesign.solvers.runtime.protocol import Reporter


def warm_up() -> None:
    """What a worker does while it waits for its first job."""
    if is_compiled(EXPAND.name) and is_compiled(ANNEAL.name):
        compile_kernels()
    else:
        compile_in_background()


def compile_kernels() -> None:
    """Solve a problem of one operation with each kernel, so that Numba compiles it or loads it from the cache."""
    one = Fraction(1)
    block = Block("B", ("1",), one, one)
    problem = Problem(Settings(one), (Product("P", cycle_time=one),), (Operation("1", ("P",)),), (block,))
    options = Options(Instance(Task(problem, Scaling.of(problem), (("1",),), (), ())))
    engine = Engine(Reporter(lambda _kind, _value: None, threading.Event()), compiled=True)
    plan = Pass(plain_prices(options.cover, 1), 1, 1, 1, 1)
    load_or_compile(EXPAND.name, lambda: beam_search(engine, options.cover, plan, 3))
    load_or_compile(ANNEAL.name, Cooling(Knowledge(options.instance, engine, 0), options.instance).step)
