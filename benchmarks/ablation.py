"""What each part of `auto` is worth: switch it off, and solve again the projects on which it runs.

A solve ends after a fixed amount of work and not of time, so the table is the same on any machine, busy or not.
"""

import argparse
import math
import multiprocessing
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from statistics import geometric_mean, mean
from typing import NamedTuple
from unittest import mock

import numpy as np

import linedesign
from benchmarks import options
from linedesign.solvers import supervisor
from linedesign.solvers.auto import lanes
from linedesign.solvers.auto.warming import compile_kernels, warm_up
from linedesign.solvers.evaluate.task import Task
from linedesign.solvers.runtime.protocol import Reporter, Stopped

__all__ = ["bound", "build", "warm_up"]

_WORK = 5_000_000
"""For each of two lanes: about five seconds."""
_SWITCH = "LINEDESIGN_SWITCHED_OFF"

SMALL = ("housing_0060_2", "tangle_0060_2", "plan_0060_2", "copies_0030_2")
MEDIUM = ("housing_0120_1", "housing_0120_3", "tangle_0120_1", "copies_0060_2")
LARGE = ("housing_0300_1", "tangle_0300_1")
HARD = ("chains_0120_1", "chains_0200_1", "features_0121_1")
PARTS = ("partial_0120_1", "tangle_0120_1+parts")
STEPS = ("housing_0120_1+steps", "tangle_0120_1+steps", "chains_0120_1+steps")
CHOICES = (*STEPS, "tangle_0120_1+copies", "plan_0060_1+steps", *PARTS)
PROVABLE = ("turret_0030_1", "clamped_0030_1", "single_0060_1", "mixed_0030_2")
LISTED = ("turret_0060_1", "staged_0120_1", "clamped_0060_1", "mixed_0060_1", "both_0060_2")
UNLISTED = ("turret_0200_1", "plan_0200_1", "copies_0120_2")


class Switch(NamedTuple):
    projects: tuple[str, ...]
    patches: dict[str, object]
    """Names in `linedesign.solvers`, and what takes their place."""


def _nothing(*_: object, **__: object) -> list[None]:
    return []


def _no_steps(*_: object, **__: object) -> object:
    return iter(())


SWITCHES = {
    "The beam": Switch(SMALL + MEDIUM + LARGE, {"auto.lanes._plain_options": _nothing}),
    "The walk": Switch(MEDIUM + LARGE, {"plain.rounds.Rounds._walking_share": lambda _: 0}),
    "Its parts with few options": Switch(MEDIUM + LARGE, {"plain.walk._FEW_OPTIONS_CHANCE": 0}),
    "The sequence of bundles": Switch(LARGE, {"plain.rounds._REACH": 10**6, "plain.walk._REACHES": (10**6,)}),
    "The ranking bonus": Switch(
        MEDIUM + LARGE + HARD,
        {f"plain.{each}.ranking_bonus": lambda cover, *_: np.zeros(len(cover)) for each in ("rounds", "walk")},
    ),
    "Heads first": Switch(MEDIUM + HARD, {"auto.lanes.heads_first": _nothing}),
    "Select and pack": Switch(SMALL + MEDIUM + HARD, {"auto.lanes._selections": _no_steps}),
    "Its circuits and groups": Switch(SMALL + MEDIUM + HARD, {"plain.select_and_pack.obstacles": _nothing}),
    "Its pairs of heads": Switch(SMALL + MEDIUM + HARD, {"plain.cover.selection._MOST_OPTIONS_TO_PAIR": 0}),
    "Packing each line again": Switch(SMALL + MEDIUM, {"plain.search._MOST_HEADS_TO_REPACK": 0}),
    "Annealing beside the beam": Switch(MEDIUM + HARD + PARTS, {"auto.lanes._annealing": _no_steps}),
    "A simpler problem": Switch(CHOICES, {"auto.lanes._with_fewer_choices": _nothing}),
    "The exact program": Switch(PROVABLE, {"auto.lanes._proofs": _no_steps}),
    "The relaxation in integers": Switch(PROVABLE + LISTED, {"bounds.rounds.Rounds.in_integers": _no_steps}),
    "Rounded measures": Switch(LISTED + UNLISTED, {"bounds.space._ROUNDINGS": [0], "bounds.space.STEPS": []}),
    "Rows for windows": Switch((*LISTED, "staged_0060_1", "doubled_0060_1"), {"bounds.space._MOST_WINDOWS": 0}),
    "Serial sets beyond sides": Switch((*STEPS, "mixed_0060_1", "both_0060_2"), {"bounds.serial_sets._MOST_CHAINS": 0}),
    "Pricing heads": Switch(UNLISTED, {"bounds.rounds.Rounds.linear": _no_steps}),
    "The annealing's rent": Switch(LISTED + UNLISTED, {"anneal.cooling._RENTS": (0.0, 0.0)}),
    "Its hot runs": Switch(LISTED + UNLISTED, {"anneal.cooling._HOT": 0.1001}),
    "Its quench": Switch(LISTED + UNLISTED, {"anneal.cooling._QUENCH": -1}),
}


class Outcome(NamedTuple):
    cost: float
    bound: float


def build(task: Task, report: Reporter) -> None:
    """These two lanes stand in for those of `auto` in the workers."""
    _run(lanes.build, task, report)


def bound(task: Task, report: Reporter) -> None:
    _run(lanes.bound, task, report)


def _run(lane: Callable[[Task, Reporter], None], task: Task, report: Reporter) -> None:
    def clock(work: float, tell: Callable[[float], None] = report.clock) -> None:
        if work > _WORK:
            raise Stopped
        tell(work)

    switch_off(os.environ[_SWITCH])
    with mock.patch.object(report, "clock", clock):
        lane(task, report)


def switch_off(name: str) -> None:
    """Until `mock.patch.stopall`. With no name, everything stays on."""
    for target, value in SWITCHES[name].patches.items() if name else ():
        mock.patch(f"linedesign.solvers.{target}", value).start()


def _solve_all(switch: str, runs: list[tuple[str, int]]) -> dict[tuple[str, int], Outcome]:
    os.environ[_SWITCH], outcomes = switch, {}
    with mock.patch.object(supervisor, "_AUTO", "benchmarks.ablation"):
        for project, seed in runs:
            result = linedesign.solve(options.load(project), time_limit=600, seed=seed, workers=2)
            if result.failure:
                raise RuntimeError(result.failure)
            outcomes[project, seed] = Outcome(float(result.cost or math.inf), float(result.bound or 0))
    return outcomes


def _measure(switch: str, projects: tuple[str, ...], seeds: int) -> dict[tuple[str, int], Outcome]:
    """In a process of its own, as workers keep the switches that they started with."""
    runs = [(project, seed) for project in projects for seed in range(seeds)]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_solve_all, switch, runs).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=SWITCHES, default=list(SWITCHES), metavar="PART")
    parser.add_argument("--seeds", type=int, default=2)
    arguments = parser.parse_args()
    compile_kernels()
    whole: dict[tuple[str, int], Outcome] = {}
    print("| Without | Solves | Cost | Bound | Proofs |\n|---|---|---|---|---|")
    for name in arguments.only:
        projects = SWITCHES[name].projects
        whole |= _measure("", tuple(each for each in projects if (each, 0) not in whole), arguments.seeds)
        pairs = [(whole[run], outcome) for run, outcome in _measure(name, projects, arguments.seeds).items()]
        cost = geometric_mean(off.cost / on.cost for on, off in pairs) - 1
        least = mean(off.bound / on.bound for on, off in pairs if on.bound) - 1
        proofs = sum((off.cost == off.bound) - (on.cost == on.bound) for on, off in pairs)
        print(f"| {name} | {len(pairs)} | {cost:+.2%} | {least:+.2%} | {proofs:+} |", flush=True)


if __name__ == "__main__":
    main()
