// Finding, making and updating elements. All markup comes from the server; scripts only ever set text.

import { localiseTimes } from "./time.js";

/** The markup that each replaceable element arrived as. @type {WeakMap<Element, string>} */
const sources = new WeakMap();

/**
 * Returns an element that the page is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} [root]
 * @returns {T}
 */
export function one(selector, type, root = document) {
  const found = root.querySelector(selector);
  if (!(found instanceof type)) throw new Error(`The page has no ${selector}.`);
  return found;
}

/** @type {(selector: string, root?: ParentNode) => HTMLElement[]} */
export const all = (selector, root = document) => [...root.querySelectorAll(selector)].filter(isHTML);

/** @type {(node: unknown) => node is HTMLElement} */
const isHTML = (node) => node instanceof HTMLElement;

/** @type {(tag: string, className: string, text?: string) => HTMLElement} */
export const make = (tag, className, text = "") =>
  Object.assign(document.createElement(tag), { className, textContent: text });

/**
 * Handles an event on every element that matches, now or later.
 * @template {keyof DocumentEventMap} K
 * @param {K} type
 * @param {string} selector
 * @param {(element: HTMLElement, event: DocumentEventMap[K]) => void} handle
 */
export function on(type, selector, handle) {
  document.addEventListener(type, (event) => {
    const element = event.target instanceof Element && event.target.closest(selector);
    if (isHTML(element)) handle(element, event);
  });
}

/**
 * Adds what the server cannot: local times, and colours, which the security policy keeps out of markup.
 * @param {ParentNode} root
 */
export function prepare(root) {
  for (const element of all("[data-live], .message", root)) sources.set(element, element.outerHTML);
  for (const element of all("[data-color]", root)) element.style.setProperty("--color", element.dataset.color ?? "");
  localiseTimes(root);
}

/** @param {string} markup from this server's templates */
export function parse(markup) {
  const template = document.createElement("template");
  template.innerHTML = markup;
  const content = document.importNode(template.content, true);
  prepare(content);
  return content;
}

const focusable = "a, button, input, select, textarea, summary";

/**
 * Returns the text fields of every form but one that is being sent, by what they are for.
 * @param {HTMLElement} root
 */
function textFields(root) {
  const selector = "form:not([aria-busy]) :is(textarea, input:not([type]))";
  const fields = /** @type {HTMLInputElement[]} */ (all(selector, root));
  return new Map(fields.map((field) => [[field.form?.dataset.api, field.form?.dataset.body, field.name].join(), field]));
}

/**
 * Puts an element in the place of its older version, if they differ. Focus, scrolling, open sections and unsent text
 * carry over.
 * @param {HTMLElement} old
 * @param {HTMLElement} fresh
 */
export function replace(old, fresh) {
  if (sources.has(old) && sources.get(old) === sources.get(fresh)) return;
  const focused = [old, ...all(focusable, old)].findIndex((element) => element === document.activeElement);
  const opened = new Set(all("details[id][open]", old).map((section) => section.id));
  const { scrollTop } = old;
  for (const section of all("details[id]", fresh)) section.toggleAttribute("open", opened.has(section.id));
  const freshFields = textFields(fresh);
  for (const [purpose, { value, defaultValue }] of textFields(old)) {
    const field = freshFields.get(purpose);
    if (field && value !== defaultValue) field.value = value;
  }
  old.replaceWith(fresh);
  fresh.scrollTop = scrollTop;
  [fresh, ...all(focusable, fresh)][focused]?.focus({ preventScroll: true });
}

let toastTimer = 0;

/** @param {string} text */
export function toast(text) {
  const note = one("#toast", HTMLElement);
  note.textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => note.replaceChildren(), 2500);
}

/** @type {(event: KeyboardEvent) => boolean} */
export const isPlainEnter = (event) => event.key === "Enter" && !event.shiftKey && !event.isComposing;
