// The list of messages. Each is rendered by the server and fetched when an event names it.

import { call, ignoreProblem, request } from "./api.js";
import { all, on, one, parse, replace } from "./dom.js";
import { formatTime } from "./time.js";

/** @import { Room } from "./room.js" */

/** The most messages in one fetch, as on the server. */
const pageSize = 50;
/** The most that stay in the page while the reader follows the newest. */
const keptMessages = 300;
/** One author's messages share a heading within this many milliseconds. */
const runLasts = 5 * 60_000;
const retryAfter = 2000;
/** The read mark moves at most once in this many milliseconds. */
const markEvery = 1000;

/** @type {(message: HTMLElement | undefined) => bigint} */
const idOf = (message) => BigInt(message?.dataset.id ?? 0);

export class Timeline {
  /** Messages to fetch. @type {Set<string>} */
  #changed = new Set();
  #behind = false;
  #wantsOlder = false;
  #working = false;
  #marked = 0n;
  #markTimer = 0;

  /**
   * @param {Room} room
   * @param {HTMLElement} list
   */
  constructor(room, list) {
    const { around, detached, excerpt, read } = list.dataset;
    this.room = room;
    this.list = list;
    this.scroller = one(".room .scroll", HTMLElement);
    this.excerpt = excerpt !== undefined;
    /** Whether the list runs up to the newest message. */
    this.live = !this.excerpt && detached === undefined;
    /** Whether the reader is at its end. */
    this.following = this.live && !around;
    this.complete = this.excerpt || (this.following && this.messages.length < pageSize);
    this.firstUnread = read && this.messages.find((message) => idOf(message) > BigInt(read))?.id;
    this.#arrange();

    const sought = document.getElementById(`m${around}`);
    sought?.classList.add("sought");
    sought?.scrollIntoView({ block: "center" });
    this.scroller.addEventListener("scroll", () => this.#scrolled(), { passive: true });
    const resized = new ResizeObserver(() => this.following && this.follow());
    resized.observe(list);
    resized.observe(this.scroller);
    document.addEventListener("visibilitychange", () => this.#markRead());
    on("keydown", "#messages", (_, event) => this.#moveFocus(event));
    if (!this.following) this.#scrolled();
  }

  get messages() {
    return all(".message", this.list);
  }

  /**
   * @param {string} id
   * @param {boolean} isNew
   */
  update(id, isNew) {
    if (!(isNew && this.live) && !this.#working && !document.getElementById(`m${id}`)) return;
    this.#changed.add(id);
    void this.#work();
  }

  /** Fetches the newest page, for all that happened while there was no socket. */
  catchUp() {
    this.#behind = this.live;
    void this.#work();
  }

  /** Scrolls to the end and stays there. */
  follow() {
    this.following = true;
    this.scroller.scrollTop = this.scroller.scrollHeight;
    this.lastTop = this.scroller.scrollTop;
  }

  #scrolled() {
    const { scrollTop, scrollHeight, clientHeight } = this.scroller;
    // Content that grows moves the end away too, and that must not count as leaving it.
    if (scrollHeight - scrollTop - clientHeight < 40) this.following = this.live;
    else if (scrollTop < (this.lastTop ?? 0)) this.following = false;
    this.lastTop = scrollTop;
    this.#wantsOlder = !this.complete && !this.following && scrollTop < 400;
    void this.#work();
    this.#markRead();
  }

  /** Runs one fetch at a time, so that an older answer never lands on a newer one. */
  async #work() {
    if (this.#working) return;
    this.#working = true;
    try {
      while (this.#behind || this.#changed.size > 0 || this.#wantsOlder) {
        if (this.#behind || (this.following && this.#changed.size > pageSize)) await this.#loadNewest();
        else if (this.#changed.size > 0) await this.#loadChanged();
        else await this.#loadOlder();
        this.#arrange();
      }
    } catch (error) {
      ignoreProblem(error);
      setTimeout(() => this.catchUp(), retryAfter);
    } finally {
      this.#working = false;
    }
  }

  /** @param {string} query */
  async #fetch(query) {
    return all(".message", parse(await request(`GET ${this.room.path}/messages?${query}`)));
  }

  async #loadNewest() {
    this.#behind = false;
    this.#changed.clear();
    const newest = await this.#fetch("");
    const kept = new Set(newest.map((message) => message.id));
    // Older messages may have changed too, so they go, and come back on scrolling.
    for (const message of this.messages) if (!kept.has(message.id)) message.remove();
    for (const message of newest) this.#place(message);
    this.complete = newest.length < pageSize;
  }

  async #loadChanged() {
    const ids = [...this.#changed].slice(0, pageSize);
    for (const id of ids) this.#changed.delete(id);
    const found = await this.#fetch(ids.map((id) => `id=${id}`).join("&"));
    for (const id of ids) {
      const fresh = found.find((message) => message.dataset.id === id);
      const shown = document.getElementById(`m${id}`);
      if (!fresh) shown?.remove();
      else if (shown || (this.live && (this.complete || idOf(fresh) > idOf(this.messages[0])))) this.#place(fresh);
    }
    if (!this.following || this.messages.length <= keptMessages) return;
    for (const message of this.messages.slice(0, -keptMessages)) message.remove();
    this.complete = false;
  }

  async #loadOlder() {
    const older = await this.#fetch(`before=${idOf(this.messages[0])}`);
    const fromEnd = this.scroller.scrollHeight - this.scroller.scrollTop;
    this.list.prepend(...older);
    this.complete = older.length < pageSize;
    this.#wantsOlder = false;
    this.#arrange();
    this.scroller.scrollTop = this.scroller.scrollHeight - fromEnd;
  }

  /** @param {HTMLElement} fresh */
  #place(fresh) {
    const old = document.getElementById(fresh.id);
    if (old) replace(old, fresh);
    else this.list.insertBefore(fresh, this.messages.find((message) => idOf(message) > idOf(fresh)) ?? null);
  }

  /** Draws the dividers, and joins each run of one author's messages. */
  #arrange() {
    let previous = { day: "", at: 0, voice: "" };
    for (const message of this.messages) {
      const [at, voice] = [Number(message.dataset.at), message.dataset.voice ?? ""];
      const day = formatTime(at, "D");
      const divider = message.id === this.firstUnread ? "New" : day !== previous.day && day;
      if (divider) message.dataset.divider = divider;
      else delete message.dataset.divider;
      const continued = !divider && !this.excerpt && voice !== "" && voice === previous.voice;
      message.classList.toggle("continued", continued && at - previous.at < runLasts);
      previous = { day, at, voice };
    }
    document.getElementById("start")?.toggleAttribute("hidden", !this.complete);
    // A list that does not fill a tall window cannot be scrolled to ask for more.
    this.#wantsOlder ||= !this.complete && this.scroller.scrollHeight <= this.scroller.clientHeight;
    if (this.following) this.follow();
    this.#markRead();
  }

  #markRead() {
    const newest = idOf(this.messages.at(-1));
    if (this.#markTimer || !this.following || document.hidden || newest <= this.#marked) return;
    this.#marked = newest;
    call(`PUT ${this.room.route}/read`, { messageId: String(newest) }).catch(ignoreProblem);
    this.#markTimer = setTimeout(() => {
      this.#markTimer = 0;
      this.#markRead();
    }, markEvery);
  }

  /** @param {KeyboardEvent} event */
  #moveFocus(event) {
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (event.key === "Escape") document.getElementById("content")?.focus();
    if (!step || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    const { messages } = this;
    const at = messages.findIndex((message) => message.contains(document.activeElement));
    (at < 0 ? messages.at(-1) : messages[at + step])?.focus();
  }
}
