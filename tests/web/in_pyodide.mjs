// node in_pyodide.mjs SITE PROGRAM: run a Python program in a site's own Python, with its archives.
import { readFileSync } from "node:fs";
import { pathToFileURL } from "node:url";

const [folder, program] = process.argv.slice(2);
const site = JSON.parse(readFileSync(`${folder}/site.json`));
const { loadPyodide } = await import(pathToFileURL(`${folder}/${site.pyodide}pyodide.mjs`));
const python = await loadPyodide();
for (const { file } of site.archives) {
  const bytes = new Uint8Array(readFileSync(`${folder}/${file}`));
  python.unpackArchive(bytes, "zip", { extractDir: "/app" });
}
try {
  python.runPython(`import sys; sys.path.insert(0, "/app")\n${program}`);
} catch (error) {
  console.error(error.message);
  process.exit(1);
}
