// The worker: it starts Python, unpacks the app and runs it. The page stays alive meanwhile.

const listeners = { start: (options) => start(options).catch(crash) };
self.onmessage = ({ data: [kind, ...details] }) => listeners[kind]?.(...details);

/** The page, as Python sees it. web/driver.py describes it. */
const page = {
  send: (...message) => self.postMessage(message),
  // Pyodide frees a Python function after the call that passes it, unless it is copied.
  listen: (kind, listener) => void (listeners[kind] = listener.copy()),
};

function crash(error) {
  page.send("crashed", String(error));
}

async function startPython(folder, files) {
  // Pyodide fetches its own files. It gets those that the page has downloaded, and no others.
  self.fetch = async (address) => {
    const name = String(address).split("/").pop();
    return new Response(files[folder + name]);
  };
  const load = (name) => import(URL.createObjectURL(files[folder + name]));
  const { loadPyodide } = await load("pyodide.mjs");
  const { default: createPyodideModule } = await load("pyodide.asm.mjs");
  // If the interpreter cannot be compiled, Pyodide only warns, and then waits for ever.
  if (!WebAssembly.validate(await files[folder + "pyodide.asm.wasm"].arrayBuffer())) {
    throw new Error("This browser cannot run Python. Try a newer one.");
  }
  return loadPyodide({
    indexURL: new URL(folder, import.meta.url).href,
    createPyodideModule,
    env: { COLORTERM: "truecolor", TERM: "xterm-256color" },
  });
}

async function start({ site, files, ...options }) {
  Object.assign(page, options);
  page.send("progress", "Starting Python.", 0);
  const python = await startPython(site.pyodide, files);
  python._api.on_fatal = crash; // such as running out of memory

  page.send("progress", "Unpacking the lessons.", 0.4);
  for (const archive of site.archives) {
    python.unpackArchive(await files[archive.file].arrayBuffer(), "zip", { extractDir: "/app" });
  }

  page.send("progress", "Opening antiquiz.", 0.6);
  python.runPython("import sys; sys.path.insert(0, '/app')");
  await python.pyimport("antiquiz.web.browser").run(page);
}
