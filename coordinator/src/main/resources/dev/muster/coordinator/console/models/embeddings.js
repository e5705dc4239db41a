import { chart, textTooltip } from "../ui/chart.js";
import { fill, h } from "../ui/dom.js";
import { card } from "../ui/layout.js";
import { empty, failure } from "../ui/states.js";
import { number } from "../ui/words.js";
import { placeLabels } from "./labels.js";

/** A step of exact t-SNE takes time in the square of the points. */
const MOST_POINTS = 800;

/** More names than this would hide the points. */
const MOST_LABELS = 60;

const GRID = { left: 64, right: 56, top: 32, bottom: 84, containLabel: false };
const MARKED_SIZE = 15;
const FONT_SIZE = 12;
const LINE_HEIGHT = 16;

/**
 * The paper's t-SNE plot of a model's experts and skills. A web worker lays it out, and it is drawn as it settles.
 * @param {ModelDetail["embeddings"]} embeddings
 * @param {AbortSignal} signal
 */
export function embeddingCard({ experts, skills }, signal) {
  const all = [
    { name: "Other experts", isSkill: false, marked: false, nodes: experts.filter(({ inTeam }) => !inTeam) },
    { name: "Other skills", isSkill: true, marked: false, nodes: skills.filter(({ inTask }) => !inTask) },
    { name: "The task's skills", isSkill: true, marked: true, nodes: skills.filter(({ inTask }) => inTask) },
    { name: "The team", isSkill: false, marked: true, nodes: experts.filter(({ inTeam }) => inTeam) },
  ];
  const total = experts.length + skills.length;
  if (total === 0) {
    return card("Embeddings", null, empty("Nothing to plot", "This model holds no embeddings."));
  }
  const stride = Math.ceil(total / MOST_POINTS);
  const groups = all
    .map((group) => ({ ...group, nodes: group.nodes.filter((_, at) => group.marked || at % stride === 0) }))
    .filter((group) => group.nodes.length > 0);
  const nodes = groups.flatMap((group) => group.nodes);

  const plot = chart(
    "A map of the embeddings of experts and skills. The team and the task's skills are listed beside it.",
    signal,
  );
  const state = h("span", { role: "status" }, "Laying out…");
  plot.element.classList.add("tall");

  /** @param {Float64Array} places x and y of each node in turn */
  function draw(places) {
    const placeOf = new Map(nodes.map((node, at) => [node, [places[2 * at], places[2 * at + 1]]]));
    const marked = groups.flatMap((group) => (group.marked ? group.nodes : []));
    plot.draw((colors) => {
      const offsets = labelOffsets(marked, placeOf, plot.element);
      return {
        grid: GRID,
        legend: { bottom: 0, itemWidth: 12, itemHeight: 12, itemGap: 16, textStyle: { color: colors.muted } },
        tooltip: textTooltip(({ seriesIndex, dataIndex }) => groups[seriesIndex].nodes[dataIndex].id),
        xAxis: { show: false, min: "dataMin", max: "dataMax" },
        yAxis: { show: false, min: "dataMin", max: "dataMax" },
        series: groups.map((group) => ({
          type: "scatter",
          name: group.name,
          clip: false,
          symbol: group.isSkill ? "diamond" : "circle",
          symbolSize: group.marked ? MARKED_SIZE : 8,
          itemStyle: { color: group.isSkill ? colors.contrast : colors.accent, opacity: group.marked ? 1 : 0.35 },
          label: {
            fontSize: FONT_SIZE,
            lineHeight: LINE_HEIGHT,
            color: colors.text,
            textBorderColor: colors.surface,
            textBorderWidth: 3,
            formatter: ({ dataIndex }) => group.nodes[dataIndex].id,
          },
          data: group.nodes.map((node) => ({
            value: placeOf.get(node) ?? [],
            label: { show: Boolean(offsets.get(node)), position: offsets.get(node) },
          })),
        })),
      };
    });
  }

  const worker = new Worker(new URL("tsne.js", import.meta.url), { type: "module" });
  worker.addEventListener(
    "message",
    (/** @type {MessageEvent<{places: Float64Array, settled: boolean}>} */ { data }) => {
      draw(data.places);
      if (data.settled) {
        fill(state, `t-SNE of ${nodes.length < total ? `${number(nodes.length)} of ` : ""}${number(total)} points`);
        worker.terminate();
      }
    },
  );
  worker.addEventListener("error", () => fill(state, failure(new Error("the layout failed; reload to try again"))));
  signal.addEventListener("abort", () => worker.terminate());
  worker.postMessage(nodes.map(({ vector }) => vector));

  return card(
    "Embeddings",
    state,
    h(
      "p",
      "muted",
      "Experts and skills that the network treats alike lie close together. A model holds only the task's candidates, unless presolve was skipped.",
    ),
    plot.element,
  );
}

/**
 * Where each label starts, in pixels from the top left corner of its point.
 * @template {{id: string}} Node
 * @param {Node[]} marked
 * @param {Map<Node, number[]>} placeOf
 * @param {HTMLElement} plot
 */
function labelOffsets(marked, placeOf, { clientWidth: width, clientHeight: height }) {
  const ruler = h("canvas").getContext("2d");
  if (!ruler || marked.length > MOST_LABELS) {
    return new Map();
  }
  ruler.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  const [across, up] = [0, 1].map((axis) => {
    const all = [...placeOf.values()].map((place) => place[axis]);
    const [least, most] = [Math.min(...all), Math.max(...all)];
    return (/** @type {Node} */ node) => ((placeOf.get(node)?.[axis] ?? 0) - least) / (most - least || 1);
  });
  const points = marked.map((node) => ({
    x: GRID.left + across(node) * (width - GRID.left - GRID.right),
    y: height - GRID.bottom - up(node) * (height - GRID.top - GRID.bottom),
    width: ruler.measureText(node.id).width + 2,
  }));
  const boxes = placeLabels(points, { symbol: MARKED_SIZE, line: LINE_HEIGHT, width, height });
  const corner = MARKED_SIZE / 2;
  return new Map(
    boxes.map((box, at) => [marked[at], box && [box.x - points[at].x + corner, box.y - points[at].y + corner]]),
  );
}
