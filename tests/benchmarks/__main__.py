"""python -m tests.benchmarks [app] [shots] [solver] [classroom]

Needs the `benchmark` extra, and Linux or macOS. Exits 1 if a target is missed.
"""

import compileall
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import antiquiz
from tests.benchmarks.measure import MISSED

compileall.compile_dir(
    Path(antiquiz.__file__).parent, quiet=1
)  # as pip does for an installed package
with tempfile.TemporaryDirectory() as folder:
    os.environ["ANTIQUIZ_HOME"] = folder
    for part in sys.argv[1:] or ("app", "shots", "solver", "classroom"):
        import_module(f"tests.benchmarks.{part}").run()
sys.exit(bool(MISSED))
