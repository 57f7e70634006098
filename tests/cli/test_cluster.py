import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext

import pytest
from distributed import LocalCluster

from linedesign.cli import sweep as sweep_command

LOOPBACK = "127.0.0.1"


@pytest.fixture
def strays(monkeypatch):
    """Unless every address is given, Dask finds its own by connecting a socket to an outside one."""
    refused = []

    def guard(method):
        def guarded(self, address):
            if isinstance(address, tuple) and address[0] != LOOPBACK:
                refused.append(address)
                raise OSError(f"{address} is not loopback")
            return method(self, address)

        return guarded

    for name in ("connect", "connect_ex", "bind"):
        monkeypatch.setattr(socket.socket, name, guard(getattr(socket.socket, name)))
    return refused


def test_a_sweep_on_a_dask_cluster_gives_the_local_curve(run, strays, tmp_path):
    with LocalCluster(
        host=LOOPBACK,
        protocol="tcp://",
        processes=False,
        n_workers=2,
        threads_per_worker=1,
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": f"{LOOPBACK}:0"},
        local_directory=str(tmp_path),
    ) as cluster:
        (tmp_path / "tasks.csv").write_text("task,time,predecessors\nA,4,\nB,3,A\nC,5,A\nD,6,B\n")
        command = "sweep tasks.csv --from 2 --to 20 --json"
        answer = run(f"{command} --scheduler {cluster.scheduler_address}")
        assert sum(worker.state.executed_count for worker in cluster.workers.values()) >= 4
    steps = [(step["cycle_time"], step["cost"]) for step in answer.json["steps"]]
    assert steps == [(6, 4), (7, 3), (9, 2), (18, 1)]
    assert steps == [(step["cycle_time"], step["cost"]) for step in run(command).json["steps"]]
    assert strays == []


def test_a_cluster_that_fails_leaves_the_curve_so_far(run, monkeypatch):
    class OneSolveOnly(ThreadPoolExecutor):
        def submit(self, *arguments, **options):
            future = super().submit(*arguments, **options)
            self.shutdown()
            return future

    monkeypatch.setattr(sweep_command, "connect", lambda _: nullcontext((OneSolveOnly(), 1)))
    answer = run(f"sweep example --from 2 --to 30 --time-limit 600 --json --scheduler tcp://{LOOPBACK}:1")
    assert [(step["cost"], step["status"]) for step in answer.json["steps"]] == [(1425, "feasible")]
    assert "the cluster failed" in answer.err


def test_without_dask_the_error_says_what_to_install(run, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    answer = run(f"sweep example --from 2 --to 20 --scheduler tcp://{LOOPBACK}:1")
    assert (answer.status, ".[cluster]" in answer.err) == (2, True)
