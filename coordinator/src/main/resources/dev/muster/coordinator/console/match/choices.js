// The other teams that a job lists: the frontier and the alternatives.
import { axis, chart, textTooltip } from "../ui/chart.js";
import { fill, h } from "../ui/dom.js";
import { card } from "../ui/layout.js";
import { firstFew, number, percent } from "../ui/words.js";

/**
 * @param {Team} one
 * @param {Team | undefined} other
 */
export function sameTeam(one, other) {
  return one.team.length === other?.team.length && one.team.every((id) => other.team.includes(id));
}

/** @param {Team} team */
const names = ({ team }) => firstFew(team) || "Nobody";

/**
 * The cheapest team for each level of coverage. A point is chosen in the plot, or with the buttons under it.
 * @param {AbortSignal} signal
 */
export function frontierCard(signal) {
  /** @type {(index: number) => void} */
  let pick = () => {};
  const plot = chart("Coverage against cost. The buttons that follow choose the same points.", signal, (index) =>
    pick(index),
  );
  const buttons = h("div", { class: "steps", role: "group", "aria-label": "Points of the frontier" });
  const element = card("Cost and coverage", "Choose a point", plot.element, buttons);

  /**
   * @param {Team[]} teams
   * @param {Team | undefined} shown
   * @param {(team: Team) => void} choose
   */
  function show(teams, shown, choose) {
    element.hidden = teams.length < 2;
    pick = (index) => choose(teams[index]);
    // The best team need not be the frontier's own, when another is just as good.
    const isShown = (/** @type {Team} */ team) => team.coverage === shown?.coverage && team.cost === shown.cost;
    const describe = (/** @type {Team} */ team) => `${percent(team.coverage)} for ${number(team.cost)}`;
    fill(
      buttons,
      teams.map((team, index) =>
        h(
          "button",
          {
            type: "button",
            class: "small",
            "data-key": index,
            "aria-label": describe(team),
            "aria-pressed": String(isShown(team)),
            onclick: () => choose(team),
          },
          `${Math.round(team.coverage * 100)}%`,
        ),
      ),
    );
    plot.draw((colors) => ({
      tooltip: textTooltip(({ dataIndex }) => `${describe(teams[dataIndex])}: ${names(teams[dataIndex])}`),
      xAxis: axis(colors, "x", "Cost"),
      yAxis: { ...axis(colors, "y", "Coverage", percent), min: 0, max: 1, interval: 0.25 },
      series: {
        type: "line",
        step: "end",
        symbol: "circle",
        lineStyle: { color: colors.accent, width: 1.5, opacity: 0.5 },
        data: teams.map((team) => ({
          value: [team.cost, team.coverage],
          symbolSize: isShown(team) ? 16 : 12,
          itemStyle: {
            color: isShown(team) ? colors.accent : colors.surface,
            borderColor: colors.accent,
            borderWidth: 2,
          },
        })),
      },
    }));
  }

  return { element, show };
}

/**
 * @param {Team[]} teams best first
 * @param {Team | undefined} shown
 * @param {(team: Team) => void} choose
 * @param {boolean} byValue false under the goal of coverage, where the value says little
 */
export function alternativesCard(teams, shown, choose, byValue) {
  const choices = teams.map((team, index) =>
    h(
      "button",
      { type: "button", "data-key": index, "aria-pressed": String(sameTeam(team, shown)), onclick: () => choose(team) },
      h(
        "span",
        {},
        h("span", "name", names(team)),
        h("small", {}, `Covers ${percent(team.coverage)} for ${number(team.cost)}`),
      ),
      byValue && h("span", "number", h("span", "unseen", "Value "), number(team.value)),
    ),
  );
  return teams.length > 1 && card("Alternatives", byValue ? "By value" : "Best first", h("div", "choices", choices));
}
