import { h } from "../ui/dom.js";
import { tags } from "../ui/layout.js";
import { number, sentence } from "../ui/words.js";

/** The constraints that an explanation can name. */
const LIMITS = new Map([
  ["budget", "the budget"],
  ["maxSize", "the limit on members"],
  ["k", "the team size"],
]);

/**
 * The skills that a team leaves uncovered, and why where the job says.
 * @param {Team} team
 * @param {Explanation | undefined} explanation
 * @param {import("./form.js").TaskForm} form
 */
export function missingSkills({ missing }, explanation, form) {
  if (missing.length === 0) {
    return null;
  }
  const reasons = explanation?.missing.map((gap) => {
    const { skill, expert, breaks } = gap;
    const add =
      expert !== undefined &&
      breaks.length === 0 &&
      h("button", { type: "button", class: "link", onclick: () => form.place([expert], "include") }, `Add ${expert}`);
    return h("li", {}, h("span", "tag warn", skill), h("span", {}, reason(gap), " ", add));
  });
  return h("div", "gaps", h("h3", {}, "Not covered"), reasons ? h("ul", {}, reasons) : tags(missing, "warn"));
}

/** @param {Explanation["missing"][number]} gap */
function reason({ holders, expert, cost, valueChange = 0, breaks, funnel, didYouMean }) {
  if (funnel && expert === undefined) {
    return sentence(funnel.text);
  }
  if (holders === 0) {
    return `Nobody in the pool has this skill.${didYouMean?.length ? ` Did you mean ${didYouMean.join(" or ")}?` : ""}`;
  }
  if (expert === undefined) {
    return holders === 1
      ? "The only expert who has it is dropped."
      : `All ${number(holders)} experts who have it are dropped.`;
  }
  const offer = cost ? `The cheapest way is ${expert}, for ${number(cost)} more` : `It takes adding ${expert}`;
  if (breaks.length > 0) {
    return `${offer}, which would exceed ${breaks.map((name) => LIMITS.get(name) ?? name).join(" and ")}.`;
  }
  if (valueChange === 0) {
    return `${offer}, which would leave the value as it is.`;
  }
  return `${offer}, which would ${valueChange < 0 ? "lower" : "raise"} the value by ${number(Math.abs(valueChange))}.`;
}
