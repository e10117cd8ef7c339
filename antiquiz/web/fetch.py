"""Others' code for a site: fetched with npm and pip, checked against pins.toml, and cached."""

import base64
import hashlib
import shutil
import subprocess
import sys
import tomllib
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

from platformdirs import user_cache_path

from ..errors import AntiquizError
from ..files.writing import write_bytes
from ..plain.terminal import STATUS

PYODIDES_PYTHON = ("--python-version=3.14", "--platform=pyemscripten_2026_0_wasm32")
NEEDS_NODE = "Install Node.js 20 or later, which includes npm, and open a new terminal."


@dataclass(frozen=True)
class Pin:
    name: str
    version: str
    file: str
    digest: str

    @property
    def is_wheel(self) -> bool:
        return self.file.endswith(".whl")

    @property
    def path(self) -> Path:
        return cache_folder() / self.file

    def matches(self, path: Path) -> bool:
        if not path.is_file():
            return False
        data = path.read_bytes()
        if self.is_wheel:
            return self.digest == hashlib.sha256(data).hexdigest()
        return self.digest == "sha512-" + base64.b64encode(hashlib.sha512(data).digest()).decode()


def cache_folder() -> Path:
    return user_cache_path("antiquiz", appauthor=False)


def read_pins() -> dict[str, Pin]:
    listed = tomllib.loads(Path(__file__).with_name("pins.toml").read_text(encoding="utf-8"))
    pins = {}
    for package, digest in listed["npm"].items():
        name, _, version = package.rpartition("@")
        stem = name.removeprefix("@").replace("/", "-")
        pins[name] = Pin(name, version, f"{stem}-{version}.tgz", digest)
    for file, digest in listed["wheels"].items():
        name, version, *_ = file.split("-")
        pins[name] = Pin(name, version, file, digest)
    return pins


def missing_pins() -> list[Pin]:
    return [pin for pin in read_pins().values() if not pin.matches(pin.path)]


def fill_cache() -> None:
    missing = missing_pins()
    with TemporaryDirectory() as scratch:
        for count, pin in enumerate(missing, 1):
            STATUS(f"Fetching {pin.name} {pin.version} ({count} of {len(missing)})")
            failure = f"{pin.name} {pin.version} could not be fetched. Check your connection."
            run(_fetch_command(pin, Path(scratch)), failure, scratch)
            fetched = Path(scratch, pin.file)
            if not pin.matches(fetched):
                remedy = "Check which registry or mirror your pip and npm are set to use."
                raise AntiquizError(f"{pin.file} does not have the hash that we expect. {remedy}")
            write_bytes(pin.path, fetched.read_bytes())


def _fetch_command(pin: Pin, scratch: Path) -> list[str | Path]:
    """Neither client installs the package, or runs any of its code."""
    if not pin.is_wheel:
        return [node_program("npm"), "pack", "--ignore-scripts", f"{pin.name}@{pin.version}"]
    options = ["--no-deps", "--only-binary=:all:", *PYODIDES_PYTHON]
    return [
        _python_with_pip(scratch),
        "-m",
        "pip",
        "download",
        *options,
        f"{pin.name}=={pin.version}",
    ]


def _python_with_pip(scratch: Path) -> Path:
    """uv and pipx install us without pip. A throwaway environment gets the one that Python has."""
    if find_spec("pip"):
        return Path(sys.executable)
    environment = scratch / "venv"
    if not environment.exists():
        failure = "This Python has no pip. On Debian or Ubuntu, install python3-venv."
        run([sys.executable, "-m", "venv", environment], failure, scratch)
    return environment / ("Scripts" if sys.platform == "win32" else "bin") / "python"


def node_program(name: str) -> str:
    found = shutil.which(name)
    if found is None:
        raise AntiquizError(f"Building a site needs {name}, which is not on the PATH. {NEEDS_NODE}")
    return found


def run(command: list[str | Path], failure: str, folder: str | Path) -> str:
    """What a program prints. If it fails, its last words follow ours."""
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, errors="replace"
    )
    if done.returncode:
        last_words = (done.stdout + done.stderr).strip().splitlines()[-8:]
        raise AntiquizError("\n  ".join([failure, *(line[:200] for line in last_words)]))
    return done.stdout
