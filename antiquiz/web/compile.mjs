// Run by Node, in a folder that holds Pyodide and source.zip. It writes compiled.zip, in which each
// .py file has become a .pyc file. Only the Python that will run them can compile them.
import { readFileSync, writeFileSync } from "node:fs";
import { loadPyodide } from "./pyodide.mjs";

const pyodide = await loadPyodide();
pyodide.FS.writeFile("source.zip", readFileSync("source.zip"));
pyodide.runPython(`
import py_compile
from pathlib import Path
from zipfile import ZipFile

with ZipFile("source.zip") as source, ZipFile("compiled.zip", "w") as compiled:
    for name in source.namelist():
        if name.endswith(".py"):
            Path("module").write_bytes(source.read(name))
            mode = py_compile.PycInvalidationMode.UNCHECKED_HASH
            py_compile.compile("module", "module.pyc", name, doraise=True, invalidation_mode=mode)
            compiled.write("module.pyc", name + "c")
        else:
            compiled.writestr(name, source.read(name))
`);
writeFileSync("compiled.zip", pyodide.FS.readFile("compiled.zip"));
