// The model's text, with its file name, line numbers and the mark on a line at fault.

import { find } from "./dom.js";

/** A browser takes seconds to lay out a text area of some megabytes. */
const mostEditable = 200_000;

const area = find("#model", HTMLTextAreaElement);
const numbers = find("#line-numbers", HTMLElement);
const mark = find("#line-mark", HTMLElement);
const nameLabel = find("#file-name", HTMLElement);
const tooLong = find("#too-long", HTMLElement);

let fileName = "";
let markedLine = 0;

/**
 * The whole text, if the area shows only its start.
 * @type {string | undefined}
 */
let longText;

export function read() {
  return { model: longText ?? area.value, fileName };
}

/**
 * @param {string} text
 * @param {string} name
 */
export function show(text, name) {
  const isLong = text.length > mostEditable;
  longText = isLong ? text : undefined;
  area.value = text.slice(0, mostEditable);
  area.readOnly = isLong;
  area.scrollTo(0, 0);
  tooLong.hidden = !isLong;
  rename(name);
  refresh();
}

/** @param {number} [line] Counted from 1. Without it, no line is marked. */
export function markLine(line = 0) {
  markedLine = line;
  mark.hidden = line === 0;
  area.ariaInvalid = String(line !== 0);
  if (line !== 0) {
    area.scrollTop = line * lineHeight() - area.clientHeight / 2;
  }

  followScroll();
}

/**
 * Puts the caret at a place.
 * @param {number} line
 * @param {number} column
 */
export function goTo(line, column) {
  let start = 0;
  for (const text of area.value.split("\n").slice(0, line - 1)) {
    start += text.length + 1;
  }

  area.setSelectionRange(start + column - 1, start + column);
  area.focus();
  markLine(line);
}

/** @param {() => void} listener */
export function onEdit(listener) {
  area.addEventListener("input", listener);
}

/** @param {string} name */
function rename(name) {
  fileName = name;
  nameLabel.textContent = name;
}

function refresh() {
  const lines = area.value.split("\n");
  numbers.textContent = lines.map((_, index) => index + 1).join("\n");
  markLine();
}

function lineHeight() {
  return parseFloat(getComputedStyle(area).lineHeight);
}

function followScroll() {
  numbers.style.translate = `0 ${-area.scrollTop}px`;
  mark.style.translate = `0 ${(markedLine - 1) * lineHeight() - area.scrollTop}px`;
}

// A name's ending says how the text is read, so it must not pass to another text that is pasted over this one.
area.addEventListener("beforeinput", () => {
  if (area.selectionStart === 0 && area.selectionEnd === area.value.length) {
    rename("");
  }
});
area.addEventListener("input", refresh);
area.addEventListener("scroll", followScroll);
