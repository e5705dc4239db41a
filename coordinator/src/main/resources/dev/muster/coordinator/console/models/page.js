import { link } from "../app/address.js";
import { get, path } from "../app/api.js";
import { axis, chart, textTooltip } from "../ui/chart.js";
import { h } from "../ui/dom.js";
import { card, figures, pageHead, tags } from "../ui/layout.js";
import { OBJECTIVES } from "../ui/solving.js";
import { empty } from "../ui/states.js";
import { ago, bytes, number, shortId } from "../ui/words.js";
import { embeddingCard } from "./embeddings.js";

/** @param {Visit} visit */
export async function modelPage({ id, signal }) {
  /** @type {ModelDetail} */
  const model = await get(path`v1/models/${id}`, signal);
  const { kind, pool, objective, lambda, k, skills = [], team = [], prices } = model;
  const task = new URLSearchParams({
    pool,
    objective,
    lambda: `${lambda}`,
    solver: { task: "gnn-warm", pool: "gnn-pool", prices: "auto" }[kind],
  });
  skills.forEach((skill) => task.append("skill", skill));
  if (k) {
    task.set("k", `${k}`);
  }
  const loss = card("Training loss", null, lossPlot(model, signal));
  return [
    pageHead(
      `Model ${shortId(id)}`,
      [
        `Trained ${ago(model.createdAt)} for ${{ task: "one task", pool: "any task", prices: "foresight" }[kind]} on `,
        h("a", { href: link("pools", pool) }, pool),
        `, version ${model.poolVersion}.`,
      ],
      h("a", { class: "button", href: link("match", "", task) }, "Open in Match"),
    ),
    h(
      "div",
      "card",
      figures([
        ["Objective", OBJECTIVES[objective].label, `λ = ${number(lambda)}${k ? `, k = ${k}` : ""}`],
        kind === "task" && ["Value", number(model.value), "before repair and polish"],
        prices !== undefined && ["Expected gain", `${number(100 * prices.expectedGain)}%`, `policy: ${prices.policy}`],
        ["Epochs", number(model.epochs)],
        ["Size", bytes(model.bytes), `${number(model.hiddenSize)} hidden units`],
      ]),
    ),
    kind !== "task"
      ? loss
      : h(
          "div",
          "with-aside",
          embeddingCard(model.embeddings, signal),
          h(
            "div",
            "stack",
            card("The task's skills", null, tags(skills, "warn")),
            card(
              "The network's team",
              null,
              team.length > 0 ? tags(team, "accent") : h("p", "muted", "It chose nobody."),
            ),
            loss,
          ),
        ),
  ];
}

/**
 * @param {ModelDetail} model
 * @param {AbortSignal} signal
 */
function lossPlot({ lossCurve, epochs }, signal) {
  if (lossCurve.length === 0) {
    return empty("No loss curve", "This model was stored before its first epoch ended.");
  }
  // A long training keeps its loss at every second epoch, or every fourth, and so on.
  const spacing = 2 ** Math.max(0, Math.round(Math.log2(epochs / lossCurve.length)));
  const points = lossCurve.map((loss, at) => [1 + at * spacing, loss]);
  const plot = chart(`The loss went from ${number(lossCurve[0])} to ${number(lossCurve.at(-1))}.`, signal);
  plot.draw((colors) => ({
    tooltip: textTooltip(({ dataIndex }) => `Epoch ${points[dataIndex][0]}: ${number(points[dataIndex][1])}`, "axis"),
    xAxis: { ...axis(colors, "x", "Epoch"), minInterval: 1 },
    yAxis: { ...axis(colors, "y", "Loss"), scale: true },
    series: { type: "line", data: points, showSymbol: points.length === 1, color: colors.accent },
  }));
  return plot.element;
}
