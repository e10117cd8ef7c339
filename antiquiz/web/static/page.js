// The page: it downloads the app, starts it in a worker, and shows it or says what went wrong.
// The two talk in messages of the form [kind, ...details].

import { download, forgetDownloads, get } from "./downloads.js";
import { connectKeeping, queryWithName } from "./keeping.js";
import { openTerminal } from "./terminal.js";

const PYODIDE_FILES = [
  "pyodide.mjs",
  "pyodide.asm.mjs",
  "pyodide.asm.wasm",
  "pyodide-lock.json",
  "python_stdlib.zip",
];
const XTERM_FILES = ["xterm.mjs", "addon-fit.mjs", "xterm.css"];
const BYTES_OF_BOTH = 7.6e6; // near enough for a progress bar
const DOWNLOAD_SHARE = 0.7; // of that bar. The rest is for starting Python.

// Plain mode waits for each line, which Python can do only where WebAssembly can be suspended.
// Elsewhere the same link turns on xterm's own mode for screen readers.
const hasPlain = "Suspending" in WebAssembly;
const wantsPlain = location.hash === "#plain";
const plain = wantsPlain && hasPlain;

const element = (id) => document.getElementById(id);
const listeners = {};
let worker;

const app = {
  send: (...message) => worker.postMessage(message),
  listen: (kind, listener) => (listeners[kind] = listener),
};

function showProgress(words, share) {
  if (element("status").textContent !== words) element("status").textContent = words;
  element("progress").value = share;
}

function showEnd(words) {
  document.body.classList.remove("app");
  document.body.classList.add("ended");
  element("status").textContent = words;
  element("reply").hidden = true;
  element("again").hidden = false;
  element("reload").focus();
}

function showCrash(details) {
  forgetDownloads();
  print(details);
  showEnd("antiquiz has stopped because of an error.");
}

/** What Python prints: all of plain mode, and the app's last words. */
function print(text) {
  element("log").append(text);
  element("reading").scrollTop = element("reading").scrollHeight;
}

async function downloadSite() {
  const site = await (await get("site.json", "no-cache")).json();
  const paths = [
    ...PYODIDE_FILES.map((name) => site.pyodide + name),
    ...XTERM_FILES.map((name) => site.xterm + name),
    ...site.archives.map((archive) => archive.file),
  ];
  const total = site.archives.reduce((sum, archive) => sum + archive.bytes, BYTES_OF_BOTH);
  let arrived = 0;
  const files = await download(paths, (bytes) => {
    arrived += bytes;
    element("progress").value = (DOWNLOAD_SHARE * arrived) / total;
  });
  return { site, files };
}

function startWorker() {
  // Only a worker that starts from a blob is bound by this page's Content-Security-Policy.
  const source = `import ${JSON.stringify(new URL("worker.js", location))};`;
  const blob = new Blob([source], { type: "text/javascript" });
  worker = new Worker(URL.createObjectURL(blob), { type: "module" });
  worker.onmessage = ({ data: [kind, ...details] }) => listeners[kind](...details);
  worker.onerror = (event) => showCrash(event.message ?? "worker.js could not be loaded.");

  app.listen("progress", (words, share) => {
    showProgress(words, DOWNLOAD_SHARE + (1 - DOWNLOAD_SHARE) * share);
  });
  app.listen("print", print);
  app.listen("crashed", showCrash);
  app.listen("ended", (code) => showEnd(code ? "antiquiz could not go on." : "You have left antiquiz."));
}

function connectPlainMode() {
  app.listen("ask", () => {
    element("status").textContent = "";
    element("reply").hidden = false;
    element("line").focus();
  });
  element("reply").addEventListener("submit", (event) => {
    event.preventDefault();
    const line = `${element("line").value}\n`;
    element("line").value = "";
    print(line);
    app.send("line", line);
  });
}

async function connectTerminal(folder, files) {
  const load = (name) => import(URL.createObjectURL(files[folder + name]));
  const xterm = { ...(await load("xterm.mjs")), ...(await load("addon-fit.mjs")) };
  const style = document.createElement("style");
  style.textContent = await files[folder + "xterm.css"].text();
  document.head.append(style);

  const terminal = openTerminal(xterm, element("terminal"), wantsPlain);
  const sendSize = () => app.send("size", terminal.cols, terminal.rows);
  terminal.onData((text) => app.send("input", text));
  terminal.onResize(sendSize);
  app.listen("measure", sendSize);
  app.listen("write", (text) => terminal.write(text));
  app.listen("opened", () => {
    document.body.classList.add("app");
    terminal.focus();
  });
}

async function start() {
  document.body.classList.toggle("plain", plain);
  document.body.classList.toggle("no-plain", !hasPlain);
  element(wantsPlain ? "to-plain" : "to-app").hidden = true;
  element("home").href = `?${location.hash}`;
  element("status").className = "";
  element("reload").addEventListener("click", () => location.reload());
  addEventListener("hashchange", () => location.reload());

  showProgress("Downloading. Only the first visit has to wait for this.", 0);
  const query = queryWithName(); // the download goes on while a name is being typed
  let site, files;
  try {
    ({ site, files } = await downloadSite());
  } catch (error) {
    showEnd(`The download failed (${error.message}). Check your connection.`);
    return;
  }
  startWorker();
  connectKeeping(app);
  if (plain) connectPlainMode();
  else await connectTerminal(site.xterm, files);
  app.send("start", { site, files, plain, query: await query });
}

start().catch((error) => showCrash(String(error)));
