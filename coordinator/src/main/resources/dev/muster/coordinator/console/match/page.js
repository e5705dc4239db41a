import { remember } from "../app/address.js";
import { follow, get, hasEnded, path, searchExperts, searchSkills, send, settledPreview } from "../app/api.js";
import { noPools } from "../pools/list.js";
import { fill, h } from "../ui/dom.js";
import { poolSelect, poolsFor } from "../ui/fields.js";
import { card, pageHead } from "../ui/layout.js";
import { debounced, latestOnly } from "../ui/live.js";
import { listsTeams } from "../ui/solving.js";
import { empty, failure } from "../ui/states.js";
import { taskForm } from "./form.js";
import { asksForSomeone, bestTeamOnly, curlCommand, jobRequest } from "./request.js";
import { resultView } from "./result.js";

/** Long enough to make one request of the several events that one edit can send. */
const SETTLE_MS = 40;

/** Most jobs end within this wait, and then need no stream of events. */
const FIRST_WAIT = "250ms";

/** @param {Visit} visit */
export async function matchPage(visit) {
  const head = pageHead("Match", "Say whom you need. The team follows as you change it.");
  const pools = await poolsFor(visit);
  if (pools.length === 0) {
    return [head, h("div", "card", noPools())];
  }
  const pool = poolSelect(pools, visit.query);
  /** @type {{attributes: AttributeSummary[]}} */
  const { attributes } = await get(path`v1/pools/${pool.chosen().name}/attributes`, visit.signal);

  const form = taskForm(pool, attributes, visit, debounced(SETTLE_MS, visit.signal, solve));
  const result = resultView(form, visit.signal);
  const answer = h("div");
  const command = h("div");
  const nextSignal = latestOnly(visit.signal);
  // On a phone the answer is below the form.
  form.element.addEventListener("submit", () => answer.scrollIntoView({ block: "nearest" }));

  async function solve() {
    if (!form.element.reportValidity()) {
      return;
    }
    const signal = nextSignal();
    const values = form.values();
    const request = jobRequest(values);
    remember(values);
    answer.ariaBusy = "true";
    try {
      if (!asksForSomeone(request)) {
        fill(command);
        const offer = await invitation(form, signal);
        signal.throwIfAborted();
        fill(answer, offer);
      } else {
        const { text, copy } = curlCommand(request);
        fill(command, card("The same request with curl", copy, text));
        await run(request, signal);
      }
    } catch (error) {
      if (!signal.aborted) {
        fill(answer, failure(error, solve));
      }
    }
    if (!signal.aborted) {
      answer.ariaBusy = null;
    }
  }

  /**
   * Shows a preview or, where that proves nothing in its short time, a job until it ends. A job that the user has moved
   * on from is cancelled, to free its worker.
   * @param {JobRequest} request
   * @param {AbortSignal} signal
   */
  async function run(request, signal) {
    const draw = result.begin(request, signal);
    const show = async (/** @type {Job} */ state) => {
      await draw(state);
      signal.throwIfAborted();
      answer.ariaBusy = null;
      if (!answer.contains(result.element)) {
        fill(answer, result.element);
      }
    };
    const whole = listsTeams(request.solver ?? null) && (await settledPreview(request, signal));
    if (whole) {
      return show(whole);
    }
    const best = request.frontier && (await settledPreview(bestTeamOnly(request), signal));
    if (best) {
      await show(best);
    }
    /** @type {Job} */
    let job = await send("POST", `v1/jobs?wait=${FIRST_WAIT}`, request);
    try {
      for await (job of follow(job, signal)) {
        signal.throwIfAborted();
        if (!best || job.optimal) {
          await show(job);
        }
      }
    } finally {
      if (signal.aborted && !hasEnded(job)) {
        await send("DELETE", path`v1/jobs/${job.id}`);
      }
    }
  }

  // Once the form is on the page, where it can point at a wrong value from the URL.
  debounced(0, visit.signal, solve)();
  return [head, h("div", "match", form.element, h("div", "stack", answer, command))];
}

/**
 * What shows before there is a task: the pool's commonest skills, and a ready-made task to try.
 * @param {import("./form.js").TaskForm} form
 * @param {AbortSignal} signal
 */
async function invitation(form, signal) {
  const { name: pool } = form.pool();
  const [{ skills }, { experts }] = await Promise.all([
    searchSkills(pool, { limit: 12 }, signal),
    searchExperts(pool, [["limit", "6"]], signal),
  ]);
  // One skill from each of several experts makes a task that takes a team.
  const example = experts.flatMap((expert) => expert.skills?.slice(0, 1) ?? []);
  const offer = (/** @type {string} */ label, /** @type {string[]} */ names, /** @type {string} */ style) =>
    h("button", { type: "button", class: style, onclick: () => form.addSkills(names) }, label);
  return h(
    "div",
    "card invitation",
    empty(
      "What does the task need?",
      "Add a role, or a few skills, to see the best team. These are the pool's most common.",
      skills.map(({ name }) => offer(name, [name], "small")),
    ),
    example.length > 0 && offer("Or try an example task", example, "link"),
  );
}
