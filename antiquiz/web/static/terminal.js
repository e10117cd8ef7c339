// The terminal that shows the app: its size, and the keys and touches that go to the app.

const LEAST = { cols: 80, rows: 24 };
const FONT = 'Menlo, Consolas, "DejaVu Sans Mono", "Noto Sans Mono", monospace';
const LARGEST_FONT = 17;
const SMALLEST_FONT = 4;
// What a terminal sends for the keys on the bar, and its numbers for what a mouse does.
const KEYS = {
  Escape: "\x1b",
  Enter: "\r",
  ArrowUp: "\x1b[A",
  ArrowDown: "\x1b[B",
  ArrowRight: "\x1b[C",
  ArrowLeft: "\x1b[D",
};
const MOUSE = { button: 0, drag: 32, wheelUp: 64, wheelDown: 65 };
const ROWS_PER_NOTCH = 2;
// With Ctrl these letters are the browser's, so the app gets them with Alt. driver.py names them so.
const WITH_ALT = /^Key[CNPQRT]$/;
const WITH_CTRL = /^Key[ASZ]$/;

/** `xterm` holds what xterm.js and its fit add-on export. */
export function openTerminal(xterm, box, screenReaderMode) {
  const terminal = new xterm.Terminal({
    fontFamily: FONT,
    scrollback: 0,
    screenReaderMode,
    macOptionClickForcesSelection: true,
    theme: { background: "#14171f" },
  });
  const fitter = new xterm.FitAddon();
  terminal.loadAddon(fitter);
  terminal.open(box);
  fit(terminal, fitter);
  new ResizeObserver(() => fit(terminal, fitter)).observe(box);
  terminal.attachCustomKeyEventHandler((event) => isForTheApp(event, terminal));
  const leaveZooming = (event) => event.ctrlKey && event.stopPropagation();
  box.addEventListener("wheel", leaveZooming, { capture: true, passive: true });
  followTouches(terminal, box);
  connectKeys(terminal);
  return terminal;
}

/** Fill the box, in the largest font that leaves the app enough cells. */
function fit(terminal, fitter) {
  for (let size = LARGEST_FONT; size >= SMALLEST_FONT; size -= 0.5) {
    terminal.options.fontSize = size;
    const room = fitter.proposeDimensions();
    if (room.cols >= LEAST.cols && room.rows >= LEAST.rows) break;
  }
  fitter.fit();
}

/** Reloading, zooming, copying, pasting and the like are left to the browser. */
function isForTheApp(event, terminal) {
  if (event.type !== "keydown") return true;
  if (event.altKey && !event.ctrlKey && WITH_ALT.test(event.code)) {
    const controlCode = event.code.charCodeAt(3) - 64; // Ctrl+A is 1, Ctrl+B is 2, …
    terminal.input(String.fromCharCode(controlCode));
    event.preventDefault();
    return false;
  }
  if (event.altKey || event.metaKey) return false;
  if (event.ctrlKey) return WITH_CTRL.test(`Key${event.key.toUpperCase()}`) && !event.shiftKey;
  if (event.key === "Tab") return !event.shiftKey; // a keyboard's way out, to the page's links
  return !/^F([3-9]|1\d)$/.test(event.key);
}

/** A finger is reported as a mouse: it taps, it drags a dial, and it scrolls as a wheel does. */
function followTouches(terminal, box) {
  let start, scrolledTo;

  function cellOf(event) {
    const screen = box.querySelector(".xterm-screen").getBoundingClientRect();
    const column = ((event.clientX - screen.left) / screen.width) * terminal.cols;
    const row = ((event.clientY - screen.top) / screen.height) * terminal.rows;
    return { column: Math.max(1, Math.ceil(column)), row: Math.max(1, Math.ceil(row)) };
  }
  function report(what, cell, ending = "M") {
    terminal.input(`\x1b[<${what};${cell.column};${cell.row}${ending}`);
  }
  function onFinger(type, handle) {
    box.addEventListener(type, (event) => {
      if (event.pointerType === "touch" && event.isPrimary) handle(cellOf(event));
    });
  }

  onFinger("pointerdown", (cell) => {
    if (document.activeElement !== terminal.textarea) terminal.focus();
    start = cell;
    scrolledTo = undefined;
    report(MOUSE.button, cell);
  });
  onFinger("pointermove", (cell) => {
    report(MOUSE.drag, cell);
    const rows = cell.row - (scrolledTo ?? start.row);
    if (Math.abs(rows) >= ROWS_PER_NOTCH) {
      report(rows > 0 ? MOUSE.wheelUp : MOUSE.wheelDown, start);
      scrolledTo = cell.row;
    }
  });
  // A swipe or a pinch is let go in the corner, or it would click on whatever it began on.
  const corner = { column: terminal.cols, row: 1 };
  onFinger("pointerup", (cell) => report(MOUSE.button, scrolledTo ? corner : cell, "m"));
  onFinger("pointercancel", () => report(MOUSE.button, corner, "m"));
  // Or the browser would follow each tap with a mouse click of its own.
  box.addEventListener("touchend", (event) => event.cancelable && event.preventDefault());
}

/** The bar of keys for a touch screen. The on-screen keyboard comes only when it is asked for. */
function connectKeys(terminal) {
  const field = terminal.textarea;
  if (matchMedia("(any-pointer: coarse)").matches) field.inputMode = "none";

  const keys = document.getElementById("keys");
  keys.addEventListener("mousedown", (event) => event.preventDefault()); // the focus stays put
  for (const button of keys.querySelectorAll("[data-key]")) {
    button.addEventListener("click", () => terminal.input(KEYS[button.dataset.key]));
  }
  document.getElementById("keyboard").addEventListener("click", () => {
    field.inputMode = field.inputMode === "none" ? "text" : "none";
    field.blur();
    field.focus();
  });
}
