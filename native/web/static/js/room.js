// A channel or conversation: routes its socket's events to the parts of the page.

import { startInteractions } from "./commands.js";
import { startComposer } from "./composer.js";
import { one } from "./dom.js";
import { connect } from "./gateway.js";
import { refreshSoon } from "./regions.js";
import { Timeline } from "./timeline.js";

/**
 * @typedef {object} Room
 * @property {string} id
 * @property {string} path its page
 * @property {string} route its native route
 */

/** How long someone counts as typing, in milliseconds. */
const typingLasts = 9000;

/** @type {Map<string, {name: string, timer: number}>} */
const typists = new Map();

/**
 * @param {string} accountId
 * @param {string} [name] left out when they have stopped
 */
function setTyping(accountId, name) {
  clearTimeout(typists.get(accountId)?.timer);
  typists.delete(accountId);
  if (name && accountId !== document.body.dataset.me) {
    typists.set(accountId, { name, timer: setTimeout(() => setTyping(accountId), typingLasts) });
  }
  const names = [...typists.values()].map((typist) => typist.name);
  const who = names.length > 3 ? "Several people" : new Intl.ListFormat("en").format(names);
  document.getElementById("typing")?.replaceChildren(who && `${who} ${names.length > 1 ? "are" : "is"} typing…`);
}

/** @param {HTMLElement} main */
export function startRoom(main) {
  const { room: id = "", path = "", route = "", gateway = "" } = main.dataset;
  const room = { id, path, route };
  const list = document.getElementById("messages");
  const timeline = list ? new Timeline(room, list) : undefined;
  startInteractions(room);
  if (timeline && document.getElementById("composer")) startComposer(room, timeline);

  connect(gateway, {
    state(connected) {
      one("#offline", HTMLElement).hidden = connected;
      main.toggleAttribute("data-connected", connected);
      if (connected) timeline?.catchUp();
    },
    event(prefixed, data) {
      const name = prefixed.replace(/^DM_/, "");
      const here = (data.channelId ?? data.dmId) === id;
      if (name === "TYPING_START") {
        if (here) setTyping(data.accountId, data.displayName);
      } else if (!/^(MESSAGE|REACTION|POLL)_/.test(name) || (name === "MESSAGE_CREATE" && !here)) {
        refreshSoon();
      } else if (here) {
        if (name === "MESSAGE_CREATE") setTyping(data.author.accountId);
        timeline?.update(data.messageId ?? data.id, name === "MESSAGE_CREATE");
      }
    },
  });
  refreshSoon(); // The reader came online after the page was made.
}
