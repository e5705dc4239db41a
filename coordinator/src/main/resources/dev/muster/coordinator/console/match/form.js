import { link } from "../app/address.js";
import { searchExperts } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { checkbox, disclosure, field, formValues, numberInput } from "../ui/fields.js";
import { table } from "../ui/layout.js";
import { picker } from "../ui/picker.js";
import { goalSelect, listsTeams, objectiveFields, secondsField, solverField } from "../ui/solving.js";
import { filterFields, TESTS } from "./filters.js";
import { prefixes } from "./groups.js";
import { WEIGHT } from "./request.js";
import { LEVEL, roleFields, skillPicker, SUGGESTIONS } from "./roles.js";
import { ruleFields } from "./rules.js";

/** @typedef {ReturnType<typeof taskForm>} TaskForm */

/**
 * What the parts of the form are built from.
 * @typedef {{pool: Pool, attributes: AttributeSummary[], values: URLSearchParams, signal: AbortSignal}} Context
 */

/** The parameters that name a pool's own experts or attributes. */
const OF_THE_POOL = new RegExp(`^(include$|exclude$|rule\\.|(role\\.\\d+\\.)?(${TESTS.join("|")})\\.)`);

/**
 * The task and how to solve it.
 * @param {ReturnType<typeof import("../ui/fields.js").poolSelect>} pool
 * @param {AttributeSummary[]} attributes of that pool
 * @param {Visit} visit its query holds the first values
 * @param {() => void} onChange
 */
export function taskForm(pool, attributes, { query, signal }, onChange) {
  const context = { pool: pool.chosen(), attributes, values: query, signal };
  const skills = skillPicker("skill", context);
  const goal = goalSelect(query);
  const day = (/** @type {string} */ name) => h("input", { type: "date", name, value: query.get(name) ?? "" });
  const include = expertPicker("include", pool.chosen, query, signal);
  const exclude = expertPicker("exclude", pool.chosen, query, signal);
  const priorities = h("div", "priorities");
  const has = (/** @type {string[]} */ ...names) => names.some((name) => query.has(name));
  const people = disclosure(
    "Pinned and dropped experts",
    has("include", "exclude"),
    field("Must be on the team", include.element),
    field("Must not be", exclude.element),
  );
  const element = h(
    "form",
    { class: "card fields", "aria-label": "Task" },
    field("Pool", pool.element),
    roleFields(context),
    field("Skills needed", skills.element, "Any member may bring these."),
    filterFields("", context),
    h("div", "pair", field("From", day("from")), field("To", day("to"))),
    checkbox("Save scarce people for later tasks (foresight)", { name: "foresight", checked: query.has("foresight") }),
    disclosure("Rules for the team", prefixes("rule", query).length > 0, ruleFields(context)),
    disclosure(
      "Budget and size",
      has("budget", "maxSize", "effort", "load"),
      h(
        "div",
        "pair",
        field("Budget", numberInput("budget", query, { placeholder: "No limit" })),
        field("Most members", numberInput("maxSize", query, { step: 1, placeholder: "No limit" })),
        field("Effort", numberInput("effort", query, { placeholder: 1 }), "Multiplies each fee: days, for day rates."),
        field("Load", numberInput("load", query, { min: 1, step: 1, placeholder: 1 }), "Of each member's capacity."),
      ),
    ),
    disclosure(
      "Levels, weights and required skills",
      has("required") || [...query.keys()].some((name) => name.startsWith(WEIGHT) || name.startsWith(LEVEL)),
      priorities,
    ),
    people,
    h("hr"),
    field("Goal", goal),
    disclosure("What counts as cost", goal.value === "value", objectiveFields(query, pool, goal)),
    solverFields(query, goal),
    h("button", "primary", "Find the team"),
  );

  function changed() {
    fill(priorities, priorityTable(skills.values(), formValues(element)));
    onChange();
  }

  /**
   * Puts experts on one of the two lists, or on neither, and takes them off the other.
   * @param {string[]} ids
   * @param {"include" | "exclude" | "neither"} list
   */
  function place(ids, list) {
    const others = (/** @type {string[]} */ listed) => listed.filter((id) => !ids.includes(id));
    include.set([...others(include.values()), ...(list === "include" ? ids : [])]);
    exclude.set([...others(exclude.values()), ...(list === "exclude" ? ids : [])]);
    people.open = true;
    onChange();
  }

  // Another pool has other attributes, so the form is built anew.
  pool.element.addEventListener("change", (event) => {
    event.stopPropagation();
    const kept = [...formValues(element)].filter(([name]) => !OF_THE_POOL.test(name));
    location.hash = link("match", "", new URLSearchParams(kept));
  });
  element.addEventListener("picked", changed);
  // A picker's text box has no name, and what is typed there is not yet part of the task.
  element.addEventListener("change", ({ target }) => /** @type {HTMLInputElement} */ (target).name && onChange());
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    onChange();
  });
  fill(priorities, priorityTable(skills.values(), query));

  return {
    element,
    pool: pool.chosen,
    values: () => formValues(element),
    place,
    /** @param {string[]} names */
    addSkills(names) {
      skills.set([...skills.values(), ...names]);
      changed();
    },
  };
}

/**
 * @param {string} name
 * @param {() => Pool} pool
 * @param {URLSearchParams} values
 * @param {AbortSignal} signal
 */
function expertPicker(name, pool, values, signal) {
  return picker({
    name,
    values: values.getAll(name),
    placeholder: "Add an expert",
    signal,
    async suggest(text, current) {
      // A search lists in the pool's order, so the expert with just this id could be pages away.
      const queries = [[["id", text]], Object.entries({ q: text, limit: `${SUGGESTIONS}` })].slice(text ? 0 : 1);
      const pages = await Promise.all(queries.map((query) => searchExperts(pool().name, query, current)));
      const found = new Map(pages.flatMap(({ experts }) => experts).map((expert) => [expert.id, expert]));
      return [...found.values()].map(({ id, skills = [] }) => ({ name: id, note: skills.join(", ") }));
    },
  });
}

/**
 * @param {string[]} skills
 * @param {URLSearchParams} values
 */
function priorityTable(skills, values) {
  if (skills.length === 0) {
    return h("small", {}, "Add skills first. Then weigh them here, or insist on them.");
  }
  const required = values.getAll("required");
  return table(
    [
      ["Skill", (skill) => skill],
      [
        "Level",
        (skill) =>
          numberInput(LEVEL + skill, values, { min: 0.01, placeholder: "Any", "aria-label": `Level of ${skill}` }),
      ],
      [
        "Weight",
        (skill) => numberInput(WEIGHT + skill, values, { placeholder: 1, "aria-label": `Weight of ${skill}` }),
      ],
      [
        "Required",
        (skill) =>
          h("input", {
            type: "checkbox",
            name: "required",
            value: skill,
            checked: required.includes(skill),
            "aria-label": `Require ${skill}`,
          }),
        "number",
      ],
    ],
    skills,
  );
}

/**
 * @param {URLSearchParams} values
 * @param {HTMLSelectElement} goal
 */
function solverFields(values, goal) {
  const solver = solverField(values, goal);
  const single = checkbox("Skip the alternatives and the frontier", { name: "single", checked: values.has("single") });
  const raw = checkbox("Skip polishing by local search", { name: "raw", checked: values.has("raw") });
  const full = checkbox("Skip presolve: work on the whole pool", { name: "full", checked: values.has("full") });
  const update = () => {
    raw.hidden = full.hidden = listsTeams(solver.select.value);
    single.hidden = !raw.hidden;
  };
  solver.select.addEventListener("change", update);
  update();
  return disclosure(
    "Solver and time limit",
    solver.select.value !== "auto" || values.has("seconds"),
    solver.element,
    h(
      "div",
      "pair",
      secondsField("Time limit (s)", values, 5),
      field("Seed", numberInput("seed", values, { step: 1, placeholder: 0 })),
    ),
    single,
    raw,
    full,
  );
}
