import { get } from "../app/api.js";
import { axis, chart, textTooltip } from "../ui/chart.js";
import { fill, h } from "../ui/dom.js";
import { badge, card, figures, pageHead, table } from "../ui/layout.js";
import { poll } from "../ui/live.js";
import { empty } from "../ui/states.js";
import { count, duration, number } from "../ui/words.js";

const LANES = { fast: "Single jobs", bulk: "Batches", long: "Long jobs", retry: "Second attempts" };

/** @param {Visit} visit */
export async function statusPage({ signal }) {
  const health = h("span", { role: "status" });
  const overview = h("div", "card");
  const queues = h("div", "halves");
  const plot = chart("Tasks ended in each second of the last minute.", signal);

  async function refresh() {
    /** @type {ServiceStatus} */
    const status = await get("v1/status", signal);
    const { workers, backlog, throughput } = status;
    const verdict = healthBadge(status);
    if (verdict.textContent !== health.textContent) {
      fill(health, verdict);
    }
    fill(
      overview,
      figures([
        ["Tasks a second", number(throughput.tasksPerSecond), "over the last 10 s"],
        ["Open jobs", number(backlog.jobs), "queued or running"],
        ["Open batch tasks", number(backlog.batchTasks), "queued or running"],
        ["Workers", number(workers.qubo + workers.gnn), `${workers.qubo} QUBO, ${workers.gnn} GNN`],
        ["Results kept for", duration(status.retentionMs)],
      ]),
    );
    fill(queues, workerCard("qubo", status), workerCard("gnn", status));
    plot.draw((colors) => throughputPlot(throughput.lastMinute, colors));
    return true;
  }

  await refresh();
  return [
    pageHead(
      "Status",
      [
        "The whole service, over all coordinators. Prometheus finds more at ",
        h("a", { href: "metrics" }, "/metrics"),
        ".",
      ],
      health,
    ),
    poll(2000, signal, refresh),
    overview,
    card("Throughput", "The last minute", plot.element),
    queues,
  ];
}

/** @param {ServiceStatus} status */
function healthBadge({ kafkaReachable, workers }) {
  if (!kafkaReachable) {
    return badge("bad", "Kafka does not answer");
  }
  return workers.qubo === 0 ? badge("warn", "No QUBO worker is running") : badge("good", "Taking jobs");
}

/**
 * @param {number[]} seconds tasks ended in each, oldest first
 * @param {import("../ui/chart.js").Palette} colors
 * @returns {ChartOption}
 */
function throughputPlot(seconds, colors) {
  const when = (/** @type {number} */ offset) => (offset === 0 ? "now" : `${-offset} s ago`);
  const points = seconds.map((tasks, at) => [at + 1 - seconds.length, tasks]);
  return {
    grid: { left: 8, right: 20, top: 30, bottom: 10, containLabel: true },
    tooltip: textTooltip(
      ({ dataIndex }) => `${count(seconds[dataIndex], "task")}, ${when(points[dataIndex][0])}`,
      "axis",
    ),
    xAxis: { ...axis(colors, "x", "", when), min: -seconds.length, max: 0 },
    yAxis: { ...axis(colors, "y", "Tasks a second"), minInterval: 1 },
    series: { type: "line", data: points, showSymbol: false, color: colors.accent, areaStyle: { opacity: 0.12 } },
  };
}

/**
 * @param {"qubo" | "gnn"} worker
 * @param {ServiceStatus} status
 */
function workerCard(worker, { workers, lanes }) {
  const own = lanes.filter((lane) => lane.worker === worker);
  return card(
    `${worker.toUpperCase()} workers`,
    badge(workers[worker] > 0 ? "good" : "warn", workers[worker] > 0 ? `${workers[worker]} running` : "None running"),
    own.length === 0
      ? empty("The queues are unknown", "They show once Kafka answers.")
      : table(
          [
            ["Queue", ({ lane }) => LANES[lane]],
            ["Depth", ({ lag }) => number(lag), "number"],
            ["Oldest", ({ lag, oldestAgeMs }) => (lag > 0 ? duration(oldestAgeMs) : "–"), "number"],
            ["Slots", ({ slots }) => number(slots), "number"],
          ],
          own,
        ),
    workers[worker] === 0 &&
      h("p", "muted", "Their jobs wait until you start one with ", h("code", {}, `./muster worker-${worker}`), "."),
  );
}
