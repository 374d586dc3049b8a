// The message box: text, files, replies, mentions and the command picker.

import { call, ignoreProblem } from "./api.js";
import { findCommands, names, runCommand } from "./commands.js";
import { isPlainEnter, on, one } from "./dom.js";
import { attempt } from "./forms.js";
import { attachPicker } from "./picker.js";

/** @import { Room } from "./room.js" */
/** @import { Timeline } from "./timeline.js" */
/** @import { Suggestion } from "./picker.js" */

/** How often typing is announced, in milliseconds. */
const typingEvery = 7000;

/** Makes a UUID without crypto.randomUUID, which pages served over plain HTTP lack. */
function newNonce() {
  const digit = () => (crypto.getRandomValues(new Uint8Array(1))[0] % 16).toString(16);
  return "xxxxxxxx-xxxx-4xxx-8xxx-xxxxxxxxxxxx".replaceAll("x", digit);
}

/** @type {(selector: string, text: string) => void} */
function showPending(selector, text) {
  one(selector, HTMLElement).hidden = !text;
  one(`${selector} span`, HTMLElement).textContent = text;
}

/**
 * Suggests handles for the "@name" before the caret.
 * @param {Room} room
 * @param {HTMLTextAreaElement} box
 * @returns {Promise<Suggestion[]>}
 */
async function suggestMentions(room, box) {
  const typed = box.value.slice(0, box.selectionStart).match(/(?:^|\s)@([\w.]*)$/)?.[1];
  const guild = room.route.match(/^\/api\/guilds\/\d+/)?.[0];
  if (typed === undefined || !guild) return [];
  /** @type {{profile: {id: string, handle: string | null, displayName: string}}[]} */
  const members = await call(`GET ${guild}/members?limit=8&query=${typed}`);
  return members.filter(({ profile }) => profile.handle !== typed).map(({ profile }) => ({
    label: profile.displayName,
    hint: profile.handle ? `@${profile.handle}` : "",
    choose() {
      const end = box.selectionStart;
      box.setRangeText(profile.handle ? `@${profile.handle} ` : `<@${profile.id}> `, end - typed.length - 1, end, "end");
    },
  }));
}

class Composer {
  form = one("#composer", HTMLFormElement);
  box = one("textarea", HTMLTextAreaElement, this.form);
  /** @type {File[]} */
  files = [];
  replyToId = "";
  typedAt = 0;
  /** The last send that failed. Sending it again under its nonce cannot post it twice. */
  failed = { content: "", nonce: "" };
  /** Messages go out one at a time, in the order written. */
  outbox = Promise.resolve();

  /**
   * @param {Room} room
   * @param {Timeline} timeline
   */
  constructor(room, timeline) {
    this.room = room;
    this.timeline = timeline;
    this.draftKey = `draft-${document.body.dataset.me}-${room.id}`;
    this.box.value ||= sessionStorage.getItem(this.draftKey) ?? "";
  }

  /** @param {string} text */
  write(text) {
    if (this.box.value !== text) this.box.value = text;
    this.box.rows = text.split("\n").length; // For browsers that cannot size the box to its text.
    sessionStorage.setItem(this.draftKey, text);
  }

  /** @param {File[]} files */
  attach(files) {
    this.files = files;
    showPending("#attached", files.map((file) => file.name).join(", "));
  }

  /** @param {HTMLElement | null} message */
  replyTo(message) {
    this.replyToId = message?.dataset.id ?? "";
    showPending("#replying", message ? `Replying to ${message.dataset.name}` : "");
    this.box.focus();
  }

  typed() {
    const text = this.box.value;
    this.write(text);
    if (!text || text.startsWith("/") || Date.now() - this.typedAt < typingEvery) return;
    this.typedAt = Date.now();
    call(`POST ${this.room.route}/typing`).catch(ignoreProblem);
  }

  /** @returns {Promise<Suggestion[]>} */
  async suggest() {
    if (!this.box.value.startsWith("/")) return suggestMentions(this.room, this.box);
    return (await findCommands(this.room, this.box.value)).map((command) => ({
      label: command.label,
      hint: command.description,
      choose: () => {
        const typed = this.box.value;
        this.write("");
        this.timeline.follow();
        void attempt(this.form, () => runCommand(this.room, command, typed));
      },
    }));
  }

  submit() {
    const { files, replyToId } = this;
    const content = this.box.value.trim();
    if (!content && files.length === 0) return;
    const reply = document.getElementById(`m${replyToId}`);
    const nonce = (this.failed.content === content && this.failed.nonce) || newNonce();
    this.failed = { content: "", nonce: "" };
    this.typedAt = 0;
    this.write("");
    this.attach([]);
    this.replyTo(null);
    const send = () => this.send({ content, replyToId, clientNonce: nonce }, files).catch((error) => {
      this.failed = { content, nonce };
      this.write([content, this.box.value].filter(Boolean).join("\n"));
      this.attach([...files, ...this.files]);
      this.replyTo(reply);
      throw error;
    });
    this.outbox = this.outbox.then(() => attempt(this.form, send));
  }

  /**
   * @param {{content: string, replyToId: string, clientNonce: string}} message
   * @param {File[]} files
   */
  async send(message, files) {
    const { room, timeline } = this;
    if (message.content.startsWith("/") && files.length === 0) {
      // Enter can come before the picker does.
      const command = (await findCommands(room, message.content)).find((found) => names(message.content, found));
      if (command) return runCommand(room, command, message.content);
    }
    const payload = { ...message, identityId: this.form.querySelector("select")?.value };
    const body = new FormData();
    body.set("payload_json", JSON.stringify(payload));
    for (const [i, file] of files.entries()) body.set(`files[${i}]`, file);
    const sent = await call(`POST ${room.route}/messages`, files.length > 0 ? body : payload);
    if (!timeline.live) return location.assign(room.path);
    timeline.follow();
    timeline.update(sent.id, true);
  }

  /** @param {KeyboardEvent} event */
  pressed(event) {
    if (event.defaultPrevented) return;
    if (isPlainEnter(event)) this.submit();
    else if (event.key === "Escape") this.replyTo(null);
    else if (event.key === "ArrowUp" && !this.box.value) this.timeline.messages.at(-1)?.focus();
    else return;
    event.preventDefault();
  }

  /** @type {(event: Event, data: DataTransfer | null) => void} */
  take(event, data) {
    if (!data?.files.length) return;
    event.preventDefault();
    this.attach([...this.files, ...data.files]);
  }
}

/**
 * @param {Room} room
 * @param {Timeline} timeline
 */
export function startComposer(room, timeline) {
  const composer = new Composer(room, timeline);
  const { form, box } = composer;
  attachPicker(box, () => composer.suggest());
  box.addEventListener("keydown", (event) => composer.pressed(event));
  box.addEventListener("input", () => composer.typed());
  box.addEventListener("paste", (event) => composer.take(event, event.clipboardData));
  on("dragover", ".room", (_, event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
  on("drop", ".room", (_, event) => composer.take(event, event.dataTransfer));
  on("click", "[data-reply]", (button) => composer.replyTo(button.closest("li")));
  on("click", "#replying button", () => composer.replyTo(null));
  on("click", "#attached button", () => composer.attach([]));
  form.addEventListener("change", ({ target }) => {
    if (!(target instanceof HTMLInputElement) || !target.files) return;
    composer.attach([...composer.files, ...target.files]);
    target.value = "";
    box.focus();
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    composer.submit();
  });
  if (matchMedia("not (pointer: coarse)").matches) box.focus(); // On a phone this would raise the keyboard.
}
