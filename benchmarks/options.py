"""Allowing steps, copies or partly used heads must not leave a line dearer than it is without them."""

import argparse
from dataclasses import replace
from pathlib import Path
from typing import Any

import linedesign
from linedesign.model.problem import Problem
from linedesign.samples import CHAPTER_EXAMPLE
from linedesign.solvers.auto.warming import compile_kernels

PROJECTS = Path(__file__).parent / "projects"
OPTIONS: dict[str, dict[str, Any]] = {
    "copies": {"max_copies": 3},
    "steps": {"activation": "mixed"},
    "parts": {"partial_blocks": True},
}
CASES = {
    "housing_0120_1": ("copies", "steps", "parts"),
    "tangle_0120_1": ("copies", "steps", "parts"),
    "housing_0300_1": ("copies", "steps", "parts"),
    "plan_0060_1": ("copies", "steps"),
    "plan_0200_1": ("copies", "steps"),
    "turret_0120_1": ("copies",),
}


def load(name: str) -> Problem:
    """A project of the benchmark. A name like `housing_0120_1+steps` allows that option too."""
    project, *options = name.split("+")
    problem = linedesign.load(next(PROJECTS.glob(f"*/{project}.zip")))
    for option in options:
        problem = replace(problem, settings=replace(problem.settings, **OPTIONS[option]))
    return problem


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    compile_kernels()
    linedesign.solve(linedesign.load(CHAPTER_EXAMPLE.path))  # It starts the workers.

    def cost(name: str) -> float:
        return float(linedesign.solve(load(name), time_limit=arguments.time_limit, seed=arguments.seed).cost or "inf")

    print("| Project |", " | ".join(OPTIONS), "|\n" + "|---" * (len(OPTIONS) + 1) + "|")
    for project, options in CASES.items():
        without = cost(project)
        cells = (f"{cost(f'{project}+{each}') / without - 1:+.1%}" if each in options else "" for each in OPTIONS)
        print(f"| {project} |", " | ".join(cells), "|", flush=True)


if __name__ == "__main__":
    main()
