// The pieces that views are laid out from.
import { h } from "./dom.js";

/**
 * @param {string} title
 * @param {Child} description
 * @param {...Child} actions
 */
export function pageHead(title, description, ...actions) {
  return h(
    "header",
    "page-head",
    h("div", {}, h("h1", {}, title), h("p", "muted", description)),
    h("div", "row", actions),
  );
}

/**
 * @param {string} title
 * @param {Child} aside shown opposite the title
 * @param {...Child} content
 */
export function card(title, aside, ...content) {
  return h(
    "section",
    { class: "card", "aria-label": title },
    h("header", {}, h("h2", {}, title), h("div", "row muted", aside)),
    content,
  );
}

/** @param {([label: string, value: Child, note?: Child] | false)[]} entries */
export function figures(entries) {
  return h(
    "dl",
    "figures",
    entries.map(
      (entry) =>
        entry && h("div", {}, h("dt", {}, entry[0]), h("dd", {}, entry[1]), entry[2] && h("dd", "note", entry[2])),
    ),
  );
}

/**
 * @template Item
 * @param {([heading: string, cell: (item: Item) => Child, style?: string] | false)[]} columns the styles are `number`,
 *   `tight` (never wraps) and `minor` (left out on a phone)
 * @param {Item[]} items
 */
export function table(columns, items) {
  const shown = columns.filter((column) => column !== false);
  const headings = shown.map(([heading, , style]) => h("th", { scope: "col", class: style }, heading));
  const cells = (/** @type {Item} */ item) => shown.map(([, cell, style]) => h("td", { class: style }, cell(item)));
  const rows = items.map((item) => h("tr", {}, cells(item)));
  return h("div", "scroller", h("table", {}, h("thead", {}, h("tr", {}, headings)), h("tbody", {}, rows)));
}

/**
 * Names as a row of tags, with the rest a click away if there are many.
 * @param {string[]} names
 * @param {string} [style]
 */
export function tags(names, style = "", most = 12) {
  const tag = (/** @type {string} */ name) => h("span", `tag ${style}`, name);
  /** @type {HTMLElement} */
  const more = h(
    "button",
    { type: "button", class: "link", onclick: () => more.replaceWith(...names.slice(most).map(tag)) },
    `${names.length - most} more`,
  );
  return h("span", "tags", names.slice(0, most).map(tag), names.length > most && more);
}

/**
 * @param {"good" | "busy" | "warn" | "bad" | "plain"} tone
 * @param {...Child} content
 */
export function badge(tone, ...content) {
  return h("span", `badge ${tone}`, content);
}

/** @type {Record<JobStatus, Parameters<typeof badge>>} */
const STATUSES = {
  queued: ["busy", "Queued"],
  running: ["busy", "Running"],
  done: ["good", "Done"],
  infeasible: ["warn", "Infeasible"],
  failed: ["bad", "Failed"],
  cancelled: ["plain", "Cancelled"],
};

/** @param {JobStatus} status */
export function statusBadge(status) {
  return badge(...STATUSES[status]);
}

/**
 * A bar that illustrates a number shown beside it.
 * @param {number} fraction
 * @param {string} [tone]
 */
export function bar(fraction, tone = "") {
  const filled = h("span", tone);
  filled.style.width = `${Math.min(1, fraction) * 100}%`;
  return h("span", { class: "bar", "aria-hidden": "true" }, filled);
}
