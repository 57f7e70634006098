"""What a page's script works with: the open project, and the ways to change it and to move on."""

import re
import secrets
import sqlite3
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NoReturn

import streamlit as st

from linedesign.dashboard.frame.sitemap import PAGE_OF_TABLE, PAGES
from linedesign.dashboard.outbox.receipts import Receipts
from linedesign.dashboard.text import counted, plain
from linedesign.dashboard.wording import fault_place, fault_text
from linedesign.model.errors import Fault
from linedesign.model.problem import Problem
from linedesign.model.result import Result
from linedesign.tables.checking.validation import Validation
from linedesign.tables.schema import TABLES
from linedesign.tables.table import Tables
from linedesign.workspace.board_draft import Draft
from linedesign.workspace.earlier_line import bring_back_line, keep_earlier_line
from linedesign.workspace.jobs import Job, T, Work
from linedesign.workspace.past_solves import keep_finding, with_proof_from_curve
from linedesign.workspace.saved_line import Design, validated
from linedesign.workspace.store import Project, Store
from linedesign.workspace.workspace import SOLVE, TIME_LIMIT, Workspace

FAULTS_SHOWN = 12


@dataclass
class Tab:
    """What one browser tab remembers between runs. Nothing in it is needed after a reload."""

    id: str = field(default_factory=lambda: secrets.token_hex(4))
    toasts: list[str] = field(default_factory=list)
    remarks: dict[str, list[str]] = field(default_factory=dict)
    """By project: what was skipped or assumed in opening it, until that is dismissed."""
    errors: list[str] = field(default_factory=list)
    savers: dict[str, Callable[[], None]] = field(default_factory=dict)
    """For each input of the last run, what saves its value. Calling one twice does no harm."""
    receipts: Receipts = field(default_factory=Receipts)
    inputs: dict[str, str] = field(default_factory=dict)
    """The saved text that each input of a form was last given."""
    workers: int | None = None
    """For every solve that this tab starts, as set on the Line page."""
    sound_projects: set[str] = field(default_factory=set)


class Page:
    """The project as it was when this run of the script began."""

    def __init__(self, address: str, workspace: Workspace, project: Project, tab: Tab) -> None:
        self.address, self.workspace, self.project, self.tab = address, workspace, project, tab
        self.id, self.name, self.tables = project.id, project.name, project.tables
        self.store: Store = workspace.store
        # Asked before the line is read: a job that ends in between must still bring on another run.
        self.active_jobs = workspace.jobs.active_kinds(project.id)
        self.failures_shown: set[str] = set()
        """A solver that cannot start fails every job of a page with the same words."""

    @cached_property
    def validation(self) -> Validation:
        return validated(self.tables)

    @property
    def problem(self) -> Problem | None:
        return self.validation.problem

    @cached_property
    def design(self) -> Design | None:
        """The current line, or the proof that there is none."""
        design = self.store.design(self.id)
        return design and with_proof_from_curve(self.store, self.id, design)

    @property
    def draft(self) -> Draft:
        """The line on the Board."""
        return Draft(self.store, self.id)

    @cached_property
    def outdated(self) -> bool:
        return self.design is not None and not self.design.answers(self.problem)

    def require_problem(self) -> Problem:
        """End the page here, saying what to mend, unless the tables are valid."""
        if self.problem is None:
            self.show_unfinished()
            st.stop()
        return self.problem

    def require_design(self) -> Design:
        """End the page here unless there is a line. It may be outdated."""
        if self.design is None or self.design.line is None:
            self.require_problem()
            st.info("There is no line yet. Design one first.", icon=":material/info:")
            self.link("", "Go to the Line page")
            st.stop()
        return self.design

    def save(self, tables: Tables, label: str, base: Tables | None = None) -> bool:
        """Save the change from this run's tables (or from `base`) as one step that Undo takes back."""
        try:
            return self.store.save(self.id, base or self.tables, tables, label)
        except sqlite3.Error as error:
            self.tab.errors.append(f"Not saved: {label} ({error}). Check the disk, and make the edit again.")
            return False

    def keep_design(self, design: Design) -> None:
        self.workspace.keep_design(self.id, design)

    def document(self, name: str) -> Any:
        return self.store.document(self.id, name)

    def keep_document(self, name: str, body: Any) -> None:
        self.store.keep_document(self.id, name, body)

    def solve(self, method: str = "auto", time_limit: float | None = None) -> None:
        """Solve the tables as they are saved now, which includes an edit just made, if they are valid.

        Without a time limit, that of the Line page counts.
        """
        time_limit = time_limit or st.session_state.get("time_limit", TIME_LIMIT)
        project = self.store.open(self.id)
        if project and validated(project.tables).problem:
            bring_back_line(self.store, project)
            keep_earlier_line(self.store, self.id, self.store.design(self.id))
            self.workspace.solve(self.id, project.tables, method, time_limit, self.tab.workers)

    def create(self, tables: Tables, name: str) -> str:
        """A new project, whose solve has begun."""
        return self.workspace.create_solved(tables, name, self.tab.workers)

    def start_job(
        self, kind: str, work: Work[T], keep: Callable[[T], None] | None = None, tag: object = None
    ) -> Job[T]:
        self.active_jobs.add(kind)
        return self.workspace.jobs.start(self.id, kind, work, keep, tag)

    def start_solve(self, kind: str, problem: Problem, solver: Callable[..., Result], tag: object) -> Job[Result]:
        """A solve on the side, whose answer feeds the cost curve. `solver` takes `design`'s keywords."""

        def work(progress: Callable[[Result], None], stop: threading.Event) -> Result:
            result = solver(problem, progress=progress, stop=stop, workers=self.tab.workers)
            keep_finding(self.store, self.id, problem, result)
            return result

        return self.start_job(kind, work, tag=tag)

    def job(self, kind: str = SOLVE) -> Job[Any] | None:
        return self.workspace.jobs.find(self.id, kind)

    def key(self, name: str) -> str:
        """A widget's key that carries no value over to another project."""
        return f"{name}-{self.id}"

    def file_name(self, ending: str) -> str:
        """For a download: the project's name, as any system takes it."""
        stem = re.sub(r"\W+", "_", self.name).strip("_")[:60] or "project"
        return f"{stem}.{ending}"

    def notify(self, text: str) -> None:
        """Show this briefly at the start of the next run."""
        self.tab.toasts.append(text)

    def link(self, address: str, label: str | None = None, **query: str) -> None:
        entry = PAGES[address]
        st.page_link(
            entry.script,
            label=plain(label or entry.title),
            icon=f":material/{entry.icon}:",
            query_params={"project": self.id, **query},
        )

    def link_to_row(self, table: str, row: int | None, text: str) -> None:
        query = {"table": table, "row": str(row)} if row else {"table": table}
        self.link(PAGE_OF_TABLE.get(table, "settings"), text, **query)

    def go(self, address: str, project: str | None = None) -> NoReturn:
        st.switch_page(PAGES[address].script, query_params={"project": project or self.id})

    def show_unfinished(self) -> None:
        if not (self.tables.products.rows or self.tables.blocks.rows):
            st.info("This project is empty. The quickest way in is a process plan.", icon=":material/info:")
            self.link("start", "Start from a process plan")
            self.link("import", "Import a workbook or a task list")
            self.link("products", "Or type the data, from Part and demand to Heads and rules")
            return
        faults = self.validation.faults
        st.warning(f"The data has {counted(len(faults), 'problem')} to mend first.", icon=":material/edit:")
        self.link_faults(faults)

    def link_faults(self, faults: Iterable[Fault]) -> None:
        faults = list(faults)
        with st.container(gap="xsmall"):
            for fault in faults[:FAULTS_SHOWN]:
                label = TABLES[fault.table].label if fault.table in TABLES else fault.table
                place = " · ".join(filter(None, [label, fault_place(fault)]))
                self.link_to_row(fault.table, fault.row, f"{place}: {fault_text(fault)}")
        if len(faults) > FAULTS_SHOWN:
            st.caption(f"And {len(faults) - FAULTS_SHOWN:,} more, listed with their tables.")
