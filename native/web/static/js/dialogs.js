// One dialog at a time, from a template in the page or from the server.

import { request } from "./api.js";
import { all, one, parse } from "./dom.js";

/** @param {DocumentFragment} content */
function open(content) {
  const dialog = one("dialog", HTMLDialogElement, content);
  for (const other of document.querySelectorAll("dialog")) other.close();
  document.body.append(dialog);
  dialog.addEventListener("close", () => dialog.remove());
  dialog.showModal();
  const first = all("input, select, textarea, button:not([data-close])", dialog)[0];
  first?.focus();
  if (first instanceof HTMLTextAreaElement) first.selectionStart = first.value.length;
  return dialog;
}

/** @type {(template: HTMLTemplateElement) => HTMLDialogElement} */
export const openTemplate = (template) => open(document.importNode(template.content, true));

/** @type {(route: string, body?: unknown) => Promise<HTMLDialogElement>} */
export const openDialog = async (route, body) => open(parse(await request(route, body)));
