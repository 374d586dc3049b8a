// Sends every form and button that has data-api, and shows its errors in place. docs/web-app.md lists the attributes.

import { call, Problem } from "./api.js";
import { openTemplate } from "./dialogs.js";
import { all, isPlainEnter, make, on, one, toast } from "./dom.js";
import { bodyOf, fieldsOf, nameOf, readFields } from "./fields.js";
import { refreshPage } from "./regions.js";

/** @import { Values } from "./fields.js" */

/** Those who want to see every reply. @type {((reply: Values) => Promise<void>)[]} */
export const replyHandlers = [];

const placeholder = /\{([\w.]+)\}/g;

/** @type {(values: Values, path: string) => any} */
const valueAt = (values, path) => path.split(".").reduce((value, key) => value?.[key], values);

/** @type {(pattern: string, values: Values, encode?: (text: string) => string) => string} */
const fill = (pattern, values, encode = encodeURIComponent) =>
  pattern.replace(placeholder, (_, path) => encode(valueAt(values, path) ?? ""));

/**
 * Does some work for an element, and shows beside it why that failed.
 * @param {HTMLElement} source
 * @param {() => Promise<void>} work
 */
export async function attempt(source, work) {
  const home = source.closest("form, .message, li, .row, dialog, .card") ?? source.parentElement ?? document.body;
  for (const note of all(".error", home)) note.remove();
  for (const field of all("[aria-invalid]", home)) field.removeAttribute("aria-invalid");
  try {
    await work();
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    showProblem(home, error);
  }
}

/**
 * Finds the field that an error is about. A command's options go by their place among those that were given.
 * @param {HTMLFormElement} form
 * @param {string[]} path
 */
function fieldAt(form, path) {
  const fields = fieldsOf(form);
  if (path[0] === "options") return fields.filter((field) => field.value !== "")[Number(path.at(-2))];
  const spelling = (/** @type {string} */ name) => name.replaceAll("_", "").toLowerCase();
  return fields.find((field) => path.map(spelling).includes(spelling(nameOf(field))));
}

/**
 * @param {Element} home
 * @param {Problem} problem
 */
function showProblem(home, problem) {
  const note = (/** @type {string} */ text) => Object.assign(make("p", "error", text), { role: "alert" });
  if (problem.details.length === 0) home.append(note(problem.message));
  for (const { path, message } of problem.details) {
    const field = home instanceof HTMLFormElement ? fieldAt(home, path) : undefined;
    const label = field?.closest("label:not(.check), fieldset");
    field?.setAttribute("aria-invalid", "true");
    if (label) label.append(note(message));
    else home.append(note(field ? message : `${path.findLast((step) => !/^\d+$/.test(step))}: ${message}`));
  }
  all("[aria-invalid]", home)[0]?.focus();
}

/** @param {HTMLElement} source */
async function submit(source) {
  const { api = "", confirm: question } = source.dataset;
  if (source.ariaBusy || (question && !confirm(question))) return;
  source.ariaBusy = "true";
  await attempt(source, async () => {
    const values = await readFields(source);
    const reply = await call(fill(api, values), api.startsWith("DELETE") ? undefined : bodyOf(source, values));
    await finish(source, { ...values, ...reply });
  }).finally(() => (source.ariaBusy = null));
}

/**
 * @param {HTMLElement} source
 * @param {Values} values the fields and the reply
 */
async function finish(source, values) {
  const { go, show, done } = source.dataset;
  if (go) return location.assign(fill(go, values));
  source.closest("dialog")?.close();
  if (show) reveal(source, one(`#${show}`, HTMLElement), values);
  if (done) toast(done);
  for (const handle of replyHandlers) await handle(values);
  await refreshPage();
}

/**
 * Shows a dialog, or a section in place of the form, if the reply has all that it names.
 * @param {HTMLElement} source
 * @param {HTMLElement} target
 * @param {Values} values
 */
function reveal(source, target, values) {
  const isDialog = target instanceof HTMLTemplateElement;
  const names = [...target.innerHTML.matchAll(placeholder)].map(([, name]) => name);
  if (names.some((name) => !valueAt(values, name))) return;
  const shown = isDialog ? openTemplate(target) : target;
  for (const slot of all("[data-fill]", shown)) slot.textContent = fill(slot.dataset.fill ?? "", values, String);
  if (isDialog) return;
  source.hidden = true;
  target.hidden = false;
  target.focus();
}

export function startForms() {
  on("submit", "form[data-api]", (form, event) => {
    event.preventDefault();
    void submit(form);
  });
  on("click", "button[data-api]", (button) => void submit(button));
  on("keydown", "textarea[data-enter]", (field, event) => {
    if (!isPlainEnter(event)) return;
    event.preventDefault();
    field.closest("form")?.requestSubmit();
  });
}
