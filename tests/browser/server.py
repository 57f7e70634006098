"""A dashboard server on loopback, for tests and benchmarks."""

import os
import socket
import subprocess
import sys
import time
import urllib.request

from linedesign.samples import bundled_files
from linedesign.workspace.store import Store
from linedesign.workspace.workspace import DATA_DIR_VARIABLE

START_SECONDS = 120


class Server:
    """Started as `linedesign app ARGUMENTS`, or with `streamlit_run` as `streamlit run app.py`."""

    def __init__(self, folder, *arguments, streamlit_run=False, python=sys.executable):
        with socket.create_server(("127.0.0.1", 0)) as probe:
            self.port = probe.getsockname()[1]
        self.url, self.folder, self.log = f"http://127.0.0.1:{self.port}", folder, folder / "server.log"
        self.store = Store(folder)
        self._python, self._environment = python, dict(os.environ)
        if streamlit_run:
            self._environment[DATA_DIR_VARIABLE] = str(folder)
            flags = [f"--server.port={self.port}", "--server.headless=true"]
            self._command = ["-m", "streamlit", "run", str(bundled_files() / "app.py"), *flags]
        else:
            flags = ["--port", str(self.port), "--no-browser", "--data-dir", str(folder)]
            self._command = ["-m", "linedesign", "app", *map(str, arguments), *flags]

    def start(self):
        with self.log.open("ab") as log:
            self.process = subprocess.Popen(
                [self._python, *self._command],
                stdout=log,
                stderr=log,
                cwd=self.folder,
                env=self._environment,
            )
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        deadline = time.monotonic() + START_SECONDS
        while self.process.poll() is None and time.monotonic() < deadline:
            try:
                direct.open(f"{self.url}/_stcore/health", timeout=5).close()
            except OSError:
                time.sleep(0.05)
            else:
                return self
        self.kill()
        raise RuntimeError(f"The server did not start:\n{self.log.read_text()}")

    def kill(self):
        self.process.kill()
        self.process.wait()

    __enter__ = start

    def __exit__(self, *_):
        self.kill()
        self.store.database.close()
