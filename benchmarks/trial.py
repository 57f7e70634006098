"""One method on one project, in a process of its own, whose memory is measured."""

import json
import pkgutil
import subprocess
import sys
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

import psutil

import linedesign
from linedesign.model.result import Result
from linedesign.samples import CHAPTER_EXAMPLE


@dataclass(frozen=True)
class Trial:
    status: str
    cost: float | None
    bound: float | None
    seconds: float
    lines: list[tuple[float, float]]
    """When each better line came, and its cost."""
    megabytes: float = 0
    """The peak of all the solve's processes together."""


def run(project: Path, method: str, time_limit: float, seed: int = 0, warm: bool = False) -> Trial:
    command = [
        sys.executable,
        "-m",
        "benchmarks.trial",
        str(project),
        method,
        str(time_limit),
        str(seed),
        "warm" if warm else "cold",
    ]
    peak, output = 0, None
    with subprocess.Popen(command, stdout=subprocess.PIPE) as child:
        process = psutil.Process(child.pid)
        while output is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(each.memory_info().rss for each in [process, *process.children()]))
            with suppress(subprocess.TimeoutExpired):
                output = child.communicate(timeout=0.2)[0]
    if child.returncode:
        return Trial("failed", None, None, 0, [])
    return Trial(**{**json.loads(output), "megabytes": peak / 1e6})


def _solve(project: str, method: str, time_limit: str, seed: str, start: str) -> Trial:
    problem = linedesign.load(project)
    if start == "warm" and method != "cpsat":
        linedesign.solve(linedesign.load(CHAPTER_EXAMPLE.path), method)
    lines: list[tuple[float, float]] = []

    def note(result: Result) -> None:
        if result.cost is not None and (not lines or float(result.cost) < lines[-1][1]):
            lines.append((result.seconds, float(result.cost)))

    if method == "cpsat":
        result = pkgutil.resolve_name("benchmarks.peer:solve")(problem, float(time_limit), int(seed), note)
    else:
        result = linedesign.solve(problem, method, float(time_limit), seed=int(seed), progress=note)
    note(result)
    cost, bound = (None if value is None else float(value) for value in (result.cost, result.bound))
    return Trial(result.status, cost, bound, result.seconds, lines)


if __name__ == "__main__":
    print(json.dumps(asdict(_solve(*sys.argv[1:]))))
