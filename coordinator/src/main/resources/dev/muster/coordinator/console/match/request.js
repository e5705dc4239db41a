import { apiKey } from "../app/storage.js";
import { fill, h } from "../ui/dom.js";
import { amount, amountsBySkill, listsTeams, settings } from "../ui/solving.js";
import { whereOf } from "./filters.js";
import { LEVEL, rolesOf } from "./roles.js";
import { rulesOf } from "./rules.js";

/** Comes before a skill's name in the name of its weight's field. */
export const WEIGHT = "weight.";

const ALTERNATIVES = 5;

/**
 * The job that the form's values stand for.
 * @param {URLSearchParams} values
 * @returns {JobRequest}
 */
export function jobRequest(values) {
  const list = (/** @type {string} */ name) => (values.has(name) ? values.getAll(name) : undefined);
  const unless = (/** @type {string} */ name) => (values.has(name) ? false : undefined);
  const roles = rolesOf(values).map(({ role }) => role);
  const rules = rulesOf(values).map(({ rule }) => rule);
  return {
    pool: values.get("pool") ?? "",
    task: {
      skills: list("skill"),
      roles: roles.length > 0 ? roles : undefined,
      rules: rules.length > 0 ? rules : undefined,
      where: whereOf("", values),
      levels: amountsBySkill(values, LEVEL),
      weights: amountsBySkill(values, WEIGHT),
      from: values.get("from") ?? undefined,
      to: values.get("to") ?? undefined,
      load: amount(values, "load"),
      effort: amount(values, "effort"),
      required: list("required"),
      budget: amount(values, "budget"),
      maxSize: amount(values, "maxSize"),
      include: list("include"),
      exclude: list("exclude"),
    },
    goal: values.get("goal") === "coverage" ? "coverage" : undefined,
    foresight: values.has("foresight") || undefined,
    ...settings(values),
    ...(listsTeams(values.get("solver"))
      ? !values.has("single") && !values.has("foresight") && { alternatives: ALTERNATIVES, frontier: true }
      : { polish: unless("raw"), presolve: unless("full") }),
  };
}

/**
 * Whether the task wants anyone yet.
 * @param {JobRequest} request
 */
export function asksForSomeone({ task }) {
  return Boolean(task.skills || task.roles || task.rules?.some(({ min }) => min));
}

/**
 * The request without the other teams that it lists, which take most of the time on a large pool.
 * @param {JobRequest} request
 * @returns {JobRequest}
 */
export function bestTeamOnly(request) {
  return { ...request, alternatives: undefined, frontier: undefined };
}

/**
 * The request as a command, with a button that copies it. The key stays out of it.
 * @param {JobRequest} request
 */
export function curlCommand(request) {
  const quoted = (/** @type {string} */ text) => `'${text.replaceAll("'", "'\\''")}'`;
  const waitSeconds = 25 + Math.ceil((request.timeLimitMs ?? 5000) / 1000);
  const command = [
    `curl ${quoted(new URL(`v1/jobs?wait=${waitSeconds}s`, location.href).href)}`,
    apiKey.get() && '-H "Authorization: Bearer $MUSTER_API_KEY"',
    "-H 'Content-Type: application/json'",
    `-d ${quoted(JSON.stringify(request))}`,
  ]
    .filter(Boolean)
    .join(" \\\n  ");
  const text = h("pre", {}, command);
  const copy = h("button", { type: "button", class: "small", "aria-live": "polite" }, "Copy");
  copy.addEventListener("click", async () => {
    try {
      await navigator.clipboard.writeText(command);
      fill(copy, "Copied");
    } catch {
      // Over plain HTTP a page has no clipboard.
      getSelection()?.selectAllChildren(text);
      fill(copy, "Selected: now copy it");
    }
  });
  return { text, copy };
}
