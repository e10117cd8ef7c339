// Says how `grade` will read a typed number. It knows only forms that have one reading there:
// a decimal, a fraction of whole numbers, a chance in percent, and an angle in degrees.
"use strict";

const DECIMAL = /^(-?(?:\d{1,9}|\d{0,9}[.]\d{1,20}|\d{1,9},\d{1,20})) ?([%°]?)$/;
const FRACTION = /^(-?\d{1,9}) ?\/ ?([1-9]\d{0,8})$/;
const PERHAPS_THOUSANDS = /^-?[1-9]\d{0,2}([.,])\d{3}(?!\d)/;
const UNITS = { chance: "%", angle: "°" };
const CERTAIN = 1.001; // as in formulas/typed.py
const LEFT_TO_MARKING =
  "This page cannot work that out. Marking reads formulas, and your teacher is shown any answer " +
  "that it cannot read. To be sure, type a plain decimal.";

// The kind is "chance", "angle", "number", or "large" for a count and the like. NaN if unsure.
function numberIn(typed, kind) {
  const text = typed.replace("−", "-");
  const [, separator] = PERHAPS_THOUSANDS.exec(text) || [];
  if (separator === "," || (separator && kind === "large")) {
    return NaN;
  }
  const [, digits, unit] = DECIMAL.exec(text) || [];
  const [, above, below] = FRACTION.exec(text) || [];
  let value = NaN;
  if (digits && (!unit || unit === UNITS[kind])) {
    value = Number(digits.replace(",", "."));
  } else if (above && kind !== "large") { // for a count, 3/4 can mean 3 out of 4
    value = above / below;
  }
  const canOnlyBePercent = kind === "chance" && value > CERTAIN && value <= 100 * CERTAIN;
  return unit === "%" || canOnlyBePercent ? value / 100 : value;
}

function numberReading(typed, kind) {
  const value = numberIn(typed, kind);
  const shown = (number) => Number(number.toFixed(6));
  if (Number.isNaN(value)) {
    return LEFT_TO_MARKING;
  }
  if (kind !== "chance") {
    return `Read as: ${shown(value)}${UNITS[kind] || ""}`;
  }
  if (value < 0 || value > CERTAIN) {
    return `Read as: ${shown(value)}, outside 0 to 1`;
  }
  return `Read as: ${shown(value)} = ${shown(100 * shown(value))}%`;
}
