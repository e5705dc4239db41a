import { link } from "../app/address.js";
import { ApiError, get, hasEnded, listPools, send } from "../app/api.js";
import { noPools } from "../pools/list.js";
import { fill, h } from "../ui/dom.js";
import { dropZone, field, formFiles, formValues, numberInput, poolSelect } from "../ui/fields.js";
import { card, pageHead, statusBadge, table } from "../ui/layout.js";
import { poll } from "../ui/live.js";
import { fixOffer, openUploaded, readingFields } from "../ui/reading.js";
import { goalSelect, objectiveFields, secondsField, settings, solverField } from "../ui/solving.js";
import { empty, perform } from "../ui/states.js";
import { ago, number, percent, shortId } from "../ui/words.js";

/** @typedef {import("./kinds.js").Kind} Kind */

const EXAMPLE = "id,skills,budget\nshop,react;payments,90\nreport,sql;statistics,";

/**
 * @param {Kind} kind
 * @param {Visit} visit
 */
export async function batchList(kind, visit) {
  const { query, signal } = visit;
  const after = query.get("after");
  const list = h("div", "paged");
  let shown = "";

  async function refresh() {
    /** @type {Record<Kind["path"], Summary[]> & {next?: string}} */
    const page = await get(`v1/${kind.path}?${new URLSearchParams({ limit: "15", ...(after && { after }) })}`, signal);
    const turn = (/** @type {string} */ label, /** @type {string} */ href) =>
      h("a", { class: "button small", href }, label);
    const content = h(
      "div",
      {},
      summaries(kind, page[kind.path]),
      (after || page.next) &&
        h(
          "footer",
          "pager",
          after && turn("Newest", link(kind.path)),
          page.next && turn("Older", link(kind.path, "", { after: page.next })),
        ),
    );
    // Redrawing what has not changed would take the focus off its links.
    if (content.textContent !== shown) {
      shown = content.textContent ?? "";
      fill(list, content);
    }
    return true;
  }

  const [pools] = await Promise.all([listPools(signal), refresh()]);
  return [
    pageHead(kind.title, kind.purpose),
    poll(3000, signal, refresh),
    h(
      "div",
      "with-aside",
      card(`Recent ${kind.path}`, null, list),
      card(`New ${kind.noun}`, null, pools.length > 0 ? submitForm(kind, pools, visit) : noPools()),
    ),
  ];
}

/**
 * @param {Kind} kind
 * @param {Summary[]} runs
 */
function summaries(kind, runs) {
  if (runs.length === 0) {
    return empty(
      `No ${kind.path} yet`,
      "Upload a spreadsheet with one task a row, like this one.",
      h("pre", {}, EXAMPLE),
    );
  }
  return table(
    [
      ["Id", ({ id }) => h("a", { class: "id", href: link(kind.path, id) }, shortId(id)), "tight"],
      ["Pool", ({ pool }) => pool],
      ["Status", ({ status }) => statusBadge(status)],
      [
        "Tasks",
        (run) => (hasEnded(run) ? number(run.total) : `${number(run.ended)} of ${number(run.total)}`),
        "number",
      ],
      ["Coverage", ({ meanCoverage }) => percent(meanCoverage), "number minor"],
      ["Total value", ({ totalValue }) => number(totalValue), "number minor"],
      ["Started", ({ acceptedAt }) => ago(acceptedAt), "tight minor"],
    ],
    runs,
  );
}

/**
 * @param {Kind} kind
 * @param {Pool[]} pools
 * @param {Visit} visit
 */
function submitForm(kind, pools, { query, signal }) {
  const pool = poolSelect(pools, query);
  const submit = h("button", "primary", `Start ${kind.noun}`);
  const goal = goalSelect(query);
  const report = h("div");
  const offer = h("div");
  const form = h(
    "form",
    "fields",
    dropZone("tasks", "CSV or xlsx, with a column of skills or roles").element,
    field("Pool", pool.element),
    field("Goal", goal),
    objectiveFields(query, pool, goal),
    kind.sharesCapacity
      ? h(
          "div",
          "pair",
          secondsField("Time limit in all (s)", query, 5),
          field("Most teams each", numberInput("maxLoad", query, { min: 1, step: 1, placeholder: "Their capacity" })),
        )
      : [solverField(query, goal).element, secondsField("Time limit for each task (s)", query, 5)],
    readingFields("tasks", ["id", "skills"]),
    report,
    offer,
    submit,
  );

  /** @param {URLSearchParams} fix options for reading the file, which outrank those that were typed */
  async function start(fix) {
    fill(offer);
    const values = new URLSearchParams([...[...formValues(form)].filter(([name]) => !fix.has(name)), ...fix]);
    const { timeLimitMs } = settings(values);
    values.delete("seconds");
    if (timeLimitMs) {
      values.set("timeLimitMs", String(timeLimitMs));
    }
    /** @type {{id: string, files?: Reading[]}} */
    const { id, files } = await send("POST", `v1/${kind.path}?${values}`, formFiles(form)).catch((error) => {
      if (error instanceof ApiError) {
        fill(
          offer,
          fixOffer(error.suggestion, (found) => perform(submit, report, () => start(found))),
        );
      }
      throw error;
    });
    if (!signal.aborted) {
      openUploaded(link(kind.path, id), files);
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    perform(submit, report, () => start(new URLSearchParams()));
  });
  return form;
}
