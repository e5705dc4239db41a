import { link } from "../app/address.js";
import { download, get, hasEnded, path, send } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { badge, bar, card, figures, pageHead, statusBadge, table, tags } from "../ui/layout.js";
import { paged, poll } from "../ui/live.js";
import { readingCards } from "../ui/reading.js";
import { empty, perform } from "../ui/states.js";
import { ago, count, duration, firstFew, number, percent, sentence, shortId } from "../ui/words.js";

/** @typedef {{summary: Summary, allocation?: Allocation}} Progress */

const PAGE_SIZE = 25;

/**
 * @param {import("./kinds.js").Kind} kind
 * @param {Visit} visit
 */
export async function batchPage(kind, { id, signal }) {
  const url = path`v1/${kind.path}/${id}`;
  const whole = kind.sharesCapacity ? `${url}?teams=false` : url;

  /** @returns {Promise<Progress>} */
  async function read() {
    /** @type {Summary | Allocation} */
    const answer = await get(whole, signal);
    return "teams" in answer
      ? { summary: /** @type {Summary} */ (answer.summary), allocation: answer }
      : { summary: answer };
  }

  let progress = await read();
  const totals = h("div");
  const report = h("div");
  const results = resultList(url, signal, () => hasEnded(progress.summary));
  const loads = loadList(url, kind.sharesCapacity, signal, () => hasEnded(progress.summary));
  const cancel = h("button", { type: "button" }, `Cancel ${kind.noun}`);
  const save = h("button", { type: "button", class: "primary" }, icon("download"), "Download CSV");
  cancel.addEventListener("click", () => perform(cancel, report, () => send("DELETE", whole)));
  save.addEventListener("click", () =>
    perform(save, report, () => download(`${url}/results?format=csv`, `${kind.noun}-${id}.csv`)),
  );

  function draw() {
    cancel.hidden = hasEnded(progress.summary);
    save.disabled = !cancel.hidden;
    fill(totals, totalsCard(progress));
  }

  async function refresh() {
    const before = progress.summary;
    progress = await read();
    draw();
    const ended = hasEnded(progress.summary);
    if (ended || (progress.summary.ended !== before.ended && !results.element.ariaBusy)) {
      results.refresh();
    }
    // Counting loads reads every result, so a large batch has them counted at its end alone.
    if (ended) {
      loads.refresh();
    }
    return !ended;
  }

  draw();
  const { pool, total, solver, acceptedAt } = progress.summary;
  return [
    pageHead(
      `${kind.noun[0].toUpperCase()}${kind.noun.slice(1)} ${shortId(id)}`,
      [
        `${count(total, "task")} on `,
        h("a", { href: link("pools", pool) }, pool),
        ` with the ${solver} solver, started ${ago(acceptedAt)}.`,
      ],
      cancel,
      save,
    ),
    report,
    !hasEnded(progress.summary) && poll(700, signal, refresh),
    readingCards(),
    totals,
    h(
      "div",
      "with-aside",
      card("Teams", null, results.element),
      card("Load on each expert", "Busiest first", loads.element),
    ),
  ];
}

/** @param {Progress} progress */
function totalsCard({ summary, allocation }) {
  const { status, reason, counts, ended, total, proven, acceptedAt, endedAt } = summary;
  const outcomes = Object.entries(counts)
    .filter(([, tasks]) => tasks > 0)
    .map(([outcome, tasks]) => `${number(tasks)} ${outcome}`);
  const gap =
    allocation?.bound !== undefined && !allocation.optimal && `at most ${number(allocation.bound)} is possible`;
  return card(
    "Progress",
    [outcomes.join(", "), allocation?.optimal && badge("good", icon("check"), "Proven best"), statusBadge(status)],
    h("progress", { max: total, value: ended, "aria-label": "Tasks ended" }),
    reason && h("p", "notice", sentence(reason)),
    figures([
      [
        "Tasks ended",
        number(ended),
        `of ${number(total)}${endedAt ? `, in ${duration(Date.parse(endedAt) - Date.parse(acceptedAt))}` : ""}`,
      ],
      [
        "Total value",
        number(allocation?.value ?? summary.totalValue),
        gap || (summary.meanValue !== undefined && `${number(summary.meanValue)} a team`),
      ],
      ["Mean coverage", percent(summary.meanCoverage)],
      ["Mean team size", number(summary.meanTeamSize)],
      !allocation && ["Proven best", number(proven), proven === 1 ? "team" : "teams"],
    ]),
  );
}

/**
 * @param {string} url
 * @param {AbortSignal} signal
 * @param {() => boolean} isOver
 */
function resultList(url, signal, isOver) {
  return paged({ name: "page", size: PAGE_SIZE, signal }, async (offset, limit, current) => {
    /** @type {JobPage} */
    const { total, jobs } = await get(`${url}/jobs?offset=${offset}&limit=${limit}`, current);
    const content =
      total === 0
        ? empty("No teams", isOver() ? "It ended before any task did." : "They appear here as their tasks end.")
        : table(
            [
              ["Task", ({ taskId }) => h("span", "name", taskId)],
              ["Team", teamCell],
              ["Coverage", ({ coverage }) => percent(coverage), "number minor"],
              ["Cost", ({ cost }) => number(cost), "number minor"],
              ["Value", ({ value }) => number(value), "number"],
            ],
            jobs,
          );
    return { total, content };
  });
}

/** @param {Job} job */
function teamCell({ status, team, missing = [], reason }) {
  return [
    status !== "done" && [statusBadge(status), " "],
    team && (team.length > 0 ? tags(team) : h("span", "muted", "Nobody")),
    reason && h("small", {}, sentence(reason)),
    missing.length > 0 && h("small", {}, `Not covered: ${firstFew(missing)}`),
  ];
}

/**
 * @param {string} url
 * @param {boolean} sharesCapacity
 * @param {AbortSignal} signal
 * @param {() => boolean} isOver
 */
function loadList(url, sharesCapacity, signal, isOver) {
  return paged({ name: "loadpage", size: PAGE_SIZE, signal }, async (offset, limit, current) => {
    if (!isOver()) {
      return { total: 0, content: empty("Not counted yet", "Loads are counted when the last task ends.") };
    }
    /** @type {LoadPage} */
    const { total, loads } = await get(`${url}/loads?offset=${offset}&limit=${limit}`, current);
    if (total === 0) {
      return { total, content: empty("Nobody has work", "No team has a member.") };
    }
    const isOverbooked = (/** @type {LoadPage["loads"][number]} */ { load, capacity = Infinity }) => load > capacity;
    const content = [
      !sharesCapacity &&
        loads.some(isOverbooked) &&
        h(
          "p",
          "muted",
          "Orange marks experts over their capacity. To keep to it, run an ",
          h("a", { href: link("allocations") }, "allocation"),
          ".",
        ),
      table(
        [
          ["Expert", ({ expert }) => h("span", "name", expert)],
          [
            "Load",
            (entry) =>
              bar(
                entry.load / (sharesCapacity ? (entry.capacity ?? entry.load) : loads[0].load),
                isOverbooked(entry) ? "warn" : "",
              ),
          ],
          ["Teams", ({ load }) => number(load), "number"],
          ["Capacity", ({ capacity }) => number(capacity), "number"],
        ],
        loads,
      ),
    ];
    return { total, content };
  });
}
