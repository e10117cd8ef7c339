"""The static site: what goes into it, and putting it in place."""

import json
import re
import shutil
from contextlib import suppress
from pathlib import Path
from zipfile import ZIP_STORED

from ..errors import InputError
from ..files.folders import shipped_lessons
from ..plain.terminal import STATUS
from .archives import (
    Files,
    compiled,
    fingerprint,
    gzipped,
    inside,
    read_folder,
    read_npm_package,
    read_zip,
    without,
    write_folder,
    zipped,
)
from .beforehand import with_results
from .fetch import Pin, fill_cache, node_program, read_pins
from .material import class_material

PACKAGE = Path(__file__).parent.parent
FORMAT = {"format": "antiquiz site", "version": 1}
PYODIDE_FILES = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("pyodide-lock.json", "python_stdlib.zip"),
)
LICENCE = re.compile(r"LICENSE|COPYING|AUTHORS")
LITTER = ["*__pycache__/*", ".*", "*/.*"]
# What the app never imports would add 3 MB to the download. A test runs the course without it.
UNUSED_IN_WHEELS = [
    *("*/tests/*", "*/_examples/*", "*.pyi", "*.pxd", "*.h", "*.a"),
    *("*.dist-info/*/*", "*/RECORD", "textual/demo/*", "textual/tree-sitter/*"),
    *("numpy/f2py/*", "numpy/testing/*", "numpy/polynomial/*", "numpy/*_tests.*", "*/_simd.*"),
]
LEXERS_USED = ("__init__.py", "_mapping.py", "python.py", "special.py")
"""Of Pygments' hundreds of languages, only Python is ever coloured: in a crash's traceback."""
UNUSED_IN_PYTHON = [
    *("_pyrepl/*", "unittest/*", "xmlrpc/*", "wsgiref/*", "http/cookiejar.py", "http/server.py"),
    *("pdb.py", "pydoc.py", "doctest.py", "optparse.py", "pickletools.py", "mailbox.py"),
    *("imaplib.py", "smtplib.py", "ftplib.py", "_pyio.py", "_pydatetime.py"),
]


def build_site(folder: Path, lessons: Path | None, deck: Path | None) -> int:
    """Write the site, and give its size in bytes. Whatever can be refused is refused first."""
    earlier = _earlier_site(folder)
    node_program("node")
    material = class_material(lessons, deck)
    fill_cache()
    site = _site(material)
    _put_in_place(site, folder, earlier)
    return sum(len(data) for data in site.values())


def _site(material: Files) -> Files:
    pins = read_pins()
    unpacked = {name: _unpacked(pin) for name, pin in pins.items()}
    pyodide = {name: unpacked["pyodide"][name] for name in PYODIDE_FILES}
    xterm = {
        "xterm.mjs": unpacked["@xterm/xterm"]["lib/xterm.mjs"],
        "xterm.css": unpacked["@xterm/xterm"]["css/xterm.css"],
        "addon-fit.mjs": unpacked["@xterm/addon-fit"]["lib/addon-fit.mjs"],
    }
    wheels = [unpacked[name] for name, pin in pins.items() if pin.is_wheel]

    STATUS("Compiling Python's own library (1 of 3)")
    standard_library = without(UNUSED_IN_PYTHON, read_zip(pyodide["python_stdlib.zip"]))
    pyodide["python_stdlib.zip"] = compiled(standard_library, pyodide)
    STATUS("Compiling the other libraries (2 of 3)")
    zips = {"libraries": compiled(_libraries(wheels), pyodide)}
    STATUS("Compiling antiquiz (3 of 3)")
    zips["antiquiz"] = compiled(_package(), pyodide)
    STATUS("Running the lessons' Qiskit programs")
    lessons = with_results(without(LITTER, read_folder(shipped_lessons())))
    zips["lessons"] = zipped(inside("antiquiz/lessons", lessons) | inside("site", material))

    # Browsers keep these files for good, so each name changes with what it holds.
    archives = {f"{name}-{fingerprint(data)}.zip": data for name, data in zips.items()}
    pyodide_folder = f"pyodide-{fingerprint(zipped(pyodide, ZIP_STORED))}"
    xterm_folder = f"xterm-{fingerprint(zipped(xterm, ZIP_STORED))}"
    site = archives | gzipped(inside(pyodide_folder, pyodide) | inside(xterm_folder, xterm))
    site |= inside("licences", _licences(pins, unpacked))
    site |= without(LITTER, read_folder(PACKAGE / "web" / "static"))
    contents = {
        "pyodide": f"{pyodide_folder}/",
        "xterm": f"{xterm_folder}/",
        "archives": [{"file": name, "bytes": len(data)} for name, data in archives.items()],
        "files": sorted(site),
    }
    return site | {"site.json": json.dumps(FORMAT | contents, indent=1).encode()}


def _unpacked(pin: Pin) -> Files:
    if pin.is_wheel:
        return read_zip(pin.path.read_bytes())
    return read_npm_package(pin.path)


def _libraries(wheels: list[Files]) -> Files:
    files = {name: data for wheel in wheels for name, data in wheel.items()}
    lexers = {name: files[name] for name in (f"pygments/lexers/{each}" for each in LEXERS_USED)}
    return without([*UNUSED_IN_WHEELS, "pygments/lexers/*"], files) | lexers


def _package() -> Files:
    """The lessons go into another archive, so that a change in them is a small download."""
    return inside("antiquiz", without([*LITTER, "lessons/*", "web/static/*"], read_folder(PACKAGE)))


def _licences(pins: dict[str, Pin], unpacked: dict[str, Files]) -> Files:
    """One text for each package, with every licence that the package holds."""
    texts = {name: _licences_in(files) for name, files in unpacked.items()}
    # Pyodide comes with none. Python's own licence is also that of typing_extensions.
    notice = Path(__file__).with_name("pyodide-notice.txt").read_bytes()
    texts["pyodide"] = notice + texts["typing_extensions"]
    return {f"{Path(pins[name].file).stem}.txt": text for name, text in texts.items()}


def _licences_in(files: Files) -> bytes:
    names = [name for name in files if LICENCE.search(name)]
    return b"\n\n".join(f"==== {name} ====\n\n".encode() + files[name] for name in names)


def _earlier_site(folder: Path) -> list[str]:
    """The files that we wrote into this folder before. Hidden ones, like .git, do not count."""
    if not folder.exists():
        return []
    if folder.is_dir() and all(path.name.startswith(".") for path in folder.iterdir()):
        return []
    with suppress(OSError, ValueError, LookupError, TypeError):
        contents = json.loads((folder / "site.json").read_bytes())
        if all(contents[key] == value for key, value in FORMAT.items()):
            return list(contents["files"])
    remedy = "Name a new or empty folder."
    raise InputError(f"{folder} is not a site that this antiquiz can replace. {remedy}")


def _put_in_place(site: Files, folder: Path, earlier: list[str]) -> None:
    """All is written out of sight, and then renamed. Files that a teacher has added stay."""
    unfinished = folder / ".antiquiz-unfinished"
    try:
        write_folder(unfinished, site)
        for name in site:  # site.json is last, so it never names a file that is still to come
            (folder / name).parent.mkdir(exist_ok=True)
            (unfinished / name).replace(folder / name)
    finally:
        shutil.rmtree(unfinished, ignore_errors=True)

    for path in [*folder.glob("*"), *folder.glob("*/*")]:
        name = path.relative_to(folder).as_posix()
        if name in earlier and name not in site:
            path.unlink()
            with suppress(OSError):  # unless there is more in it
                path.parent.rmdir()
