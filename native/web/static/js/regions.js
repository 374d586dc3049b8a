// Keeps the parts of a page that are marked data-live up to date, by fetching the page again.

import { ignoreProblem, Problem, request } from "./api.js";
import { all, parse, replace } from "./dom.js";

/** How long events are gathered before one fetch answers them all, in milliseconds. */
const gatherFor = 1000;
const unreadKey = `unread-guilds-${document.body.dataset.me}`;

let timer = 0;
let latest = 0;

/** @param {string} selector */
async function refresh(selector) {
  const address = new URL(location.href);
  if (document.querySelector("[data-frame]")) address.searchParams.set("frame", "1");
  const turn = ++latest;
  const page = parse(await request(`GET ${address.pathname}${address.search}`));
  for (const fresh of all(selector, page)) {
    const old = document.getElementById(fresh.id);
    if (old && !fresh.isConnected && (turn === latest || "page" in fresh.dataset)) replace(old, fresh);
  }
  markGuilds();
}

/** Leaves a page that the reader can no longer see. @param {unknown} error */
function leaveIfGone(error) {
  if (error instanceof Problem && error.status === 401) location.reload();
  else if (error instanceof Problem && [403, 404].includes(error.status)) location.assign("/app");
  else ignoreProblem(error);
}

/** Fetches the live parts shortly or, in a hidden tab, once it is shown. */
export function refreshSoon() {
  function run() {
    timer = 0;
    refresh("[data-live]").catch(leaveIfGone);
  }
  timer ||= setTimeout(() => {
    if (document.hidden) document.addEventListener("visibilitychange", run, { once: true });
    else run();
  }, gatherFor);
}

/** Shows what a form has changed. A room needs none of this, since its socket tells. */
export async function refreshPage() {
  if (document.querySelector("[data-page]")) await refresh("[data-page], [data-live]").catch(leaveIfGone);
}

/**
 * Marks the guilds that have had messages since this tab last showed them.
 * @param {string} [active] a guild that just has
 */
export function markGuilds(active) {
  const unread = new Set([...(sessionStorage.getItem(unreadKey)?.split(" ") ?? []), active]);
  const marked = all("[data-guild]").filter((link) =>
    link.classList.toggle("unread", unread.has(link.dataset.guild) && link.ariaCurrent !== "true"));
  sessionStorage.setItem(unreadKey, marked.map((link) => link.dataset.guild).join(" "));
}
