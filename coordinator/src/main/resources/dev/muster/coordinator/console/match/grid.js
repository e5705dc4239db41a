import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { tags } from "../ui/layout.js";
import { number, skillKey } from "../ui/words.js";

/** With more skills than this, their names stand upright to fit. */
const MOST_LEVEL_HEADINGS = 8;

/**
 * Who covers which skill, with the buttons that pin and drop each member.
 * @param {object} shown
 * @param {Team} shown.team
 * @param {Expert[]} shown.members
 * @param {Explanation} [shown.explanation]
 * @param {JobRequest} shown.request
 * @param {import("./form.js").TaskForm} shown.form
 */
export function coverageGrid({ team, members, explanation, request: { task, goal }, form }) {
  const explained = (/** @type {string} */ id) => explanation?.members.find((member) => member.id === id);
  // The server knows levels and other spellings, so its word comes first.
  const held = members.map(({ id, skills = [] }) => new Set((explained(id)?.skills ?? skills).map(skillKey)));
  const showsValue = explanation && goal !== "coverage";
  const missing = new Set(team.missing.map(skillKey));
  const columns = (task.skills ?? []).map((name) => {
    const key = skillKey(name);
    return {
      name,
      key,
      style: missing.has(key) ? "skill missing" : "skill",
      holders: held.filter((skills) => skills.has(key)).length,
    };
  });
  const { hasFees } = form.pool();

  const headings = h(
    "tr",
    {},
    h("th", { scope: "col" }, "Member"),
    task.roles && h("th", { scope: "col" }, "Seat"),
    columns.map(({ name, style }) => h("th", { scope: "col", class: style }, h("span", { title: name }, name))),
    hasFees && h("th", { scope: "col", class: "number" }, "Fee"),
    showsValue &&
      h("th", { scope: "col", class: "number minor", title: "How much the value falls without them" }, "Adds"),
    h("th", { scope: "col", class: "actions" }, h("span", "unseen", "Actions")),
  );
  const rows = members.map(({ id, cost }, row) =>
    h(
      "tr",
      {},
      h("th", { scope: "row" }, h("span", "name", id)),
      task.roles &&
        h(
          "td",
          "seat",
          tags(team.seats?.filter(({ expert }) => expert === id).map(({ role }) => role) ?? [], "accent"),
        ),
      columns.map(({ key, style, holders }) => h("td", style, held[row].has(key) && mark(holders === 1))),
      hasFees && h("td", "number", number(cost)),
      showsValue && h("td", "number minor", number(explained(id)?.valueLost)),
      h("td", "actions", actions(id, task.include?.includes(id) ?? false, form)),
    ),
  );
  const style = columns.length > MOST_LEVEL_HEADINGS ? "grid upright" : "grid";
  return [
    h(
      "div",
      "scroller",
      h(
        "table",
        { class: style, "aria-label": "Who covers which skill" },
        h("thead", {}, headings),
        h("tbody", {}, rows),
      ),
    ),
    columns.length > 0 &&
      h(
        "p",
        { class: "legend", "aria-hidden": "true" },
        h("span", {}, mark(true), "Only this member"),
        h("span", {}, mark(false), "Others too"),
      ),
  ];
}

/** @param {boolean} alone whether no other member has the skill */
function mark(alone) {
  return h(
    "span",
    { class: alone ? "mark alone" : "mark", role: "img", "aria-label": alone ? "covers it alone" : "covers it" },
    icon("check"),
  );
}

/**
 * @param {string} id
 * @param {boolean} pinned
 * @param {import("./form.js").TaskForm} form
 */
function actions(id, pinned, form) {
  const button = { type: "button", class: "quiet small" };
  return [
    h(
      "button",
      {
        ...button,
        "data-key": `pin ${id}`,
        "aria-label": `Pin ${id}`,
        "aria-pressed": String(pinned),
        title: pinned ? "Let the solver decide again" : "Keep on the team",
        onclick: () => form.place([id], pinned ? "neither" : "include"),
      },
      icon("pin"),
      h("span", "minor", pinned ? "Pinned" : "Pin"),
    ),
    h(
      "button",
      {
        ...button,
        "aria-label": `Drop ${id}`,
        title: "Find a team without them",
        onclick: () => form.place([id], "exclude"),
      },
      icon("cross"),
      h("span", "minor", "Drop"),
    ),
  ];
}
