import { h } from "./dom.js";
import { table, tags } from "./layout.js";
import { number, skillKey } from "./words.js";

/**
 * Experts with those of their fields that any of them has.
 * @param {Expert[]} experts
 */
export function expertTable(experts) {
  const any = (/** @type {keyof Expert} */ name) => experts.some((expert) => expert[name] !== undefined);
  return table(
    [
      ["Expert", ({ id }) => h("span", "name", id)],
      ["Skills", (expert) => tags(skillsWithLevels(expert))],
      any("attributes") && ["Attributes", ({ attributes = {} }) => attributeList(attributes), "minor"],
      any("cost") && ["Fee", ({ cost }) => number(cost), "number"],
      ["Capacity", ({ capacity = 1 }) => number(capacity), "number minor"],
    ],
    experts,
  );
}

/** @param {Expert} expert */
function skillsWithLevels({ skills = [], levels = {} }) {
  const levelOf = new Map(Object.entries(levels).map(([skill, level]) => [skillKey(skill), level]));
  return skills.map((skill) => [skill, levelOf.get(skillKey(skill))].filter(Boolean).join(" · "));
}

/** @param {NonNullable<Expert["attributes"]>} attributes */
function attributeList(attributes) {
  const entries = Object.entries(attributes).map(([name, value]) => `${name}: ${[value].flat().join(", ")}`);
  return h("small", {}, entries.join("; "));
}
