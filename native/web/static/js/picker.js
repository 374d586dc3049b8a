// A list of suggestions for a text field, worked by arrows, Enter, Tab and Escape.

import { ignoreProblem } from "./api.js";
import { make } from "./dom.js";

/**
 * @typedef {object} Suggestion
 * @property {string} label
 * @property {string} [hint]
 * @property {() => void} choose
 */

/**
 * @param {HTMLInputElement | HTMLTextAreaElement} field whose aria-controls names the list
 * @param {() => Promise<Suggestion[]>} suggest
 * @returns {() => Promise<void>} brings the list up to date
 */
export function attachPicker(field, suggest) {
  const list = document.getElementById(field.getAttribute("aria-controls") ?? "");
  /** @type {Suggestion[]} */
  let shown = [];
  let selected = 0;
  let busy = false;

  /** @param {Suggestion[]} suggestions */
  function show(suggestions) {
    shown = suggestions;
    list?.toggleAttribute("hidden", shown.length === 0);
    list?.replaceChildren(...shown.map((suggestion, i) => {
      const item = Object.assign(make("li", ""), { role: "option", id: `${list.id}-${i}` });
      item.append(make("b", "clip", suggestion.label), make("span", "hint clip", suggestion.hint));
      item.addEventListener("mousedown", (event) => event.preventDefault()); // The field keeps the focus.
      item.addEventListener("click", (event) => choose(i, event));
      return item;
    }));
    select(0);
  }

  /** @param {number} index */
  function select(index) {
    selected = index;
    const items = [...(list?.children ?? [])];
    for (const [i, item] of items.entries()) item.ariaSelected = String(i === index);
    items[index]?.scrollIntoView({ block: "nearest" });
    field.setAttribute("aria-activedescendant", items[index]?.id ?? "");
  }

  /** @type {(index: number, event: Event) => void} */
  function choose(index, event) {
    const chosen = shown[index];
    event.preventDefault();
    show([]);
    chosen.choose();
  }

  // One request at a time: text that was typed meanwhile is asked about next.
  async function update() {
    if (busy) return;
    busy = true;
    const asked = field.value;
    const suggestions = await suggest().catch(ignoreProblem).finally(() => (busy = false));
    if (field.value !== asked) await update();
    else show(document.activeElement === field ? (suggestions ?? []) : []);
  }

  field.addEventListener("input", update);
  field.addEventListener("blur", () => show([]));
  /** @type {HTMLElement} */ (field).addEventListener("keydown", (event) => {
    if (shown.length === 0 || event.isComposing) return;
    if (busy && event.key === "Enter") return show([]); // The list is about older text.
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (step) select((selected + step + shown.length) % shown.length);
    else if (event.key === "Escape") show([]);
    else if (["Enter", "Tab"].includes(event.key) && !event.shiftKey) choose(selected, event);
    else return;
    event.preventDefault();
  });
  return update;
}
