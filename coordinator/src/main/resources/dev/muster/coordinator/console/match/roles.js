import { searchSkills } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { checkbox, field, numberInput } from "../ui/fields.js";
import { picker } from "../ui/picker.js";
import { amount, amountsBySkill } from "../ui/solving.js";
import { count, skillKey } from "../ui/words.js";
import { filterFields, whereOf } from "./filters.js";
import { groupList, prefixes } from "./groups.js";

/** Comes before a skill's name in the name of its level's field. */
export const LEVEL = "level.";

export const SUGGESTIONS = 20;

/** @param {import("./form.js").Context} context */
export function roleFields(context) {
  const { values } = context;
  return groupList("role", values, (prefix) => {
    const skills = skillPicker(`${prefix}skill`, context);
    const levels = h("div", "pair");

    /** @param {URLSearchParams} typed */
    function showLevels(typed) {
      const input = (/** @type {string} */ skill) =>
        numberInput(prefix + LEVEL + skill, typed, { min: 0.01, placeholder: "Any" });
      fill(
        levels,
        skills.values().map((skill) => field(`Level of ${skill}`, input(skill))),
      );
    }

    skills.element.addEventListener("picked", () =>
      showLevels(new URLSearchParams([...levels.querySelectorAll("input")].map(({ name, value }) => [name, value]))),
    );
    showLevels(values);
    return [
      h(
        "div",
        "role-head",
        field("People", numberInput(`${prefix}count`, values, { min: 1, step: 1, placeholder: 1 })),
        field(
          "Role",
          h("input", { name: `${prefix}id`, value: values.get(`${prefix}id`) ?? "", placeholder: "Name it" }),
        ),
      ),
      field("Each with", skills.element),
      levels,
      filterFields(prefix, context),
      checkbox("Seats may stay open", { name: `${prefix}optional`, checked: values.has(`${prefix}optional`) }),
    ];
  });
}

/**
 * The roles that say whom they want, each with the prefix of its controls. One that has just been added does not.
 * @param {URLSearchParams} values
 * @returns {{prefix: string, role: Role & {id: string}}[]}
 */
export function rolesOf(values) {
  const taken = new Set();
  return prefixes("role", values).flatMap((prefix) => {
    const skills = values.getAll(`${prefix}skill`);
    const where = whereOf(prefix, values);
    if (skills.length === 0 && !where) {
      return [];
    }
    const name = values.get(`${prefix}id`)?.trim() || skills.join(" + ") || "anyone";
    const id = taken.has(name) ? `${name} (${prefix.split(".")[1]})` : name;
    taken.add(id);
    const role = {
      id,
      count: amount(values, `${prefix}count`),
      skills,
      levels: amountsBySkill(values, prefix + LEVEL),
      where,
      optional: values.has(`${prefix}optional`) || undefined,
    };
    return [{ prefix, role }];
  });
}

/**
 * @param {string} name
 * @param {import("./form.js").Context} context
 */
export function skillPicker(name, { pool, values, signal }) {
  return picker({
    name,
    values: values.getAll(name),
    placeholder: "Add a skill",
    separator: /[;,]/,
    key: skillKey,
    signal,
    async suggest(text, current) {
      const found = await searchSkills(pool.name, { text, limit: SUGGESTIONS }, current);
      return found.skills.map(({ name: skill, holders }) => ({ name: skill, note: count(holders, "expert") }));
    },
  });
}
