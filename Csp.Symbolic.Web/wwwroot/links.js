// A job as the fragment of a link, which a browser never sends to the server. Links are kept in papers and mail, so
// these keys must keep their meaning.

/** @import { Job } from "../types.js" */

/** @param {Job} job */
export function toFragment(job) {
  const fields = Object.entries(job.fields).map(([option, value]) => [option.slice("--".length), value]);
  const pairs = [["result", job.command], ...fields, ["options", job.options], ["file", job.fileName]];
  const given = pairs.filter(([, value]) => value !== "");
  return `#${new URLSearchParams([...given, ["model", job.model]])}`;
}

/**
 * @param {string} fragment
 * @returns {Job | undefined}
 */
export function fromFragment(fragment) {
  const keys = new URLSearchParams(fragment.slice("#".length));
  const model = keys.get("model");
  if (model === null) {
    return undefined;
  }

  return {
    model,
    fileName: keys.get("file") ?? "",
    command: keys.get("result") ?? "",
    options: keys.get("options") ?? "",
    // The form takes only those that it has a field for.
    fields: Object.fromEntries([...keys].map(([key, value]) => [`--${key}`, value])),
  };
}
