// Slash commands, autocomplete and modals.

import { call } from "./api.js";
import { openDialog } from "./dialogs.js";
import { all, one } from "./dom.js";
import { fieldsOf, nameOf, nestOptions, optionsOf } from "./fields.js";
import { replyHandlers } from "./forms.js";
import { attachPicker } from "./picker.js";

/** @import { Room } from "./room.js" */
/** @typedef {{type: number, name: string, description: string, options?: Option[]}} Option */

/**
 * Something that can be run: a command, or one of its subcommands.
 * @typedef {object} Runnable
 * @property {string} id the command's
 * @property {string} label such as "/role add"
 * @property {string} description
 * @property {boolean} asks whether it has options
 */

const slashCommand = 1;
/** Option types up to this one hold further options. */
const lastNestingType = 2;
/** How long the list of commands is kept, in milliseconds. Bots register theirs without an event. */
const keepFor = 3000;

let cached = { at: 0, list: /** @type {Runnable[]} */ ([]) };

/** @type {(id: string, label: string, option: Option) => Runnable[]} */
function flatten(id, label, { description, options = [] }) {
  const nested = options.filter((option) => option.type <= lastNestingType);
  if (nested.length === 0) return [{ id, label, description, asks: options.length > 0 }];
  return nested.flatMap((option) => flatten(id, `${label} ${option.name}`, option));
}

/** @type {(typed: string, command: Runnable) => boolean} */
export const names = (typed, { label, asks }) => typed === label || (asks && typed.startsWith(`${label} `));

/**
 * Returns the commands that the typed text names or is a part of, the closest first.
 * @param {Room} room
 * @param {string} typed with its slash
 */
export async function findCommands(room, typed) {
  if (Date.now() - cached.at > keepFor) {
    /** @type {(Option & {id: string})[]} */
    const commands = await call(`GET ${room.route}/commands`);
    const list = commands.flatMap((c) => (c.type === slashCommand ? flatten(c.id, `/${c.name}`, c) : []));
    cached = { at: Date.now(), list: list.sort((a, b) => a.label.localeCompare(b.label)) };
  }
  const text = typed.trim().toLowerCase().slice(1);
  const found = cached.list.filter((command) => command.label.includes(text) || names(typed, command));
  return found.sort((a, b) => a.label.indexOf(text) - b.label.indexOf(text));
}

/**
 * Runs a command, or asks for its options first.
 * @param {Room} room
 * @param {Runnable} command
 * @param {string} typed whatever follows the command's name in it goes into the first option
 */
export async function runCommand(room, { id, label, asks }, typed) {
  const path = label.split(" ").slice(1).join(" ");
  if (!asks) {
    const request = { type: "command", commandId: id, options: nestOptions(path, []) };
    return showModal(room, await call(`POST ${room.route}/interactions`, request));
  }
  const dialog = await openDialog(`GET ${room.path}/commands/${id}?path=${encodeURIComponent(path)}`);
  const form = one("form", HTMLFormElement, dialog);
  const first = form.querySelector("input:not([type=file])");
  if (first instanceof HTMLInputElement && typed.startsWith(label)) first.value = typed.slice(label.length).trim();
  for (const field of all("[data-suggest]", form)) {
    if (!(field instanceof HTMLInputElement)) continue;
    field.addEventListener("input", () => delete field.dataset.chosen);
    const update = attachPicker(field, () => autocomplete(room, id, form, field));
    field.addEventListener("focus", update);
    if (field === document.activeElement) void update();
  }
}

/**
 * @param {Room} room
 * @param {string} commandId
 * @param {HTMLFormElement} form
 * @param {HTMLInputElement} field
 */
async function autocomplete(room, commandId, form, field) {
  const others = fieldsOf(form).filter((other) => other !== field && other.type !== "file");
  const given = Object.fromEntries(others.map((other) => [nameOf(other), other.dataset.chosen ?? other.value]));
  const focused = { name: nameOf(field), value: field.value, focused: true };
  const options = nestOptions(form.dataset.path ?? "", [...optionsOf(given), focused]);
  /** @type {{response: {choices?: {name: string, value: string | number}[]}}} */
  const { response } = await call(`POST ${room.route}/interactions`, { type: "autocomplete", commandId, options });
  return (response.choices ?? []).map(({ name, value }) => ({
    label: name,
    choose() {
      field.value = name;
      field.dataset.chosen = String(value);
    },
  }));
}

/**
 * Opens the modal that a bot answered with, if it did. Its other answers come by the socket.
 * @param {Room} room
 * @param {Record<string, any>} reply
 */
async function showModal(room, { id, response }) {
  if (response?.kind !== "modal") return;
  await openDialog(`POST ${room.path}/modal`, { interactionId: id, modal: response.modal });
}

/** @param {Room} room */
export function startInteractions(room) {
  replyHandlers.push((reply) => showModal(room, reply));
}
