// Keeps a sheet's answers in the browser, and saves them as the hand-in that `quiz` would write.
"use strict";

const byId = (id) => document.getElementById(id);
const blank = JSON.parse(byId("blank-hand-in").textContent);
const questions = Array.from(document.querySelectorAll(".answer"));
const EMPTY_CELL = "?";

// A question has a line of text, or radio buttons, or a menu for each cell of a table.

function answerTo(question) {
  const cells = Array.from(question.querySelectorAll("select"), (cell) => cell.value);
  if (cells.some(Boolean)) {
    return cells.map((cell) => cell || EMPTY_CELL).join(" ");
  }
  const field = question.querySelector("input[type=text], input:checked");
  return field ? field.value : "";
}

function fillIn(question, answer) {
  const guesses = answer.split(" ");
  question.querySelectorAll("select").forEach((cell, place) => {
    cell.value = guesses[place] || "";
  });
  for (const field of question.querySelectorAll("input")) {
    if (field.type === "radio") {
      field.checked = field.value === answer;
    } else {
      field.value = answer;
    }
  }
}

function isAnswered(question) {
  const cells = Array.from(question.querySelectorAll("select"));
  return answerTo(question).trim() !== "" && cells.every((cell) => cell.value);
}

// What stands under an answer

function readingOf(question) {
  const field = question.querySelector("input[type=text]");
  const option = question.querySelector("input:checked + span");
  const answer = answerTo(question).trim();
  if (!answer) {
    return "";
  }
  if (field) {
    return numberReading(answer, field.dataset.kind);
  }
  if (!isAnswered(question)) {
    return "Fill in every box. Until then, this earns nothing.";
  }
  const cells = Array.from(question.querySelectorAll("option:checked"), (cell) => cell.text);
  return `Read as: ${option ? option.textContent : cells.join(" ")}`;
}

// Storage. All local files may share it, so a key says whose answer it is, and to what.

function storageKey(place) {
  return JSON.stringify(["antiquiz sheet 1", blank.code, blank.name, blank.lessons || "", place]);
}

function withStorage(action) {
  try {
    action(window.localStorage);
  } catch (refusal) {
    byId("no-storage").hidden = false;
  }
}

function store(place) {
  const answer = answerTo(questions[place]);
  withStorage((storage) => {
    if (answer) {
      storage.setItem(storageKey(place), answer);
    } else {
      storage.removeItem(storageKey(place));
    }
  });
}

function restore(place) {
  withStorage((storage) => fillIn(questions[place], storage.getItem(storageKey(place)) || ""));
}

// On a shared computer, Back or the history can lead to the last student's sheet. So answers that
// are already there stay covered, and cannot be saved, until their owner asks for them.

function cover(isCovered) {
  document.body.classList.toggle("covered", isCovered);
  byId("whose").hidden = !isCovered;
}

const hasAnswers = () => questions.some((question) => answerTo(question).trim());

// The hand-in

// A browser renames a second download of one name. With the time in it, we know what it is called.
function newFileName() {
  const now = new Date();
  const local = new Date(now - now.getTimezoneOffset() * 60000);
  const time = local.toISOString().slice(0, 19).replace("T", "-at-").replaceAll(":", ".");
  return `${byId("save").dataset.stem}-${time}.json`;
}

function handIn() {
  const saved = new Date().toISOString().slice(0, 19) + "+00:00";
  const entries = blank.questions.map((entry, place) => {
    return { ...entry, answer: answerTo(questions[place]) };
  });
  const text = JSON.stringify({ ...blank, saved, questions: entries }, null, 1);
  // In ASCII, so that it survives being pasted into an editor with any encoding.
  const escaped = (sign) => "\\u" + sign.charCodeAt(0).toString(16).padStart(4, "0");
  return text.replace(/[^\x00-\x7e]/g, escaped) + "\n";
}

function save() {
  if (!hasAnswers()) {
    byId("status").textContent = "There is no answer to save yet.";
    return;
  }
  // A page cannot tell whether a download worked, so the text is always offered too.
  const text = handIn();
  const fileName = newFileName();
  byId("text").value = text;
  byId("file").textContent = fileName;
  byId("fallback").hidden = false;
  byId("status").textContent = `Look for ${fileName} in your downloads, and hand that file in.`;

  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/json" }));
  link.download = fileName;
  link.click();
}

async function copy() {
  byId("text").select();
  try {
    await navigator.clipboard.writeText(byId("text").value);
    byId("copied").textContent = "Copied.";
  } catch (refusal) {
    byId("copied").textContent = "Select all of the text, and copy it yourself.";
  }
}

function clearAnswers() {
  if (window.confirm("Remove all your answers from this browser? A file that you saved stays.")) {
    questions.forEach((question, place) => {
      fillIn(question, "");
      store(place);
    });
    byId("text").value = "";
    showChange();
  }
}

function showChange() {
  const open = [];
  questions.forEach((question, place) => {
    if (!isAnswered(question)) {
      open.push(place + 1);
    }
    const reading = question.querySelector(".reading");
    if (reading.textContent !== readingOf(question)) { // a screen reader says each change aloud
      reading.textContent = readingOf(question);
    }
    const inPrint = question.querySelector(".in-print");
    if (inPrint) {
      inPrint.textContent = answerTo(question);
    }
  });
  let count = `${questions.length - open.length} of ${questions.length} answered.`;
  if (open.length > 0 && open.length < questions.length) {
    count += ` Still open: ${open.join(", ")}.`;
  }
  byId("count").textContent = count;

  const wasSaved = byId("text").value !== "";
  byId("status").textContent = wasSaved ? "Your answers have changed. Save them again." : "";
  byId("copied").textContent = "";
  byId("fallback").hidden = true;
}

// Start

withStorage((storage) => {
  // Some browsers allow reading and refuse writing. Find out before the first answer.
  storage.setItem(storageKey("trial"), "1");
  storage.removeItem(storageKey("trial"));
});
questions.forEach((question, place) => {
  restore(place);
  question.addEventListener("input", () => {
    store(place);
    showChange();
  });
  // The same sheet may be open in another tab.
  window.addEventListener("storage", (event) => {
    if (event.key === storageKey(place)) {
      restore(place);
      showChange();
    }
  });
});
byId("save").addEventListener("click", save);
byId("copy").addEventListener("click", copy);
byId("clear").addEventListener("click", clearAnswers);
byId("mine").addEventListener("click", () => cover(false));
// Back can bring a page out of the browser's memory just as it was left.
window.addEventListener("pagehide", () => cover(hasAnswers()));
byId("buttons").hidden = false;
cover(hasAnswers());
showChange();
