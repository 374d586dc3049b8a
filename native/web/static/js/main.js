// What every page does.

import { openDialog, openTemplate } from "./dialogs.js";
import { on, one, prepare, toast } from "./dom.js";
import { attempt, startForms } from "./forms.js";
import { connect } from "./gateway.js";
import { markGuilds, refreshSoon } from "./regions.js";
import { startRoom } from "./room.js";
import { localiseTimes } from "./time.js";

/** How often a page that no socket tells about is fetched again, in milliseconds. */
const pollEvery = 4000;

prepare(document);
startForms();
setInterval(() => localiseTimes(document), 60_000);

on("click", "[data-dialog]", (button) => {
  const source = button.dataset.dialog ?? "";
  if (source.startsWith("#")) openTemplate(one(source, HTMLTemplateElement));
  else void attempt(button, async () => void (await openDialog(`GET ${source}`)));
});
on("click", "[data-close]", (button) => button.closest("dialog")?.close());

on("click", "[data-copy]", async (button) => {
  const code = one("code", HTMLElement, button.parentElement ?? document);
  getSelection()?.selectAllChildren(code);
  try {
    await navigator.clipboard.writeText(code.textContent ?? "");
    button.textContent = "Copied";
  } catch {
    toast("It is selected: copy it with the keyboard."); // Browsers keep the clipboard from plain HTTP.
  }
});

/** @type {(spoiler: HTMLElement, event: Event) => void} */
function uncover(spoiler, event) {
  event.preventDefault();
  spoiler.classList.remove("spoiler");
  spoiler.role = spoiler.ariaLabel = null;
}
on("click", ".spoiler", uncover);
on("keydown", ".spoiler", (spoiler, event) => ["Enter", " "].includes(event.key) && uncover(spoiler, event));

/** @param {string} panel "drawer", "members" or "" */
function toggle(panel) {
  document.body.dataset.toggled = panel;
  document.querySelector(".menu")?.setAttribute("aria-expanded", String(panel === "drawer"));
}
on("click", "[data-toggle]", ({ dataset }) =>
  toggle(document.body.dataset.toggled === dataset.toggle ? "" : (dataset.toggle ?? "")));
on("click", "body[data-toggled=drawer] .scroll", () => toggle(""));
on("keydown", "body[data-toggled=drawer]", (_, event) => event.key === "Escape" && toggle(""));

if (document.body.dataset.me) {
  markGuilds();
  connect("/api/users/@me/gateway", {
    event: (_, data) => (data.guildId ? markGuilds(data.guildId) : refreshSoon()),
  });
  setInterval(() => !document.hidden && document.querySelector("[data-poll]") && refreshSoon(), pollEvery);
}

const room = document.querySelector("[data-room]");
if (room instanceof HTMLElement) startRoom(room);
