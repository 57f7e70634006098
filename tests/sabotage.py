"""Breaking the solver's processes from outside, as a faulty installation would."""

import os
import subprocess
import sys
from pathlib import Path

CHECKOUT = Path(__file__).parents[1]
NO_CORE_FILE = "import resource; resource.setrlimit(resource.RLIMIT_CORE, (0, 0))\n"
CRASH = NO_CORE_FILE + "import ctypes; ctypes.string_at(0)"


def shadow(monkeypatch, folder, module, code):
    """New processes that import this module get the code instead. This process keeps what it has imported."""
    (folder / "shadows").mkdir(exist_ok=True)
    (folder / "shadows" / f"{module}.py").write_text(code)
    monkeypatch.syspath_prepend(folder / "shadows")


def python(code, *arguments, **variables):
    environment = {**os.environ, "PYTHONPATH": str(CHECKOUT), **variables}
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True)
