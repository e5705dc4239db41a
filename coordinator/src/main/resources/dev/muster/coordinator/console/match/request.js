import { apiKey } from "../app/storage.js";
import { fill, h } from "../ui/dom.js";
import { amount, settings } from "../ui/solving.js";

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
  const weights = [...values]
    .filter(([name]) => name.startsWith(WEIGHT))
    .map(([name, weight]) => [name.slice(WEIGHT.length), Number(weight)]);
  return {
    pool: values.get("pool") ?? "",
    task: {
      skills: values.getAll("skill"),
      weights: weights.length > 0 ? Object.fromEntries(weights) : undefined,
      required: list("required"),
      budget: amount(values, "budget"),
      maxSize: amount(values, "maxSize"),
      include: list("include"),
      exclude: list("exclude"),
    },
    ...settings(values),
    ...(listsTeams(values.get("solver"))
      ? !values.has("single") && { alternatives: ALTERNATIVES, frontier: true }
      : { polish: unless("raw"), presolve: unless("full") }),
  };
}

/**
 * Only the solvers that prove their answers can list alternatives and the frontier.
 * @param {string | null} solver
 */
export function listsTeams(solver) {
  return solver === "auto" || solver === "exact";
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
