// Finds and makes elements. A string only ever becomes a text node.

/**
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @returns {T}
 */
export function find(selector, type) {
  const found = document.querySelector(selector);
  if (!(found instanceof type)) {
    throw new TypeError(`The page has no ${type.name} at ${selector}.`);
  }

  return found;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {(Node | string)[]} [children]
 * @param {string} [className]
 */
export function make(tag, children = [], className) {
  const element = document.createElement(tag);
  element.append(...children);
  if (className) {
    element.className = className;
  }

  return element;
}

/**
 * @param {(Node | string)[]} label
 * @param {() => void} action
 */
export function makeButton(label, action) {
  const button = make("button", label);
  button.type = "button";
  button.addEventListener("click", action);
  return button;
}
