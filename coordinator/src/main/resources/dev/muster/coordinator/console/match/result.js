import { link } from "../app/address.js";
import { expertDirectory, hasEnded, path, send } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { badge, card, figures, statusBadge } from "../ui/layout.js";
import { latestOnly } from "../ui/live.js";
import { empty, failure, loading, perform } from "../ui/states.js";
import { count, duration, firstFew, number, percent, sentence } from "../ui/words.js";
import { suggestedChanges } from "./changes.js";
import { alternativesCard, frontierCard, sameTeam } from "./choices.js";
import { coverageGrid } from "./grid.js";
import { holdButton } from "./hold.js";
import { missingSkills } from "./missing.js";
import { openSeats } from "./seats.js";

/**
 * A job's team, and the other teams that can be looked at in its place.
 * @param {import("./form.js").TaskForm} form
 * @param {AbortSignal} visitSignal
 */
export function resultView(form, visitSignal) {
  const teamHost = h("div");
  const alternativesHost = h("div");
  const announcer = h("p", { class: "unseen", role: "status" });
  const frontier = frontierCard(visitSignal);
  const element = h("div", "stack", announcer, teamHost, h("div", "halves", frontier.element, alternativesHost));

  /**
   * Starts on a new job, and gives the function that shows each of its states. The last job's team stays until then.
   * @param {JobRequest} request
   * @param {AbortSignal} jobSignal
   */
  function begin(request, jobSignal) {
    const lookUp = expertDirectory(request.pool, jobSignal);
    const nextSignal = latestOnly(jobSignal);
    const asked = form.values();
    /** @type {number[]} */
    const values = [];

    /**
     * @param {Job} job
     * @param {Team} [picked] shown in place of the job's own team
     */
    async function show(job, picked) {
      const signal = nextSignal();
      const own = job.team && /** @type {Team} */ (job);
      const other = picked && own && !sameTeam(picked, own) ? picked : undefined;
      const team = other ?? own;
      const members = await lookUp(team?.team ?? []);
      if (signal.aborted) {
        return;
      }
      if (own && values.at(-1) !== own.value) {
        values.push(own.value);
      }
      const choose = (/** @type {Team | undefined} */ next) =>
        show(job, next).catch((error) => jobSignal.aborted || fill(teamHost, failure(error)));
      const explanation = other ? undefined : job.explanation;
      const content = team && [
        teamFigures(team, job, request),
        team.team.length > 0 && coverageGrid({ team, members, explanation, request, form }),
        openSeats({ openSeats: team.openSeats, explanation }),
        missingSkills(team, explanation, form),
        !other && [unavailable(explanation), passedOver(explanation), remarks(job, values)],
      ];
      const aside = other ? otherActions(other, form, () => choose(undefined)) : verdict(job);
      const title = team ? (team.team.length > 0 ? `Team of ${team.team.length}` : "The empty team") : "No team";
      const teamCard = card(
        hasEnded(job) || team ? title : "Looking for a team",
        aside,
        content ?? noTeam(job),
        hasEnded(job) && !other && suggestedChanges(job, asked, signal),
        hasEnded(job) && team && team.team.length > 0 && holdButton(request, team),
      );
      teamCard.classList.add("team");
      fill(teamHost, teamCard);
      frontier.show(job.frontier ?? [], team, choose);
      fill(alternativesHost, alternativesCard(job.alternatives ?? [], team, choose, request.goal !== "coverage"));
      if (hasEnded(job)) {
        announcer.textContent = team
          ? `${title}, covering ${percent(team.coverage)} at a cost of ${number(team.cost)}.`
          : title;
      }
    }

    return show;
  }

  return { element, begin };
}

/**
 * @param {Team} team
 * @param {Job} job
 * @param {JobRequest} request
 */
function teamFigures({ coverage, covered, missing, cost, value, seats = [] }, job, { task, goal }) {
  const behind = (job.value ?? value) - value;
  const allSeats = task.roles?.reduce((sum, role) => sum + (role.count ?? 1), 0);
  const parts = [
    allSeats && `${seats.length} of ${count(allSeats, "seat")}`,
    task.skills && `${covered.length} of ${count(covered.length + missing.length, "skill")}`,
  ];
  return figures([
    ["Coverage", percent(coverage), parts.filter(Boolean).join(", ")],
    ["Cost", number(cost), "of the whole team"],
    goal !== "coverage" && [
      "Value",
      number(value),
      behind > 0 ? `${number(behind)} below the best` : "worth minus cost",
    ],
    hasEnded(job)
      ? ["Solved in", duration(job.solveMs), `by ${job.solver}`]
      : ["Found after", duration(job.solveMs), `by ${job.solver}`],
  ]);
}

/**
 * How far the job's team can be trusted, or the means to stop looking for a better one.
 * @param {Job} job
 */
function verdict(job) {
  if (!hasEnded(job)) {
    const report = h("span");
    const stop = h("button", { type: "button", class: "small", "data-key": "stop" }, "Stop");
    stop.addEventListener("click", () => perform(stop, report, () => send("DELETE", path`v1/jobs/${job.id}`)));
    return [report, badge("busy", job.team ? "Improving" : "Searching"), stop];
  }
  if (job.status === "cancelled") {
    return badge("plain", "Stopped early");
  }
  if (job.status !== "done") {
    return statusBadge(job.status);
  }
  return job.optimal ? badge("good", icon("check"), "Proven best") : badge("plain", "Not proven best");
}

/**
 * @param {Team} team
 * @param {import("./form.js").TaskForm} form
 * @param {() => void} back
 */
function otherActions({ team }, form, back) {
  return [
    team.length > 0 &&
      h("button", { type: "button", class: "small", onclick: () => form.place(team, "include") }, "Pin them all"),
    h("button", { type: "button", class: "small", onclick: back }, "Back to the best team"),
  ];
}

/**
 * @param {Job} job
 * @param {number[]} values of the teams that the job went through
 */
function remarks({ optimal, bound, note, storedModel, model }, values) {
  const modelId = storedModel ?? model;
  const trail = values.length > 6 ? [number(values[0]), "…", ...values.slice(-4).map(number)] : values.map(number);
  const parts = [
    values.length > 1 && `The value went ${trail.join(" → ")}.`,
    !optimal && bound !== undefined && `No team can be worth more than ${number(bound)}.`,
    note && sentence(note),
    modelId &&
      h(
        "a",
        { href: link("models", modelId) },
        storedModel ? "See the model that this trained" : "See the model that was used",
      ),
  ].filter(Boolean);
  return (
    parts.length > 0 &&
    h(
      "p",
      "muted",
      parts.map((part) => [part, " "]),
    )
  );
}

/** @param {Explanation | undefined} explanation */
function unavailable(explanation) {
  const reasons = explanation?.unavailable?.map(({ reason }) => reason) ?? [];
  return reasons.length > 0 && h("p", "muted", `Not free: ${reasons.join("; ")}.`);
}

/** @param {Explanation | undefined} explanation */
function passedOver(explanation) {
  const { passedOver: saved = [], costAdded } = explanation?.foresight ?? {};
  const names = firstFew(saved.map(({ expert }) => expert));
  return (
    saved.length > 0 &&
    h("p", "muted", `Saved for later tasks: ${names}. That changes the cost by ${number(costAdded)}.`)
  );
}

/** @param {Job} job */
function noTeam(job) {
  if (!hasEnded(job)) {
    return loading(["Waiting for a worker's first answer. ", h("a", { href: link("status") }, "See the queues")]);
  }
  const titles = new Map([
    ["infeasible", "No team meets these constraints"],
    ["failed", "The solver could not answer"],
  ]);
  return empty(titles.get(job.status) ?? "Stopped before a team was found", job.reason && sentence(job.reason));
}
