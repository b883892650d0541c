// What survives a reload of this tab. The browser forgets it when the tab is closed.

/** @import { Job } from "../types.js" */

/** @typedef {{ job: Job, ownModel: Pick<Job, "model" | "fileName"> }} Kept */

/** @type {<Key extends keyof Kept>(key: Key, value: Kept[Key]) => void} */
export const keep = (key, value) => {
  try {
    // If the new value does not fit, an older one must not come back in its place.
    sessionStorage.removeItem(`csp-${key}`);
    sessionStorage.setItem(`csp-${key}`, JSON.stringify(value));
  } catch {
    // The storage is full or switched off, and the page works without it.
  }
};

/** @type {<Key extends keyof Kept>(key: Key) => Kept[Key] | null} */
export const recall = (key) => {
  try {
    return JSON.parse(sessionStorage.getItem(`csp-${key}`) ?? "null");
  } catch {
    return null;
  }
};
