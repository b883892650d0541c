// Shows the blocks of a document, with KaTeX for their mathematics.

/** @import { Block, Span } from "../types.js" */

import { make, makeButton } from "./dom.js";

/** The page handles input and draws between two slices. */
const sliceMilliseconds = 25;

/** Each character of LaTeX becomes a few elements, and a browser crawls once it holds too many. */
const mostCharactersAtOnce = 60_000;

/** A table is typeset in one piece, so a long one is divided. */
const mostRows = 40;

/**
 * A model's `latex` lines reach KaTeX. Without trust they cannot link, load or style anything. The limit on macros
 * is raised because each \quad counts as one. Set flush left, the parts of a divided run stay in line.
 */
const katexOptions = { trust: false, strict: false, maxExpand: 20_000, fleqn: true };

/** @type {("h2" | "h3" | "h4")[]} */
const headingTags = ["h2", "h3", "h4"];

/**
 * Adds blocks to an element a few at a time, for as long as that element is on the page.
 * @param {Block[]} blocks
 * @param {HTMLElement} parent
 */
export async function typeset(blocks, parent) {
  const parts = blocks.flatMap(divide);
  let characters = 0;
  let sliceStart = performance.now();
  for (const [index, block] of parts.entries()) {
    if (characters > mostCharactersAtOnce) {
      const more = makeButton(["Show more"], () => {
        more.remove();
        typeset(parts.slice(index), parent);
      });
      parent.append(more);
      return;
    }

    if (performance.now() - sliceStart > sliceMilliseconds) {
      await new Promise((resume) => setTimeout(resume));
      sliceStart = performance.now();
    }

    if (!parent.isConnected) {
      return;
    }

    parent.append(elementOf(block));
    characters += block.kind === "figure" ? 0 : JSON.stringify(block).length;

    // Laying it out now counts that time against this slice.
    parent.getBoundingClientRect();
  }
}

/**
 * As an image, an SVG can run no script and load nothing.
 * @param {string} svg
 */
export function imageOf(svg) {
  const image = make("img");
  image.alt = "A plot of the result";
  image.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
  return image;
}

/**
 * @param {Block} block
 * @returns {Block[]}
 */
function divide(block) {
  if (block.kind !== "table" || block.rows.length <= mostRows) {
    return [block];
  }

  const parts = [];
  for (let first = 0; first < block.rows.length; first += mostRows) {
    const caption = first === 0 ? block.caption : [];
    parts.push({ ...block, caption, rows: block.rows.slice(first, first + mostRows) });
  }

  return parts;
}

/**
 * @param {Block} block
 * @returns {HTMLElement}
 */
function elementOf(block) {
  switch (block.kind) {
    case "heading":
      return make(headingTags[block.level] ?? "h5", inline(block.text));
    case "paragraph":
      return make("p", inline(block.text));
    case "listing":
      return make("pre", [block.text]);
    case "table":
      return tableOf(block);
    case "figure":
      return make("figure", [imageOf(block.svg), make("figcaption", inline(block.caption))]);
    case "math":
      return make("div", [mathOf(block.tex, true)], "scrolls");
  }
}

/** @param {Block & { kind: "table" }} table */
function tableOf({ caption, header, rows }) {
  const head = make("thead", [rowOf("th", header)]);
  const body = make("tbody");
  body.append(...rows.map((row) => rowOf("td", row)));
  const table = make("table", [head, body]);
  return make("div", [make("p", inline(caption)), make("div", [table], "scrolls")]);
}

/**
 * @param {"th" | "td"} tag
 * @param {Span[][]} row
 */
function rowOf(tag, row) {
  const cells = row.map((cell) => make(tag, inline(cell)));
  return make("tr", cells);
}

/** @param {Span[]} spans */
function inline(spans) {
  return spans.map(({ words, tex, typed }) => {
    if (tex !== undefined) {
      return mathOf(tex, false);
    }

    return typed === undefined ? (words ?? "") : make("code", [typed]);
  });
}

/**
 * @param {string} tex
 * @param {boolean} displayMode
 */
function mathOf(tex, displayMode) {
  const element = make("span");
  try {
    katex.render(tex, element, { ...katexOptions, displayMode });
    return element;
  } catch (error) {
    const source = make("code", [tex], "untypeset");
    source.title = String(error);
    return source;
  }
}
