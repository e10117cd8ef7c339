"""The static site: what goes into it, and putting it in place."""

import json
import re
import shutil
from contextlib import suppress
from pathlib import Path

from ..errors import InputError
from ..files.folders import shipped_lessons
from .archives import (
    Files,
    compiled,
    fingerprint,
    inside,
    read_folder,
    read_npm_package,
    read_zip,
    without,
    write_folder,
    zipped,
)
from .fetch import Pin, Report, fill_cache, node_program, read_pins
from .material import class_material

PACKAGE = Path(__file__).parent.parent
FORMAT = {"format": "antiquiz site", "version": 1}
PYODIDE_FILES = (
    *("pyodide.mjs", "pyodide.asm.mjs", "pyodide.asm.wasm"),
    *("pyodide-lock.json", "python_stdlib.zip"),
)
LICENCE = re.compile(r"LICENSE|COPYING|AUTHORS")
LITTER = ["*__pycache__/*", ".*", "*/.*"]
NEVER_IMPORTED = [
    *("*/tests/*", "*.pyi", "*.pxd", "*.h", "*.a", "*.dist-info/licenses/*", "*/RECORD"),
    *("numpy/f2py/*", "numpy/testing/*", "numpy/*_tests.*", "numpy/_core/_simd.*"),
]


def build_site(folder: Path, lessons: Path | None, deck: Path | None, report: Report) -> int:
    """Write the site, and give its size in bytes. Whatever can be refused is refused first."""
    earlier = _earlier_site(folder)
    node_program("node")
    material = class_material(lessons, deck, report)
    fill_cache(report)
    site = _site(material, report)
    _put_in_place(site, folder, earlier)
    return sum(len(data) for data in site.values())


def _site(material: Files, report: Report) -> Files:
    pins = read_pins()
    unpacked = {name: _unpacked(pin) for name, pin in pins.items()}
    pyodide = {name: unpacked["pyodide"][name] for name in PYODIDE_FILES}
    xterm = {
        "xterm.mjs": unpacked["@xterm/xterm"]["lib/xterm.mjs"],
        "xterm.css": unpacked["@xterm/xterm"]["css/xterm.css"],
        "addon-fit.mjs": unpacked["@xterm/addon-fit"]["lib/addon-fit.mjs"],
    }
    libraries: Files = {}
    for name, pin in pins.items():
        if pin.is_wheel:
            libraries |= without(NEVER_IMPORTED, unpacked[name])

    report("Compiling Python's own library (1 of 3)")
    standard_library = compiled(read_zip(pyodide["python_stdlib.zip"]), pyodide)
    pyodide["python_stdlib.zip"] = standard_library
    report("Compiling the other libraries (2 of 3)")
    zips = {"libraries": compiled(libraries, pyodide)}
    report("Compiling antiquiz (3 of 3)")
    zips["antiquiz"] = compiled(_package(), pyodide)
    zips["class"] = zipped(inside("site", material))
    archives = {f"{name}-{fingerprint(data)}.zip": data for name, data in zips.items()}

    pyodide_folder = f"pyodide-{pins['pyodide'].version}"
    xterm_folder = f"xterm-{pins['@xterm/xterm'].version}"
    site = archives | inside(pyodide_folder, pyodide) | inside(xterm_folder, xterm)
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


def _package() -> Files:
    """antiquiz as in a wheel, with its lessons inside it."""
    files = read_folder(PACKAGE) | inside("lessons", read_folder(shipped_lessons()))
    return inside("antiquiz", without([*LITTER, "web/static/*"], files))


def _licences(pins: dict[str, Pin], unpacked: dict[str, Files]) -> Files:
    """One text for each package, with every licence that the package holds."""
    licences = {}
    for package, files in unpacked.items():
        names = [name for name in files if LICENCE.search(name)]
        texts = [f"==== {name} ====\n\n".encode() + files[name] for name in names]
        licences[f"{package.rpartition('/')[2]}-{pins[package].version}.txt"] = b"\n\n".join(texts)
    return licences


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
