// Joins the form, the worker and the output.

/** @import { Catalog, Example, Job, Reply, Request } from "../types.js" */

import * as choices from "./choices.js";
import { find } from "./dom.js";
import * as editor from "./editor.js";
import { Engine, Stopped } from "./engine.js";
import { fromFragment, toFragment } from "./links.js";
import * as output from "./output.js";
import { copy, save } from "./saving.js";
import { keep, recall } from "./storage.js";

const firstExample = "mmh.csp";

/** Chromium opens no address above 2 MB, and other browsers give up sooner. */
const longestLink = 500_000;

const form = find("#form", HTMLFormElement);
const exampleList = find("#example", HTMLSelectElement);
const fileInput = find("#file", HTMLInputElement);
const stopButton = find("#stop", HTMLButtonElement);
const copyButton = find("#copy", HTMLButtonElement);
const saveButton = find("#save", HTMLButtonElement);
const engine = new Engine();

/** What the user last typed or opened, which looking at an example must not lose. */
let ownModel = recall("ownModel") ?? { model: "", fileName: "" };

/** @typedef {{ request: Request, reply: Reply }} Shown */

/** @type {Shown | undefined} */
let shown;

/** Counts the tasks, so that one which was overtaken leaves the page to its successor. */
let tasks = 0;

/** @returns {Job} */
function readJob() {
  return { ...editor.read(), ...choices.read() };
}

/**
 * Does something that needs the worker, with Stop enabled meanwhile.
 * @param {() => Promise<string>} work Gives the status to end on.
 */
async function perform(work) {
  tasks += 1;
  const task = tasks;
  output.say("Working…");
  output.setBusy(true);
  stopButton.disabled = false;
  const status = await work().catch(describeFailure);
  if (task === tasks) {
    output.say(status);
    output.setBusy(false);
    if (document.activeElement === stopButton) {
      find("#compute", HTMLButtonElement).focus();
    }

    stopButton.disabled = true;
  }
}

/** @param {Error} error */
function describeFailure(error) {
  return error instanceof Stopped ? "Stopped." : `That failed: ${error.message}`;
}

/**
 * @param {Request} request
 * @returns {Promise<Reply>}
 */
async function ask(request) {
  try {
    return await engine.answer(request, (step) => output.say(`Working: ${step}…`));
  } catch (error) {
    if (error instanceof Stopped || !(error instanceof Error)) {
      throw error;
    }

    const message =
      `The browser could not finish this: ${error.message}\n` +
      "It gives a program far less memory and stack than the csp command has.";
    return { error: { message }, warnings: [], splits: [] };
  }
}

function compute() {
  output.fitTo(choices.command());
  const job = readJob();
  const request = { ...job, view: output.view(), width: output.width() };
  remember();
  output.setStale(true);
  setShown(undefined);
  return perform(async () => {
    const start = performance.now();
    const reply = await ask(request);
    setShown(reply.error ? undefined : { request, reply });
    await output.show(request, reply, expand);
    if (JSON.stringify(job) !== JSON.stringify(readJob())) {
      output.setStale(true);
      return "The form has changed since this was computed.";
    }

    return reply.error ? "There is no result." : `Done in ${((performance.now() - start) / 1000).toFixed(1)} s.`;
  });
}

/** @param {Shown | undefined} result */
function setShown(result) {
  shown = result;
  copyButton.disabled = !shown;
  saveButton.disabled = !shown;
  const isLatex = ["typeset", "latex"].includes(output.view()) && choices.command().hasFormats;
  copyButton.textContent = isLatex ? "Copy LaTeX" : "Copy";
}

/** @param {string} options */
function expand(options) {
  choices.show({ ...choices.read(), command: "manifold", options });
  compute();
}

/**
 * The text of what is shown. Typeset formulas stand for their LaTeX.
 * @param {Shown} result
 */
async function textOf({ request, reply }) {
  if (reply.text !== undefined) {
    return reply.text;
  }

  const source = await ask({ ...request, view: "latex" });
  if (source.text === undefined) {
    throw new Error(source.error?.message);
  }

  return source.text;
}

/** @param {Shown} result */
async function copyResult(result) {
  await copy(textOf(result));
  return "Copied.";
}

/** @param {Shown} result */
async function saveResult(result) {
  const { command, view } = result.request;
  const sourceFormat = command === "import" ? "csp" : "latex";
  save(await textOf(result), command, view === "typeset" ? sourceFormat : view);
  return "Saved.";
}

async function share() {
  const link = new URL(toFragment(readJob()), location.href).href;
  if (link.length > longestLink) {
    output.say("This model is too long for a link. Send its file instead.");
    return;
  }

  try {
    await copy(link);
    output.say("The link is copied. It holds the model itself.");
  } catch {
    history.replaceState(null, "", link);
    output.say("The browser would not copy the link. It is in the address bar.");
  }
}

/** Keeps the job for a reload of this tab. A link in the address would come before it, and is out of date. */
function remember() {
  keep("job", readJob());
  if (location.hash !== "") {
    history.replaceState(null, "", location.pathname + location.search);
  }
}

function adoptModel() {
  ownModel = editor.read();
  keep("ownModel", ownModel);
}

/**
 * @param {Job} job
 * @param {Example[]} examples
 */
function load(job, examples) {
  editor.show(job.model, job.fileName);
  choices.show(job);
  exampleList.value = examples.find(({ text }) => text === job.model)?.fileName ?? "";
  if (exampleList.value === "") {
    adoptModel();
  }

  output.chooseFormulas();
  if (job.model === "") {
    noteChange();
  } else {
    compute();
  }
}

/**
 * The options of one model mean nothing to the next.
 * @param {string} model
 * @param {string} fileName
 * @returns {Job}
 */
function freshJob(model, fileName) {
  return { ...choices.read(), model, fileName, options: "" };
}

/**
 * @param {File} file
 * @param {Catalog} catalog
 */
async function open(file, catalog) {
  if (file.size > catalog.mostFileBytes) {
    return `${file.name} was not opened: it is larger than ${catalog.mostFileBytes / 2 ** 20} MB.`;
  }

  const text = await engine.decode(new Uint8Array(await file.arrayBuffer()));
  load(freshJob(text, file.name), catalog.examples);
  return `${file.name} is empty.`;
}

function noteChange() {
  remember();
  output.setStale(true);
  if (stopButton.disabled) {
    output.say("Press Compute, or Ctrl+Enter.");
  }
}

/** @param {Catalog} catalog */
function listenToModel(catalog) {
  editor.onEdit(() => {
    adoptModel();
    exampleList.value = "";
  });
  exampleList.addEventListener("change", () => {
    const example = catalog.examples.find(({ fileName }) => fileName === exampleList.value);
    const job = example ? freshJob(example.text, example.fileName) : freshJob(ownModel.model, ownModel.fileName);
    load(job, catalog.examples);
  });
  find("#open", HTMLButtonElement).addEventListener("click", () => fileInput.click());
  fileInput.addEventListener("change", () => {
    const file = fileInput.files?.[0];

    // Otherwise the same file could not be opened again after it is changed.
    fileInput.value = "";
    if (file) {
      perform(() => open(file, catalog));
    }
  });
  addEventListener("hashchange", () => {
    const job = fromFragment(location.hash);
    if (job) {
      load(job, catalog.examples);
    }
  });
}

function listenToActions() {
  form.addEventListener("input", noteChange);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    compute();
    output.bringIntoView();
  });
  addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      event.preventDefault();
      form.requestSubmit();
    } else if (event.key === "Escape") {
      engine.stop();
    }
  });
  output.onViewChange(compute);
  stopButton.addEventListener("click", () => engine.stop());
  find("#share", HTMLButtonElement).addEventListener("click", share);
  copyButton.addEventListener("click", () => withShown(copyResult));
  saveButton.addEventListener("click", () => withShown(saveResult));
}

/** @param {(result: Shown) => Promise<string>} action */
function withShown(action) {
  const result = shown;
  if (result) {
    perform(() => action(result));
  }
}

async function start() {
  const catalog = await engine.describe();
  exampleList.append(...catalog.examples.map(({ title, fileName }) => new Option(title, fileName)));
  choices.offer(catalog.commands);
  output.offer(catalog.formats);
  listenToModel(catalog);
  listenToActions();
  find("#controls", HTMLFieldSetElement).disabled = false;

  // Computing at once also warms the worker for the user's own first job.
  const example = catalog.examples.find(({ fileName }) => fileName === firstExample) ?? catalog.examples[0];
  load(fromFragment(location.hash) ?? recall("job") ?? freshJob(example.text, example.fileName), catalog.examples);
}

start().catch((error) => {
  output.say(`The page could not start: ${error.message}. It needs a web server and a recent browser.`);
  output.setBusy(false);
});
