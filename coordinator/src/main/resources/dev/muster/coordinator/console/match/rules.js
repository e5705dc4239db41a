import { h } from "../ui/dom.js";
import { field, numberInput, select } from "../ui/fields.js";
import { amount } from "../ui/solving.js";
import { filterFields, whereOf } from "./filters.js";
import { groupList, prefixes } from "./groups.js";
import { skillPicker } from "./roles.js";

const KINDS = [
  ["min", "At least so many fit"],
  ["max", "At most so many fit"],
  ["same", "All have the same"],
  ["spread", "All are close in"],
];

/** @param {import("./form.js").Context} context */
export function ruleFields(context) {
  const { values, attributes } = context;
  return groupList("rule", values, (prefix) => {
    const kind = select(`${prefix}kind`, KINDS.slice(0, attributes.length > 0 ? 4 : 2), values.get(`${prefix}kind`));
    const names = attributes.map(({ name }) => [name]);
    const attribute = part(field("Attribute", select(`${prefix}attribute`, names, values.get(`${prefix}attribute`))));
    const members = part(
      field("Members", numberInput(`${prefix}members`, values, { step: 1, placeholder: 1 })),
      field("Each with", skillPicker(`${prefix}skill`, context).element),
      filterFields(prefix, context),
    );
    const within = part(field("Differing by at most", numberInput(`${prefix}within`, values, { placeholder: 1 })));

    function update() {
      const counts = kind.value === "min" || kind.value === "max";
      members.hidden = members.disabled = !counts;
      attribute.hidden = attribute.disabled = counts;
      within.hidden = within.disabled = kind.value !== "spread";
    }

    kind.addEventListener("change", update);
    update();
    return [field("Rule", kind), attribute, members, within];
  });
}

/**
 * The rules that are complete, each with the prefix of its controls.
 * @param {URLSearchParams} values
 * @returns {{prefix: string, rule: Rule}[]}
 */
export function rulesOf(values) {
  return prefixes("rule", values).flatMap((prefix) => {
    const rule = ruleOf(prefix, values);
    return rule ? [{ prefix, rule }] : [];
  });
}

/**
 * @param {string} prefix
 * @param {URLSearchParams} values
 * @returns {Rule | undefined}
 */
function ruleOf(prefix, values) {
  const kind = values.get(`${prefix}kind`);
  const attribute = values.get(`${prefix}attribute`) ?? "";
  if (kind === "same") {
    return { same: attribute };
  }
  if (kind === "spread") {
    return { spread: attribute, max: amount(values, `${prefix}within`) ?? 1 };
  }
  const profile = { skills: values.getAll(`${prefix}skill`), where: whereOf(prefix, values) };
  const members = amount(values, `${prefix}members`) ?? 1;
  return profile.skills.length > 0 || profile.where
    ? { ...profile, [kind === "max" ? "max" : "min"]: members }
    : undefined;
}

/**
 * Controls that count only for some kinds of rule.
 * @param {...Child} content
 */
function part(...content) {
  return h("fieldset", "fields", content);
}
