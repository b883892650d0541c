// Runs the library. Each call blocks this thread until it is done, so the page stops one by ending the worker.

/** @import { Call, Exports, Notice } from "../types.js" */

/** @param {Notice} notice */
function tell(notice) {
  self.postMessage(notice);
}

/** @returns {Promise<Exports>} */
async function start() {
  const { dotnet } = await import(new URL("_framework/dotnet.js", import.meta.url).href);
  const runtime = await dotnet.create();
  const assembly = await runtime.getAssemblyExports(runtime.getConfig().mainAssemblyName);
  return assembly.Csp.Symbolic.Web.Exports;
}

/**
 * @param {Exports} library
 * @param {Call} call
 * @returns {unknown}
 */
function perform(library, call) {
  switch (call.kind) {
    case "describe":
      return JSON.parse(library.Describe());
    case "decode":
      return library.Decode(call.bytes);
    case "answer":
      return JSON.parse(library.Answer(JSON.stringify(call.request), (step) => tell({ kind: "progress", step })));
  }
}

const started = start();

// With `onmessage` set instead, the runtime would take this worker for one of its own threads, and never start.
self.addEventListener("message", async (event) => {
  try {
    tell({ kind: "done", value: perform(await started, event.data) });
  } catch (error) {
    tell({ kind: "failed", reason: error instanceof Error ? error.message : String(error) });
  }
});
