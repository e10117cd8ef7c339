"""Set antiquiz up in .venv, once, and run it.

python3 start.py [ARGUMENTS]         is `antiquiz [ARGUMENTS]`
python3 start.py test [ARGUMENTS]    runs the tests
"""

import hashlib
import os
import signal
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = str(VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))


def install(target: str) -> None:
    """Install `target` unless this very pyproject.toml, in this very folder, was installed already."""
    digest = hashlib.sha256(
        (ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT) + target.encode()
    )
    stamp = VENV / ("installed-" + digest.hexdigest()[:16])
    if stamp.exists() and os.path.exists(PYTHON):
        return
    print("Setting up in .venv. This takes a minute or two, once.", file=sys.stderr)
    if subprocess.call([sys.executable, "-m", "venv", str(VENV)], stdout=sys.stderr):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv and try again.")
    if subprocess.call(
        [PYTHON, "-m", "pip", "install", "-q", "-e", target], cwd=ROOT, stdout=sys.stderr
    ):
        sys.exit("pip could not install the libraries. Check your connection and try again.")
    stamp.touch()


def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an old Python meets first)
        sys.exit("antiquiz needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    try:
        install(".[dev]" if testing else ".")
    except KeyboardInterrupt:
        return 130
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl-C is the child's to handle
    if testing:
        return subprocess.call([PYTHON, "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "antiquiz", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
