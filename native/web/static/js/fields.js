// Turns a form's fields into a request's body.

import { call } from "./api.js";

/** @typedef {Record<string, any>} Values */
/** @typedef {HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement} Field */

/** @type {(text: string) => string[]} */
const lines = (text) => text.split("\n").map((line) => line.trim()).filter(Boolean);

/** How a field's text is read, by its data-kind or else its type. @type {Record<string, (text: string) => unknown>} */
const readers = {
  number: (text) => (text === "" ? undefined : Number(text)),
  nullable: (text) => text || null,
  minutes: (text) => (Number(text) ? Date.now() + Number(text) * 60_000 : null),
  words: (text) => text.match(/[^\s,]+/g),
  invite: (text) => text.match(/[^\s/]+/g)?.at(-1),
  handle: async (text) => (await call(`GET /api/accounts/by-handle/${encodeURIComponent(text.trim())}`)).id,
  tags: (text) => lines(text).map((line) => line.split("text")).map(([prefix, suffix = ""]) => ({ prefix, suffix })),
};

/**
 * A name that a bot chose has a prefix, since a field called "dataset" would hide its form's own property.
 * @type {(field: Field) => string}
 */
export const nameOf = (field) => field.name.replace(/^bot:/, "");

/** @param {HTMLFormElement} form */
export function fieldsOf(form) {
  return /** @type {Field[]} */ ([...form.querySelectorAll("[name]:enabled")]);
}

/**
 * Reads a form, uploading its files.
 * @param {HTMLElement} source a form, or a button, which has no fields
 * @returns {Promise<Values>}
 */
export async function readFields(source) {
  /** A bot chooses the names in its modal, so none may be special. @type {Values} */
  const values = Object.create(null);
  for (const field of source instanceof HTMLFormElement ? fieldsOf(source) : []) {
    const { value, dataset } = field;
    const name = nameOf(field);
    const input = field instanceof HTMLInputElement ? field : undefined;
    if (dataset.kind === "list") {
      values[name] = [...(values[name] ?? []), ...(input?.checked ? [value] : [])];
    } else if (dataset.kind === "bits") {
      values[name] = String(BigInt(values[name] ?? 0) | BigInt(input?.checked ? value : 0));
    } else if (input?.type === "checkbox") {
      values[name] = input.checked;
    } else if (input?.files) {
      const uploads = await Promise.all([...input.files].map((file) => call("POST /api/media", file)));
      values[name] = input.multiple ? uploads.map((upload) => upload.url) : uploads[0]?.url;
    } else if (value !== "" || dataset.optional === undefined) {
      const read = readers[dataset.kind ?? field.type];
      values[name] = dataset.chosen ?? (read ? await read(value) : value);
    }
  }
  return values;
}

/**
 * Puts a command's options under its subcommands.
 * @param {string} path
 * @param {object[]} options
 */
export function nestOptions(path, options) {
  const names = path.split(" ").filter(Boolean);
  return names.reduceRight((inner, name) => [{ name, options: inner }], options);
}

/** @param {Values} values */
export function optionsOf(values) {
  return Object.entries(values).filter(([, value]) => (value ?? "") !== "").map(([name, value]) => ({ name, value }));
}

/** The native bits for viewing (1) and sending (2), as allowed and denied. @type {Record<string, object>} */
const accessLevels = { write: { allow: 3, deny: 0 }, read: { allow: 1, deny: 2 }, none: { allow: 0, deny: 1 } };

/** The bodies that are not flat, by data-shape. @type {Record<string, (values: Values, form: HTMLElement) => object>} */
const shapes = {
  access: (values) => accessLevels[values.level],
  command: (values, form) => ({ options: nestOptions(form.dataset.path ?? "", optionsOf(values)) }),
  modal: (fields) => ({ fields }),
  poll: (values) => ({ poll: { ...values, answers: lines(values.answers).map((text) => ({ text })) } }),
  post: ({ content, ...thread }) => ({ ...thread, message: { content } }),
  select: (values) => ({ values: Object.values(values).flat() }),
  vote: (values) => ({ answerIds: values.answerIds.map(Number) }),
};

/** @type {(source: HTMLElement, values: Values) => object} */
export const bodyOf = (source, values) => ({
  ...JSON.parse(source.dataset.body ?? "{}"),
  ...(shapes[source.dataset.shape ?? ""]?.(values, source) ?? values),
});
