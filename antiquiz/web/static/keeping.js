// What outlasts the tab: records in the browser's storage, and files that are saved or opened.
// web/keeping.py is the other half.

// All the sites of one host share a storage, so each puts its folder in front of its keys.
const PREFIX = `antiquiz ${new URL(".", location).pathname} `;
const LARGEST_FILE = 2 * 2 ** 20;

const element = (id) => document.getElementById(id);

/** `app` sends to Python, and listens to it. */
export function connectKeeping(app) {
  const restore = (keys) => app.send("stored", JSON.stringify(stored(keys)));
  app.listen("restore", () => {
    restore();
    // Another tab has written. A page that Back brings out of the browser's cache has missed that.
    addEventListener("storage", (event) => event.newValue && restore([event.key]));
    addEventListener("pageshow", () => restore());
    element("files").hidden = false;
  });
  app.listen("store", store);
  app.listen("download", download);
  app.listen("notice", notice);

  element("save").addEventListener("click", () => app.send("save"));
  element("open").addEventListener("click", () => element("chooser").click());
  element("chooser").addEventListener("change", ({ target }) => {
    for (const file of target.files) open(file, app);
    target.value = ""; // so that the same file can be chosen again
  });
  element("dismiss").addEventListener("click", () => notice(""));
  // The keys go on to the app after a click on one of these.
  for (const id of ["files", "dismiss"]) {
    element(id).addEventListener("mousedown", (event) => event.preventDefault());
  }
}

/** The link's query. If it is for homework and has no name, that is asked for and added. */
export async function queryWithName() {
  const link = new URLSearchParams(location.search);
  if (!link.has("homework") || link.get("name")?.trim()) return location.search;

  // For a reload it is kept in the tab's history. In the address it would be sent to the host.
  element("name").value = history.state ?? "";
  element("asking").showModal();
  await new Promise((resolve) => element("asking").addEventListener("close", resolve));
  history.replaceState(element("name").value, "");
  return `${location.search}&name=${encodeURIComponent(element("name").value)}`;
}

function notice(words) {
  element("notice-words").textContent = words;
  element("notice").hidden = !words;
}

/** This site's records, by name: those with these keys, or else all. */
function stored(keys) {
  try {
    const ours = (keys ?? Object.keys(localStorage)).filter((key) => key.startsWith(PREFIX));
    return Object.fromEntries(ours.map((key) => [key.slice(PREFIX.length), localStorage[key]]));
  } catch {
    warnOfLoss();
    return {};
  }
}

function store(name, text) {
  try {
    localStorage.setItem(PREFIX + name, text);
  } catch {
    warnOfLoss();
  }
}

/** It has a line of its own, which stays. */
function warnOfLoss() {
  element("not-stored").textContent =
    "This browser will not store your progress, so it ends with this tab. " +
    "Before you leave, use “Save progress”.";
}

function download(name, base64) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  link.download = name;
  link.click();
}

function open(file, app) {
  if (file.size > LARGEST_FILE) {
    notice(`${file.name} is larger than 2 MB, so it is neither saved progress nor a game.`);
    return;
  }
  const reader = new FileReader();
  reader.onload = () => app.send("open", file.name, reader.result.split(",")[1] ?? "");
  reader.onerror = () => notice(`${file.name} cannot be read.`);
  reader.readAsDataURL(file);
}
