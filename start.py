"""Set antiquiz up in .venv, once, and run it.

python3 start.py [ARGUMENTS]         is `antiquiz [ARGUMENTS]`
python3 start.py test [ARGUMENTS]    runs the tests

On Windows, write `py` for `python3`.
"""

import hashlib
import os
import signal
import subprocess
import sys
import sysconfig
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
if os.name == "nt":
    PYTHON = str(VENV / "Scripts" / "python.exe")
else:
    PYTHON = str(VENV / "bin" / "python")
# Without -P, a file such as random.py in the working folder would be taken for Python's own.
RUN_MODULE = ("-P", "-m")
PIP_INSTALL = (PYTHON, *RUN_MODULE, "pip", "install", "-q", "--no-user")
# With one of these set, pip would put the libraries somewhere other than .venv.
OTHER_PLACES = ("PIP_TARGET", "PIP_PREFIX", "PIP_ROOT", "PIP_PYTHON")
# The pip that comes with Python 3.11 spends a minute on choosing among the libraries' files.
QUICK_PIP = "pip>=25"
# Where a library has no wheel, pip would try to compile it, and fail only after minutes.
READY_BUILT = "--only-binary=:all:"

# Words in pip's output, and what they mean. The first cause that fits is the one reported.
CAUSES = (
    (
        ("No space left", "not enough space", "quota exceeded"),
        "The disk is full. Free 1 GB and try again.",
    ),
    (
        ("Long Path", "File name too long", "WinError 206]"),
        "This folder's path is too long. Move the folder nearer to the top of the drive.",
    ),
    (
        ("Permission denied", "Access is denied", "WinError 5]", "WinError 32]"),
        "A file is in use, or is not yours to change. Close any running antiquiz and try again, "
        "or copy this folder to a place of your own.",
    ),
    (
        ("CERTIFICATE_VERIFY_FAILED",),
        "The package index's certificate was not accepted. Check the computer's clock. If your "
        "network inspects traffic, set PIP_CERT to its certificate, or use another network.",
    ),
    (
        ("connection broken", "Connection broken", "Max retries exceeded", "timed out"),
        "The package index could not be reached. Check your connection or proxy, and try again.",
    ),
)
NO_WHEEL = ("No matching distribution", "no matching distributions")
USE_X64 = (
    'Install Python with the "Windows installer (64-bit)" from python.org, delete .venv, and run '
    "start.py with that Python. `py --list` shows how to choose it."
)


def stamp_for(requirement: str) -> Path:
    """The file that shows that this was installed, from this pyproject.toml and in this folder."""
    digest = hashlib.sha256()
    digest.update((ROOT / "pyproject.toml").read_bytes())
    digest.update(os.fsencode(ROOT))
    digest.update(requirement.encode())
    return VENV / ("installed-" + digest.hexdigest()[:16])


def failure_of(*command: str) -> "str | None":
    """Run a step of the setup, and return its output if it fails.

    The output also goes to stderr, since stdout is for antiquiz's own.
    """
    output = ""
    with subprocess.Popen(
        command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, errors="replace"
    ) as step:
        for line in step.stdout or ():
            sys.stderr.write(line)
            output += line
    return output if step.returncode else None


def cause_in(output: str) -> str:
    """The cause of a failure and its remedy, as far as the output shows them."""
    for signs, cause in CAUSES:
        if any(sign in output for sign in signs):
            return cause
    if "ensurepip is not" in output:
        return "On Debian or Ubuntu, install python3-venv and try again."
    if any(sign in output for sign in NO_WHEEL):
        return why_no_wheel(sysconfig.get_platform())
    return "The lines above say why. If they do not help, delete .venv and try again."


def why_no_wheel(platform: str) -> str:
    """`platform` is what this Python was built for, which need not be the computer's own kind."""
    if platform == "win-arm64":
        problem = "Qiskit is not built for Python on ARM, but Windows 11 can run the x64 Python."
        return problem + " " + USE_X64
    if platform == "win32":
        return "Qiskit is not built for a 32-bit Python. " + USE_X64
    return (
        "The package index has no build of a library for this Python and system. Delete .venv, "
        "and try a 64-bit Python 3.11 or 3.13. If pip is set to use another index, check that too."
    )


def venv_works() -> bool:
    """After Python is upgraded or removed, .venv does not start, or does not find its libraries."""
    try:
        trial = subprocess.run([PYTHON, "-I", "-c", "import pip"], capture_output=True)
    except OSError:
        return False
    return trial.returncode == 0


def make_link_relative() -> None:
    """pip links .venv to this folder by writing its whole path into a .pth file, in UTF-8.

    Python 3.11 on Windows reads that in another encoding, and so misses a folder such as Größe.
    A path like ../../.. reads the same in all of them.
    """
    for link in VENV.rglob("*antiquiz.pth"):
        link.write_text(os.path.relpath(ROOT, link.parent) + "\n", encoding="ascii")


def install(requirement: str, *pip_options: str) -> None:
    stamp = stamp_for(requirement)
    works = venv_works()
    if works and stamp.exists():
        return
    print("Setting up in .venv. This takes a minute or two, once.", file=sys.stderr)
    for name in OTHER_PLACES:
        os.environ.pop(name, None)
    if not works:
        failure = failure_of(sys.executable, *RUN_MODULE, "venv", "--clear", str(VENV))
        if failure is not None:
            sys.exit("Could not make .venv. " + cause_in(failure))
    failure_of(*PIP_INSTALL, *pip_options, QUICK_PIP)  # if this fails, the old pip will do
    failure = failure_of(*PIP_INSTALL, READY_BUILT, *pip_options, "-e", requirement)
    if failure is not None:
        sys.exit("pip could not install the libraries. " + cause_in(failure))
    make_link_relative()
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
    return subprocess.call([PYTHON, *RUN_MODULE, "antiquiz", *arguments])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
