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
if os.name == "nt":
    PYTHON = str(VENV / "Scripts" / "python.exe")
else:
    PYTHON = str(VENV / "bin" / "python")
PIP_INSTALL = (PYTHON, "-m", "pip", "install", "-q")
# The pip that comes with Python 3.11 spends a minute on choosing among the libraries' files.
QUICK_PIP = "pip>=25"


def stamp_for(requirement: str) -> Path:
    """The file that shows that this was installed, from this pyproject.toml and in this folder."""
    digest = hashlib.sha256()
    digest.update((ROOT / "pyproject.toml").read_bytes())
    digest.update(os.fsencode(ROOT))
    digest.update(requirement.encode())
    return VENV / ("installed-" + digest.hexdigest()[:16])


def succeeds(*command: str) -> bool:
    """Run a step of the setup. Its output goes to stderr, since stdout is for antiquiz's own."""
    return subprocess.call(command, cwd=ROOT, stdout=sys.stderr) == 0


def install(requirement: str, *pip_options: str) -> None:
    stamp = stamp_for(requirement)
    if stamp.exists() and os.path.exists(PYTHON):
        return
    print("Setting up in .venv. This takes a minute or two, once.", file=sys.stderr)
    if not succeeds(sys.executable, "-m", "venv", str(VENV)):
        sys.exit("Could not make .venv. On Debian or Ubuntu, install python3-venv and try again.")
    succeeds(*PIP_INSTALL, *pip_options, QUICK_PIP)  # if this fails, the old pip will do
    if not succeeds(*PIP_INSTALL, *pip_options, "-e", requirement):
        sys.exit("pip could not install the libraries. Check your connection and try again.")
    stamp.touch()


# An old Python must be able to read this file as far as the message, so the type is in quotes.
def main(arguments: "list[str]") -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("antiquiz needs Python 3.11 or later.")
    testing = arguments[:1] == ["test"]
    try:
        if testing:
            # Most of the libraries' files are never imported. Python compiles the rest when they
            # first are, and must keep the result, since the tests start many processes.
            os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
            install(".[dev]", "--no-compile")
        else:
            install(".")
    except KeyboardInterrupt:
        return 130
    # Ctrl-C also reaches the program that we start, and we leave it to that program.
    signal.signal(signal.SIGINT, lambda *_: None)
    if testing:
        on_every_core = ["-n", "auto", "--dist", "worksteal"]
        return subprocess.call([PYTHON, "-m", "pytest", *on_every_core, *arguments[1:]], cwd=ROOT)
    return subprocess.call([PYTHON, "-m", "antiquiz", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
