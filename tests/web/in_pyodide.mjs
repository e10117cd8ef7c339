// node in_pyodide.mjs SITE PROGRAM: run a Python program in a site's own Python, with its archives.
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";

const [folder, program] = process.argv.slice(2);
const site = JSON.parse(readFileSync(`${folder}/site.json`));
// Node runs Pyodide from files, so they are unpacked into the current folder.
for (const name of readdirSync(`${folder}/${site.pyodide}`)) {
  const bytes = readFileSync(`${folder}/${site.pyodide}${name}`);
  writeFileSync(name.replace(/\.gz$/, ""), name.endsWith(".gz") ? gunzipSync(bytes) : bytes);
}
const { loadPyodide } = await import(pathToFileURL("pyodide.mjs"));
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
