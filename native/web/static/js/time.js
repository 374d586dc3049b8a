// Times in the reader's zone and language, in the styles that Discord's timestamp letters name.

/** @type {Record<string, Intl.DateTimeFormatOptions>} */
const styles = {
  t: { timeStyle: "short" },
  T: { timeStyle: "medium" },
  d: { dateStyle: "short" },
  D: { dateStyle: "long" },
  f: { dateStyle: "long", timeStyle: "short" },
  F: { dateStyle: "full", timeStyle: "short" },
  s: { dateStyle: "short", timeStyle: "short" },
  S: { dateStyle: "short", timeStyle: "medium" },
};
const formats = new Map(Object.entries(styles).map(([letter, style]) => [letter, new Intl.DateTimeFormat([], style)]));
const relative = new Intl.RelativeTimeFormat([], { numeric: "auto" });

/** @type {[Intl.RelativeTimeFormatUnit, number][]} */
const units = [["year", 31557600], ["month", 2629800], ["day", 86400], ["hour", 3600], ["minute", 60]];

/**
 * @param {number} millis
 * @param {string} letter a style; any other than the table's is relative to now
 */
export function formatTime(millis, letter) {
  const format = formats.get(letter);
  if (format) return format.format(millis);
  const seconds = (millis - Date.now()) / 1000;
  const [unit, length] = units.find(([, length]) => Math.abs(seconds) >= length) ?? ["second", Infinity];
  return relative.format(Math.round(seconds / length), unit);
}

/** @param {ParentNode} root */
export function localiseTimes(root) {
  for (const time of root.querySelectorAll("time")) {
    const millis = Date.parse(time.dateTime);
    if (Number.isNaN(millis)) continue;
    const text = formatTime(millis, time.dataset.format ?? "f");
    if (time.textContent !== text) time.textContent = text;
    time.title = formatTime(millis, "F");
  }
}
