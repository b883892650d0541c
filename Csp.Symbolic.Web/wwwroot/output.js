// The result's side of the page: its views, messages and content.

/** @import { CommandEntry, Fault, Reply, Request } from "../types.js" */

import { find, make, makeButton } from "./dom.js";
import * as editor from "./editor.js";
import { imageOf, typeset } from "./typeset.js";

/** A browser takes seconds to lay out some megabytes of text. */
const mostCharactersShown = 200_000;

/** The library lays formulas out for type of this size, on a line that is no narrower than the second. */
const typePoints = 10;
const narrowestPoints = 170;

const section = find("#result", HTMLElement);
const views = find("#views", HTMLFieldSetElement);
const formatList = find("#format", HTMLSelectElement);
const status = find("#status", HTMLElement);
const messages = find("#messages", HTMLElement);
const splits = find("#splits", HTMLElement);
const content = find("#output", HTMLElement);
const commandLine = find("#command-line", HTMLElement);

/** @param {string[]} formats */
export function offer(formats) {
  formatList.append(...formats.filter((name) => name !== "latex").map((name) => new Option(name)));
  formatList.value = "python";
  views.disabled = false;
}

/** The chosen view, as a request names it. */
export function view() {
  const tab = find("#views :checked", HTMLInputElement).value;
  return tab === "code" ? formatList.value : tab;
}

export function chooseFormulas() {
  tabOf("typeset").checked = true;
}

/** @param {() => void} listener */
export function onViewChange(listener) {
  views.addEventListener("change", listener);
  formatList.addEventListener("change", listener);
}

/**
 * Leaves only the views that a command has.
 * @param {CommandEntry} command
 */
export function fitTo(command) {
  tabOf("plot").disabled = !command.hasPlot;
  tabOf("latex").disabled = !command.hasFormats;
  tabOf("code").disabled = !command.hasFormats;
  if (views.querySelector(":checked:disabled")) {
    chooseFormulas();
  }

  formatList.hidden = !tabOf("code").checked;
}

/** The room for formulas, in the library's points. */
export function width() {
  const probe = make("span", [], "katex");
  content.append(probe);
  const pixelsPerPoint = parseFloat(getComputedStyle(probe).fontSize) / typePoints;
  probe.remove();
  return Math.max(narrowestPoints, content.clientWidth / pixelsPerPoint);
}

/** @param {string} text */
export function say(text) {
  status.textContent = text;
}

/** @param {boolean} isBusy */
export function setBusy(isBusy) {
  section.ariaBusy = String(isBusy);
}

/** @param {boolean} isStale Whether what is shown no longer belongs to the form. */
export function setStale(isStale) {
  section.classList.toggle("stale", isStale);
}

/** On a phone the result is below the form. On a laptop the form stays while a long result scrolls by. */
export function bringIntoView() {
  const { top } = section.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) {
    section.scrollIntoView();
  }
}

/**
 * @param {Request} request
 * @param {Reply} reply
 * @param {(options: string) => void} expand Called with a split that the user takes up.
 */
export async function show(request, reply, expand) {
  setStale(false);
  editor.markLine(reply.error?.line);
  messages.replaceChildren(...reply.warnings.map((warning) => make("p", [`Warning: ${warning}`], "warning")));
  if (reply.error) {
    messages.append(errorOf(reply.error));
  }

  splits.replaceChildren();
  for (const options of reply.splits) {
    const label = options === "" ? ["Expand as it is"] : ["Expand with ", make("code", [options])];
    splits.append(makeButton(label, () => expand(options)));
  }

  commandLine.hidden = !reply.commandLine;
  find("#command-line code", HTMLElement).textContent = reply.commandLine ?? "";

  const page = make("div");
  content.replaceChildren(page);
  if (reply.blocks) {
    await typeset(reply.blocks, page);
  } else if (reply.text !== undefined) {
    page.append(...(request.view === "plot" ? [imageOf(reply.text)] : sourceOf(reply.text)));
  }
}

/** @param {string} name */
function tabOf(name) {
  return find(`#views [value=${name}]`, HTMLInputElement);
}

/** @param {Fault} fault */
function errorOf({ message, line, column }) {
  const box = make("div", [], "error");

  // The library indents its excerpt and the caret below it, which must stay in line with each other.
  for (const part of message.split(/\n( {4}.*\n +\^)(?:\n|$)/).filter((text) => text !== "")) {
    box.append(make(part.startsWith("    ") ? "pre" : "p", [part]));
  }

  if (line !== undefined) {
    box.append(makeButton([`Go to line ${line}`], () => editor.goTo(line, column ?? 1)));
  }

  return box;
}

/** @param {string} text */
function sourceOf(text) {
  const listing = make("pre", [text.slice(0, mostCharactersShown)]);
  if (text.length <= mostCharactersShown) {
    return [listing];
  }

  return [make("p", ["Only the start is shown. Copy and Save give all of it."], "hint"), listing];
}
