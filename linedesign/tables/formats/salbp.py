"""The line-balancing benchmark formats .alb and .IN2, each read as the sheet of a task table."""

import re
from collections import defaultdict
from collections.abc import Iterator

from linedesign.model.errors import Fault, InputError
from linedesign.tables import limits
from linedesign.tables.cells import names
from linedesign.tables.formats.sheet import Sheet, Source, too_large

_Line = tuple[int, str]
_ARC = re.compile(r"(-?\d{1,9})\s*[,;\s]\s*(-?\d{1,9})")
_SECTIONS = (
    "number of tasks",
    "cycle time",
    "number of stations",
    "order strength",
    "task times",
    "precedence relations",
    "end",
)


class _File:
    def __init__(self, name: str, text: str) -> None:
        self.name = name
        if max(text.count("\n"), text.count("\r")) > limits.ROWS:
            raise too_large("it has too many lines", f"{limits.ROWS:,}", name)
        numbered = enumerate(re.split(r"\r\n?|\n", text.partition("\x1a")[0]), 1)
        self.lines: list[_Line] = [(number, line.strip()) for number, line in numbered if line.strip()]

    def error(self, line: _Line | None, message: str, remedy: str = "Correct the file.") -> InputError:
        number, text = line or (None, "")
        return InputError([Fault(message, remedy, self.name, number, "", text[:80])])

    def sheet(self, times: dict[str, _Line], arcs: list[_Line]) -> Sheet:
        predecessors = defaultdict(list)
        for line in arcs:
            if not (found := _ARC.fullmatch(line[1])):
                raise self.error(line, "This is not an arc.", "Write two task numbers, such as 3,7.")
            before, after = (str(int(task)) for task in found.groups())
            if before not in times or after not in times:
                raise self.error(line, f"This arc names a task that is not among the {len(times)} listed.")
            predecessors[after].append(before)
        rows = [(task, time, names.join_names(dict.fromkeys(predecessors[task]))) for task, (_, time) in times.items()]
        lines = [1, *(number for number, _ in times.values())]
        return Sheet(self.name, [("task", "time", "predecessors"), *rows], lines=lines)


def read_in2(name: str, text: str) -> Source:
    file = _File(name, text)
    ends = (index for index, (_, line) in enumerate(file.lines) if re.match(r"-1\s*[,;\s]\s*-1\b", line))
    end = next(ends, None)
    note = Fault("The end mark -1,-1 is missing. All lines were read.", "Check that the file is not cut short.", name)
    # Free text may follow the end mark, and some of it looks like arcs.
    lines = file.lines[:end]
    first_arc = next((index for index, (_, line) in enumerate(lines) if _ARC.fullmatch(line)), len(lines))
    times, arcs = lines[:first_arc], lines[first_arc:]
    if times and _starts_with_count(file, times, arcs):
        times = times[1:]
    sheet = file.sheet({str(task): line for task, line in enumerate(times, 1)}, arcs)
    return Source(name, (sheet,), notes=(note,) if end is None else ())


def _starts_with_count(file: _File, times: list[_Line], arcs: list[_Line]) -> bool:
    """Some copies lack the number of tasks. Their arcs then reach the last task."""
    tasks = [int(task) for _, line in arcs if (found := _ARC.fullmatch(line)) for task in found.groups()]
    if max(tasks, default=0) == len(times) and times[0][1] != str(len(times)):
        return False
    if times[0][1].lstrip("0") == str(len(times) - 1):
        return True
    message = f"The first line should be the number of tasks, but {len(times) - 1} times follow it."
    raise file.error(times[0], message, "Correct the number, or add it if it is missing.")


def read_alb(name: str, text: str) -> Source:
    file = _File(name, text)
    sections = _sections(file)
    for section in ("task times", "end"):
        if section not in sections:
            raise file.error(None, f"The section <{section}> is missing: the file may be cut short.")
    times = dict(_task_times(file, sections["task times"]))
    for line in sections.get("number of tasks", []):
        if line[1].lstrip("0") != str(len(times)):
            raise file.error(line, f"This is not the number of tasks: {len(times)} have a time.")
    cycle_times = sections.get("cycle time", [])
    if len(cycle_times) > 1:
        raise file.error(cycle_times[1], "There is more than one cycle time.")
    message = "The number of stations is not read: the fewest stations for the cycle time are sought."
    remedy = "`linedesign sweep` gives the shortest cycle time for each number of stations."
    notes = [Fault(message, remedy, name, row, "", text[:80]) for row, text in sections.get("number of stations", [])]
    sheet = file.sheet(times, sections.get("precedence relations", []))
    return Source(name, (sheet,), cycle_time=cycle_times[0][1] if cycle_times else "", notes=tuple(notes[:1]))


def _sections(file: _File) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = {}
    current: list[_Line] = []
    for line in file.lines:
        if not line[1].startswith("<"):
            current.append(line)
            continue
        title = names.clean(line[1].strip("<>")).casefold()
        if title not in _SECTIONS or title in sections:
            remedy = f"Keep only these, once each: {names.join_names(_SECTIONS)}."
            raise file.error(line, "This section is not one that we read, or is repeated.", remedy)
        current = sections[title] = []
        if title == "end":
            break
    return sections


def _task_times(file: _File, lines: list[_Line]) -> Iterator[tuple[str, _Line]]:
    seen = set()
    for line in lines:
        found = re.fullmatch(r"0*(\d{1,9})[\s:;]+(\S+)", line[1])
        if not found or found[1] in seen:
            raise file.error(line, "This is not a new task's number and its time.")
        seen.add(found[1])
        yield found[1], (line[0], found[2])
