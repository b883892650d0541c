// Hands text to the user, on the clipboard or as a file.

import { make } from "./dom.js";

/** @type {Record<string, string>} */
const endings = {
  plot: "svg",
  latex: "tex",
  json: "json",
  markdown: "md",
  sympy: "py",
  maxima: "mac",
  mathematica: "wl",
  maple: "mpl",
  python: "py",
  matlab: "m",
  julia: "jl",
  c: "c",
  csp: "csp",
  xpp: "ode",
  sbml: "xml",
};

/** Long enough for any browser to have begun the download. */
const keepMilliseconds = 60_000;

/**
 * Some browsers allow this only during the click, so it takes a text that may still be on its way.
 * @param {Promise<string> | string} text
 */
export async function copy(text) {
  if (!isSecureContext) {
    throw new Error("a browser copies only from a page on https or localhost. Use Save instead.");
  }

  const blob = Promise.resolve(text).then((whole) => new Blob([whole], { type: "text/plain" }));
  await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
}

/**
 * @param {string} text
 * @param {string} stem
 * @param {string} view
 */
export function save(text, stem, view) {
  const link = make("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = `${stem}.${endings[view] ?? "txt"}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), keepMilliseconds);
}
