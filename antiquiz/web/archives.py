"""Sets of files in memory: read from archives, compiled for the browser's Python, and zipped."""

import gzip
import hashlib
import tarfile
from fnmatch import fnmatchcase
from io import BytesIO
from pathlib import Path
from tempfile import TemporaryDirectory
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile, ZipInfo

from ..files.writing import write_bytes
from .fetch import NEEDS_NODE, cache_folder, node_program, run

Files = dict[str, bytes]
"""The content of each file, by its path with forward slashes."""


def read_folder(folder: Path) -> Files:
    paths = [path for path in folder.rglob("*") if path.is_file()]
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def write_folder(folder: Path, files: Files) -> None:
    for name, data in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(data)


def read_zip(data: bytes) -> Files:
    with ZipFile(BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist() if not name.endswith("/")}


def read_npm_package(path: Path) -> Files:
    files = {}
    with tarfile.open(path) as archive:
        for member in archive:
            if content := archive.extractfile(member):
                files[member.name.removeprefix("package/")] = content.read()
    return files


def inside(folder: str, files: Files) -> Files:
    return {f"{folder}/{name}": data for name, data in files.items()}


def without(patterns: list[str], files: Files) -> Files:
    kept = [name for name in files if not any(fnmatchcase(name, each) for each in patterns)]
    return {name: files[name] for name in kept}


def zipped(files: Files, method: int = ZIP_DEFLATED) -> bytes:
    """With no dates and in a fixed order, so that the same files give the same bytes."""
    buffer = BytesIO()
    with ZipFile(buffer, "w") as archive:
        for name in sorted(files):
            archive.writestr(ZipInfo(name), files[name], method)
    return buffer.getvalue()


def gzipped(files: Files) -> Files:
    """Each file but a zip as a .gz file, since not every host compresses what it sends."""
    packed = {}
    for name, data in files.items():
        if name.endswith(".zip"):
            packed[name] = data
        else:
            packed[f"{name}.gz"] = gzip.compress(data, compresslevel=6, mtime=0)
    return packed


def fingerprint(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:12]


def compiled(files: Files, pyodide: Files) -> bytes:
    """A zip with .pyc files for the .py files, which the browser would compile on every visit."""
    source = zipped(files, ZIP_STORED)
    script = Path(__file__).with_name("compile.mjs").read_bytes()
    cached = cache_folder() / f"{fingerprint(source + script + pyodide['pyodide.mjs'])}.zip"
    if not cached.is_file():
        with TemporaryDirectory() as scratch:
            write_folder(Path(scratch), pyodide | {"source.zip": source, "compile.mjs": script})
            failure = f"Node could not run the browser's Python. {NEEDS_NODE}"
            run([node_program("node"), "compile.mjs"], failure, scratch)
            result = read_zip(Path(scratch, "compiled.zip").read_bytes())
        write_bytes(cached, zipped(result))
    return cached.read_bytes()
