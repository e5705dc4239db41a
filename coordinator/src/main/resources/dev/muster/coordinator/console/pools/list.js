import { link } from "../app/address.js";
import { listPools } from "../app/api.js";
import { h } from "../ui/dom.js";
import { card, pageHead, table } from "../ui/layout.js";
import { empty } from "../ui/states.js";
import { ago, number } from "../ui/words.js";
import { uploadForm } from "./upload.js";

const EXAMPLE = "id,skills,cost\nana,java;kafka,40\nbo,sql,25";

/** @param {Visit} visit */
export async function poolList({ query, signal }) {
  const pools = await listPools(signal);
  const list =
    pools.length === 0
      ? empty("No pools yet", "Upload a spreadsheet with one expert a row, like this one.", h("pre", {}, EXAMPLE))
      : table(
          [
            ["Name", ({ name }) => h("a", { href: link("pools", name) }, name)],
            ["Experts", ({ experts }) => number(experts), "number"],
            ["Skills", ({ skills }) => number(skills), "number"],
            ["Costs", costs, "minor"],
            ["Updated", ({ updatedAt }) => ago(updatedAt), "tight minor"],
          ],
          pools,
        );
  const { form, inspection } = uploadForm(pools, query.get("replace") ?? "", signal);
  return [
    pageHead("Pools", "The experts that teams are picked from, with their skills and fees."),
    h(
      "div",
      "with-aside aside-first",
      h("div", "stack", inspection, card("Your pools", null, list)),
      card("Upload a pool", null, form),
    ),
  ];
}

/**
 * The kinds of cost that a pool has.
 * @param {Pool} pool
 */
export function costs({ hasFees, hasPairCosts }) {
  if (hasFees) {
    return hasPairCosts ? "Fees and pairs" : "Fees";
  }
  return hasPairCosts ? "Pairs" : "None";
}

/** What a view that needs a pool shows while there is none. */
export function noPools() {
  return empty(
    "Start with a pool",
    [
      "Teams are picked from a pool of experts. Upload yours, or start Muster with ",
      h("code", {}, "--demo"),
      " for a made-up one.",
    ],
    h("a", { class: "button primary", href: link("pools") }, "Upload a pool"),
  );
}
