// Keeps a sheet's answers in the browser, and saves them as the hand-in that `quiz` would write.
"use strict";

const byId = (id) => document.getElementById(id);
const blank = JSON.parse(byId("blank-hand-in").textContent);
const fileName = byId("save").dataset.file;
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

// The hand-in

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
  if (!questions.some((question) => answerTo(question).trim())) {
    byId("status").textContent = "There is no answer to save yet.";
    return;
  }
  // A page cannot tell whether a download worked, so the text is always offered too.
  const text = handIn();
  byId("text").value = text;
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
    showChange();
    byId("status").textContent = "";
  }
}

function showChange() {
  const open = [];
  questions.forEach((question, place) => {
    if (!isAnswered(question)) {
      open.push(place + 1);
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
byId("buttons").hidden = false;
showChange();
