// Changes to the form that would fill an open seat, or make the task feasible. Each is tried first.
import { link } from "../app/address.js";
import { ask, settledPreview } from "../app/api.js";
import { daysBetween, plusDays, shortDay, today } from "../ui/days.js";
import { fill, h } from "../ui/dom.js";
import { listsTeams } from "../ui/solving.js";
import { number } from "../ui/words.js";
import { filteredAttributes, TESTS } from "./filters.js";
import { asksForSomeone, bestTeamOnly, jobRequest } from "./request.js";
import { LEVEL, rolesOf } from "./roles.js";
import { rulesOf } from "./rules.js";
import { openSeats } from "./seats.js";

/** @typedef {{label: string, set: Record<string, string | number>}} Change the empty text removes a parameter */

const MOST_TRIES = 40;
const TRY_MS = 2000;
const MOST_OFFERS = 3;
const MOST_STEPS = 4;

/**
 * Fills in by itself, as the previews come back.
 * @param {Job} job
 * @param {URLSearchParams} values the form that it answers
 * @param {AbortSignal} signal
 */
export function suggestedChanges(job, values, signal) {
  const funnels = h("div", "stack");
  const offers = h("div", "row");
  const unfilled = seatsLeft(job);

  /**
   * @param {Change} change
   * @returns {Promise<Job | undefined>}
   */
  async function attempt(change, explain = false) {
    const request = { ...bestTeamOnly(jobRequest(changed(values, change))), explain, timeLimitMs: TRY_MS };
    if (!asksForSomeone(request) || !listsTeams(request.solver ?? null)) {
      return undefined;
    }
    return (await settledPreview(request, signal)) ?? ask("v1/jobs?wait=30s", request, signal);
  }

  async function search() {
    if (job.status === "infeasible" && rolesOf(values).length > 0) {
      fill(funnels, openSeats((await attempt(seatsLeftOpen(values), true)) ?? {}));
    }
    let tries = 0;
    for (const ladder of ladders(job, values)) {
      for (const change of ladder) {
        if (++tries > MOST_TRIES || offers.childElementCount === MOST_OFFERS) {
          return;
        }
        const answer = await attempt(change);
        if (answer?.status === "done" && seatsLeft(answer) < unfilled) {
          const onclick = () => (location.hash = link("match", "", changed(values, change)));
          offers.append(h("button", { type: "button", onclick }, change.label));
          break;
        }
      }
    }
  }

  if (unfilled > 0) {
    // The answer stands without them, so a failure here is not worth an alarm.
    search().catch(() => undefined);
  }
  return [funnels, offers];
}

/** @param {Job} job */
function seatsLeft({ status, openSeats: open = {} }) {
  return status === "infeasible" ? Infinity : Object.values(open).reduce((sum, seats) => sum + seats, 0);
}

/**
 * The gentlest first. Within one ladder, each change goes further than the last.
 * @param {Job} job
 * @param {URLSearchParams} values
 * @returns {Change[][]}
 */
function ladders({ reason = "" }, values) {
  const roles = rolesOf(values);
  const scopes = [...roles.map(({ prefix, role }) => [prefix, ` for ${role.id}`]), ["", ""]];
  const without = (/** @type {string} */ label, /** @type {(name: string) => boolean} */ test) => {
    const names = [...values.keys()].filter(test);
    return names.length > 0 ? [{ label, set: Object.fromEntries(names.map((name) => [name, ""])) }] : [];
  };
  const budget = /a budget of at least ([\d.]+)/.exec(reason)?.[1];
  return [
    laterStart(reason, values),
    budget
      ? [{ label: `Raise the budget to ${number(Number(budget))}`, set: { budget } }]
      : without("Drop the budget", (name) => name === "budget"),
    without("Allow more members", (name) => name === "maxSize"),
    ...scopes.flatMap(([prefix, whom]) =>
      [...values]
        .filter(([name]) => name.startsWith(prefix + LEVEL))
        .map(([name, level]) =>
          stepsDown(Number(level)).map((lower) => ({
            label: `Accept level ${lower} of ${name.slice((prefix + LEVEL).length)}${whom}`,
            set: { [name]: lower },
          })),
        ),
    ),
    ...scopes.flatMap(([prefix, whom]) =>
      filteredAttributes(prefix, values).map((attribute) =>
        without(`Drop the filter on ${attribute}${whom}`, (name) =>
          TESTS.some((test) => name === `${prefix}${test}.${attribute}`),
        ),
      ),
    ),
    ...rulesOf(values).map(({ prefix }, at) => without(`Drop rule ${at + 1}`, (name) => name.startsWith(prefix))),
    without("Take back the dropped experts", (name) => name === "exclude"),
    without("Unpin everyone", (name) => name === "include"),
    without("Require no skill", (name) => name === "required"),
    ...roles.map(({ prefix, role }) =>
      stepsDown(role.count ?? 1).map((fewer) => ({
        label: `Ask for ${fewer} as ${role.id}`,
        set: { [`${prefix}count`]: fewer },
      })),
    ),
    roles.some(({ role }) => !role.optional) ? [seatsLeftOpen(values)] : [],
  ];
}

/** @param {number} amount */
function stepsDown(amount) {
  return Array.from({ length: MOST_STEPS }, (_, step) => Math.ceil(amount) - 1 - step).filter((lower) => lower > 0);
}

/**
 * @param {string} reason
 * @param {URLSearchParams} values
 * @returns {Change[]}
 */
function laterStart(reason, values) {
  const start = /the earliest start that works is (\d{4}-\d\d-\d\d)/.exec(reason)?.[1];
  const [from, to] = [values.get("from"), values.get("to")];
  if (!start) {
    return [];
  }
  const end = to ? plusDays(to, daysBetween(from ?? today(), start)) : "";
  return [{ label: `Start on ${shortDay(start)}`, set: { from: start, to: end } }];
}

/**
 * @param {URLSearchParams} values
 * @returns {Change}
 */
function seatsLeftOpen(values) {
  const ticks = rolesOf(values).map(({ prefix }) => [`${prefix}optional`, "on"]);
  return { label: "Leave seats open", set: { ...Object.fromEntries(ticks), goal: "coverage", lambda: "" } };
}

/**
 * @param {URLSearchParams} values
 * @param {Change} change
 */
function changed(values, { set }) {
  const next = new URLSearchParams(values);
  for (const [name, value] of Object.entries(set)) {
    if (value === "") {
      next.delete(name);
    } else {
      next.set(name, String(value));
    }
  }
  return next;
}
