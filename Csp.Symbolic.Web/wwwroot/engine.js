// The page's side of the worker.

/** @import { Call, Catalog, Notice, Reply, Request } from "../types.js" */

/** The reason that a call is rejected with when Stop, or a later call, ends it. */
export class Stopped extends Error {}

/**
 * @typedef {object} Pending
 * @property {(value: unknown) => void} resolve
 * @property {(reason: Error) => void} reject
 * @property {(step: string) => void} [progress]
 */

// A worker that is loaded from a file obeys only that file's headers, which a static host may not let us set.
// One that starts from a blob inherits the page's Content-Security-Policy.
const script = new URL("worker.js", import.meta.url).href;
const loader = URL.createObjectURL(new Blob([`import ${JSON.stringify(script)};`], { type: "text/javascript" }));

/**
 * The runtime prepares each method when it is first called, which takes longer than most results do.
 * @type {Call}
 */
const warmUp = {
  kind: "answer",
  request: {
    model: "assume a > 0\ny' = eps*(a*z - y)\nz' = y - (y + a)*z",
    fileName: "",
    command: "manifold",
    options: "",
    fields: {},
    view: "typeset",
    width: 345,
  },
};

/** Makes one call at a time. */
export class Engine {
  /** @type {Worker | undefined} */
  #worker;

  /** @type {Pending | undefined} */
  #pending;

  #isWarming = false;

  describe() {
    return /** @type {Promise<Catalog>} */ (this.#call({ kind: "describe" }));
  }

  /** @param {Uint8Array} bytes */
  decode(bytes) {
    return /** @type {Promise<string>} */ (this.#call({ kind: "decode", bytes }));
  }

  /**
   * @param {Request} request
   * @param {(step: string) => void} progress
   */
  answer(request, progress) {
    return /** @type {Promise<Reply>} */ (this.#call({ kind: "answer", request }, progress));
  }

  /** Ends the call in hand, if there is one, and gets a new worker ready for the next. */
  stop() {
    if (this.#pending) {
      this.#abandon(new Stopped());
      this.#worker = this.#start();
      this.#isWarming = true;
      this.#worker.postMessage(warmUp);
    }
  }

  /**
   * @param {Call} call
   * @param {(step: string) => void} [progress]
   * @returns {Promise<unknown>}
   */
  #call(call, progress) {
    if (this.#pending) {
      this.#abandon(new Stopped());
    }

    this.#worker ??= this.#start();
    this.#worker.postMessage(call);
    return new Promise((resolve, reject) => {
      this.#pending = { resolve, reject, progress };
    });
  }

  #start() {
    const worker = new Worker(loader, { type: "module" });
    worker.addEventListener("message", (event) => {
      if (worker === this.#worker) {
        this.#receive(event.data);
      }
    });
    worker.addEventListener("error", (event) => {
      if (worker === this.#worker) {
        this.#abandon(new Error(event.message || "the worker could not be loaded"));
      }
    });
    return worker;
  }

  /** @param {Notice} notice */
  #receive(notice) {
    if (notice.kind === "failed") {
      // The runtime may have died, as it does when its stack overflows.
      this.#abandon(new Error(notice.reason));
    } else if (this.#isWarming) {
      this.#isWarming = notice.kind !== "done";
    } else if (notice.kind === "progress") {
      this.#pending?.progress?.(notice.step);
    } else {
      this.#pending?.resolve(notice.value);
      this.#pending = undefined;
    }
  }

  /** @param {Error} reason */
  #abandon(reason) {
    this.#worker?.terminate();
    this.#worker = undefined;
    this.#isWarming = false;
    this.#pending?.reject(reason);
    this.#pending = undefined;
  }
}
