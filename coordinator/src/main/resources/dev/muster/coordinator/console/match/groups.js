// Parts of the form that a user adds and removes. The controls of each share a prefix, such as "role.2.".
import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";

/**
 * The prefixes of one kind of group, in the order of the form.
 * @param {"role" | "rule"} kind
 * @param {URLSearchParams} values
 */
export function prefixes(kind, values) {
  const pattern = new RegExp(`^${kind}\\.\\d{1,6}\\.`);
  return [...new Set([...values.keys()].flatMap((key) => pattern.exec(key) ?? []))];
}

/**
 * @param {"role" | "rule"} kind
 * @param {URLSearchParams} values
 * @param {(prefix: string) => Child} content
 */
export function groupList(kind, values, content) {
  const given = prefixes(kind, values);
  let last = Math.max(0, ...given.map((prefix) => Number(prefix.split(".")[1])));

  /** @param {string} prefix */
  function group(prefix) {
    const name = `${kind} ${prefix.split(".")[1]}`;
    const element = h("div", { class: "group fields", role: "group", "aria-label": name }, content(prefix));
    element.append(removeButton(`Remove ${name}`, element));
    return element;
  }

  const list = h("div", "fields", given.map(group));
  const onclick = () => {
    const added = list.appendChild(group(`${kind}.${++last}.`));
    /** @type {HTMLElement | null} */ (added.querySelector("[role=combobox], select"))?.focus();
  };
  return [list, h("button", { type: "button", class: "small add", onclick }, `Add a ${kind}`)];
}

/**
 * @param {string} label
 * @param {HTMLElement} part
 * @param {() => void} [onRemove]
 */
export function removeButton(label, part, onRemove) {
  const onclick = () => {
    const list = part.parentElement;
    part.remove();
    onRemove?.();
    list?.dispatchEvent(new Event("picked", { bubbles: true }));
    list?.nextElementSibling?.closest("button")?.focus();
  };
  return h("button", { type: "button", class: "quiet small remove", "aria-label": label, onclick }, icon("cross"));
}
