// Filters on the pool's own attributes. Their controls are named PREFIX + is, not, min or max + "." + the attribute.
import { fill, h } from "../ui/dom.js";
import { checkbox, field, numberInput, select } from "../ui/fields.js";
import { picker } from "../ui/picker.js";
import { count, number, skillKey } from "../ui/words.js";
import { removeButton } from "./groups.js";

export const TESTS = ["is", "not", "min", "max"];

/**
 * @param {string} prefix
 * @param {import("./form.js").Context} context
 */
export function filterFields(prefix, { attributes, values, signal }) {
  const list = h("div", "fields");
  const adder = h("div");
  const shown = new Set(filteredAttributes(prefix, values));

  /** @param {string} name */
  function row(name) {
    const attribute = attributes.find((each) => skillKey(each.name) === skillKey(name));
    const control = (/** @type {string} */ test) => `${prefix}${test}.${name}`;
    const isRange = values.has(control("min")) || values.has(control("max")) || attribute?.min !== undefined;
    const end = (/** @type {"min" | "max"} */ test, /** @type {string} */ label) =>
      field(
        `${name} ${label}`,
        numberInput(control(test), values, { min: undefined, placeholder: number(attribute?.[test]) }),
      );
    const element = h(
      "div",
      "filter",
      isRange
        ? h("div", "pair", end("min", "at least"), end("max", "at most"))
        : h(
            "div",
            "field",
            field(name, valuePicker(control("is"), attribute?.values ?? [], values, signal)),
            checkbox("Anyone but these", { name: control("not"), checked: values.has(control("not")) }),
          ),
    );
    element.append(
      removeButton(`Remove the filter on ${name}`, element, () => {
        shown.delete(name);
        TESTS.forEach((test) => values.delete(control(test)));
        offer();
      }),
    );
    return element;
  }

  function offer() {
    const left = attributes.filter(({ name }) => !shown.has(name)).map(({ name }) => [name]);
    const choice = select("", [["", "Add a filter…"], ...left]);
    choice.ariaLabel = "Add a filter";
    choice.addEventListener("change", () => {
      const added = list.appendChild(row(choice.value));
      shown.add(choice.value);
      offer();
      added.querySelector("input")?.focus();
    });
    fill(adder, left.length > 0 && h("div", "field adder", choice));
  }

  fill(list, [...shown].map(row));
  offer();
  return [list, adder];
}

/**
 * @param {string} prefix
 * @param {URLSearchParams} values
 */
export function filteredAttributes(prefix, values) {
  const starts = TESTS.map((test) => `${prefix}${test}.`);
  const names = [...values.keys()].flatMap((key) =>
    starts.filter((start) => key.startsWith(start)).map((start) => key.slice(start.length)),
  );
  return [...new Set(names)];
}

/**
 * @param {string} prefix
 * @param {URLSearchParams} values
 * @returns {Where | undefined}
 */
export function whereOf(prefix, values) {
  const entries = filteredAttributes(prefix, values).flatMap((name) => {
    const [is, not, min, max] = TESTS.map((test) => values.getAll(`${prefix}${test}.${name}`));
    const range = min.length + max.length > 0 && { min: min.map(Number)[0], max: max.map(Number)[0] };
    const test = is.length > 0 ? is : range;
    return test ? [[name, not.length > 0 ? { not: test } : test]] : [];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/**
 * @param {string} name
 * @param {AttributeSummary["values"]} known
 * @param {URLSearchParams} values
 * @param {AbortSignal} signal
 */
function valuePicker(name, known, values, signal) {
  const closeness = (/** @type {string} */ value, /** @type {string} */ text) =>
    Number(skillKey(value) !== skillKey(text));
  return picker({
    name,
    values: values.getAll(name),
    placeholder: "Add a value",
    key: skillKey,
    signal,
    suggest: async (text) =>
      known
        .filter(({ value }) => skillKey(value).includes(skillKey(text)))
        .toSorted((a, b) => closeness(a.value, text) - closeness(b.value, text))
        .map(({ value, holders }) => ({ name: value, note: count(holders, "expert") })),
  }).element;
}
