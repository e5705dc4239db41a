import { h } from "../ui/dom.js";
import { bar } from "../ui/layout.js";
import { count, number } from "../ui/words.js";

/**
 * Each role with a seat that nobody fills, and how the pool narrows for it.
 * @param {Pick<Job, "openSeats" | "explanation">} answer
 */
export function openSeats({ openSeats: open = {}, explanation }) {
  const roles = Object.entries(open).filter(([, seats]) => seats > 0);
  return roles.map(([role, seats]) => {
    const funnel = explanation?.roles?.find((each) => each.role === role)?.funnel;
    return h(
      "div",
      "gaps",
      h("h3", {}, h("span", "tag warn", role), ` ${count(seats, "open seat")}`),
      funnel && funnelSteps(funnel),
    );
  });
}

/** @param {Funnel} funnel */
function funnelSteps({ steps, needed }) {
  const most = Math.max(needed, steps[0]?.experts ?? 0);
  // Counts fall by orders of magnitude, and the last few matter most.
  const length = (/** @type {number} */ experts) => Math.log1p(experts) / Math.log1p(most);
  return h(
    "ol",
    "funnel",
    steps.map(({ test, experts }) =>
      h(
        "li",
        {},
        h("span", {}, test),
        bar(length(experts), experts < needed ? "warn" : ""),
        h("span", "number", number(experts)),
      ),
    ),
    h("li", "muted", h("span", {}, "needed"), h("span"), h("span", "number", number(needed))),
  );
}
