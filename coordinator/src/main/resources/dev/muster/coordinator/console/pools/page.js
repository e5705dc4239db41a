import { link, rememberOne } from "../app/address.js";
import { get, path, searchExperts, searchSkills, send } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { expertTable } from "../ui/experts.js";
import { icon } from "../ui/icons.js";
import { card, figures, pageHead, table } from "../ui/layout.js";
import { paged, searchBox } from "../ui/live.js";
import { readingCards } from "../ui/reading.js";
import { confirmed, empty, perform } from "../ui/states.js";
import { ago, count, number } from "../ui/words.js";
import { costs } from "./list.js";
import { scarcityCard } from "./scarcity.js";

/** @param {Visit} visit */
export async function poolPage(visit) {
  /** @type {Pool} */
  const pool = await get(path`v1/pools/${visit.id}`, visit.signal);
  const report = h("div");
  const experts = expertCard(pool, visit);
  return [
    pageHead(
      pool.name,
      `Version ${pool.version}, updated ${ago(pool.updatedAt)}.`,
      deleteButton(pool, report),
      h("a", { class: "button", href: link("pools", "", { replace: pool.name }) }, "Replace"),
      h("a", { class: "button", href: link("bookings", "", { pool: pool.name }) }, "See bookings"),
      h("a", { class: "button primary", href: link("match", "", { pool: pool.name }) }, "Find a team"),
    ),
    report,
    readingCards(),
    h(
      "div",
      "card",
      figures([
        ["Experts", number(pool.experts)],
        ["Skills", number(pool.skills)],
        ["Costs", costs(pool)],
        pool.hasPairCosts && [
          "Listed pairs",
          number(pool.edges),
          pool.defaultPairCost !== undefined && `others cost ${number(pool.defaultPairCost)}`,
        ],
      ]),
    ),
    h(
      "div",
      "with-aside",
      experts.element,
      h("div", "stack", await scarcityCard(pool.name, visit.signal), skillCard(pool, visit, experts.showHolders)),
    ),
  ];
}

/**
 * @param {Pool} pool
 * @param {HTMLElement} report
 */
function deleteButton({ name, experts }, report) {
  const button = h("button", { type: "button" }, "Delete");
  button.addEventListener("click", async () => {
    if (
      await confirmed(
        `Delete ${name}?`,
        `The pool and its ${count(experts, "expert")} will be gone for good.`,
        "Delete pool",
      )
    ) {
      await perform(button, report, async () => {
        await send("DELETE", path`v1/pools/${name}`);
        location.hash = link("pools");
      });
    }
  });
  return button;
}

/**
 * @param {Pool} pool
 * @param {Visit} visit
 */
function expertCard(pool, visit) {
  let skill = visit.query.get("skill") ?? "";
  const filter = h("span");
  const search = searchBox("Search by id or skill", "q", visit, () => list.restart());
  const list = paged({ name: "page", size: 20, signal: visit.signal }, async (offset, limit, signal) => {
    const query = Object.entries({ q: search.value, skill, offset: `${offset}`, limit: `${limit}` });
    const { total, experts } = await searchExperts(
      pool.name,
      query.filter(([, value]) => value),
      signal,
    );
    const content =
      total === 0 ? empty("No experts found", "Try part of an id, or of a skill's name.") : expertTable(experts);
    return { total, content };
  });

  function showFilter() {
    const clear = h(
      "button",
      { type: "button", "aria-label": `Stop filtering by ${skill}`, onclick: () => showHolders("") },
      icon("cross"),
    );
    fill(filter, skill !== "" && h("span", "tag accent", skill, clear));
  }

  /** @param {string} wanted the empty text for everyone */
  function showHolders(wanted) {
    skill = wanted;
    rememberOne("skill", skill);
    showFilter();
    list.restart();
    search.scrollIntoView({ block: "nearest" });
  }

  showFilter();
  return { element: card("Experts", [filter, search], list.element), showHolders };
}

/**
 * @param {Pool} pool
 * @param {Visit} visit
 * @param {(skill: string) => void} onChoose
 */
function skillCard(pool, visit, onChoose) {
  const search = searchBox("Search skills", "skillq", visit, () => list.restart());
  const list = paged({ name: "skillpage", size: 20, signal: visit.signal }, async (offset, limit, signal) => {
    const { total, skills } = await searchSkills(pool.name, { text: search.value, offset, limit }, signal);
    const content =
      total === 0
        ? empty("No skills found", "Nobody in this pool has a skill like that.")
        : table(
            [
              [
                "Skill",
                ({ name }) => h("button", { type: "button", class: "link", onclick: () => onChoose(name) }, name),
              ],
              ["Experts", ({ holders }) => number(holders), "number"],
            ],
            skills,
          );
    return { total, content };
  });
  return card("Skills", search, list.element);
}
