// The fields that choose the result and its options.

/** @import { CommandEntry, Job } from "../types.js" */

import { find, make, makeButton } from "./dom.js";

const commandList = find("#command", HTMLSelectElement);
const about = find("#about-command", HTMLElement);
const options = find("#options", HTMLInputElement);
const optionList = find("#option-list", HTMLElement);

/** Each is named after the option that it stands for. */
const fields = [...find("#form", HTMLFormElement).querySelectorAll("input")].filter((input) =>
  input.name.startsWith("--"),
);

/** @type {CommandEntry[]} */
let commands = [];

/** @param {CommandEntry[]} offered */
export function offer(offered) {
  commands = offered;
  commandList.append(...commands.map(({ name }) => new Option(name)));
}

export function command() {
  return commands[commandList.selectedIndex];
}

/** @returns {Pick<Job, "command" | "options" | "fields">} */
export function read() {
  const filled = fields.filter((field) => optionOf(field) && field.value.trim() !== "");
  return {
    command: commandList.value,
    options: options.value,
    fields: Object.fromEntries(filled.map((field) => [field.name, field.value.trim()])),
  };
}

/** @param {Pick<Job, "command" | "options" | "fields">} job */
export function show(job) {
  const index = commands.findIndex(({ name }) => name === job.command);
  commandList.selectedIndex = Math.max(index, 0);
  options.value = job.options;
  for (const field of fields) {
    field.value = job.fields[field.name] ?? "";
  }

  describeCommand();
}

/** @param {HTMLInputElement} field */
function optionOf(field) {
  return command().options.find(({ name }) => name === field.name);
}

function describeCommand() {
  about.textContent = `${command().description}.`;
  for (const field of fields) {
    const option = optionOf(field);
    field.closest("label")?.toggleAttribute("hidden", !option);
    field.title = option?.description ?? "";
    field.placeholder = /\[default: ([^,\]]*)/.exec(field.title)?.[1] ?? "";
  }

  optionList.replaceChildren();
  for (const { name, value, description } of command().options) {
    if (!fields.some((field) => field.name === name)) {
      const button = makeButton([make("code", [`${name} ${value ?? ""}`.trim()])], () => addOption(name));
      optionList.append(make("dt", [button]), make("dd", [description]));
    }
  }
}

/** @param {string} name */
function addOption(name) {
  options.value = `${options.value.trimEnd()} ${name} `.trimStart();
  options.focus();
  options.dispatchEvent(new Event("input", { bubbles: true }));
}

commandList.addEventListener("input", describeCommand);
