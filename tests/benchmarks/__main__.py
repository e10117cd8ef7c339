"""python -m tests.benchmarks [app] [shots] [solver] [lessons] [classroom] [web]

Needs the `benchmark` extra, and Linux or macOS; `web` needs Node and Chromium as well.
Exits 1 if a target is missed.
"""

import compileall
import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

import antiquiz
from tests.benchmarks.measure import MISSED

PARTS = ("app", "shots", "solver", "lessons", "classroom", "web")
if not set(sys.argv[1:]) <= set(PARTS):
    sys.exit(__doc__)

# pip compiles a package when it installs it, so no user waits for that.
compileall.compile_dir(Path(antiquiz.__file__).parent, quiet=1)
with tempfile.TemporaryDirectory() as folder:
    os.environ["ANTIQUIZ_HOME"] = folder
    for part in sys.argv[1:] or PARTS:
        import_module(f"tests.benchmarks.{part}").run()
if MISSED:
    sys.exit(1)
