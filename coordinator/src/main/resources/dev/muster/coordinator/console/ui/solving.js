// The settings that single jobs, batches, allocations and trainings share.
import { h } from "./dom.js";
import { field, numberInput, select } from "./fields.js";

/** @type {Record<Objective, {label: string, hint: string, fees?: true, pairs?: true}>} */
export const OBJECTIVES = {
  "linear-cost": { label: "Fees", hint: "The most coverage for the least in fees.", fees: true },
  "max-k-cover": { label: "Coverage alone", hint: "The most coverage from a team of limited size, at any cost." },
  "graph-cost": { label: "Pair costs", hint: "Prefers people who work well together.", pairs: true },
  "combined-cost": { label: "Fees and pair costs", hint: "Counts both fees and pair costs.", fees: true, pairs: true },
  "diameter-cost": { label: "Worst pair", hint: "Counts only the team's most costly pair.", pairs: true },
};

/** @type {Record<Solver, string>} */
const SOLVERS = {
  auto: "Finds the best team and proves it, if time allows.",
  exact: "Searches for a proof, with no local search beside it.",
  qubo: "Minimises the paper's QUBO with OR-Tools.",
  anneal: "Anneals the paper's QUBO.",
  greedy: "A baseline: adds the best expert, one at a time.",
  topk: "A baseline: takes the experts who fit the task best.",
  gnn: "Trains a graph network on the task, and stores the model.",
  "gnn-sim": "Reuses the stored model of the most similar task.",
  "gnn-rand": "Takes the best of three stored models, chosen at random.",
  "gnn-warm": "Trains on from the most similar task's model.",
  "gnn-pool": "One pass of the pool's model. Train one under Models first.",
  portfolio: "Races the QUBO and GNN workers, and keeps the best team.",
};

const GOALS = [
  ["coverage", "Cover the most, at the least cost"],
  ["value", "Weigh each skill against its cost"],
];

/**
 * A blank form starts on coverage. An address that describes a request and has no goal means the API's default.
 * @param {URLSearchParams} values
 */
export function goalSelect(values) {
  const isBlank = [...values.keys()].every((name) => name === "pool");
  return select("goal", GOALS, values.get("goal") ?? (isBlank ? "coverage" : "value"));
}

/**
 * Only the solvers that prove their answers can list alternatives and the frontier.
 * @param {string | null} solver
 */
export function listsTeams(solver) {
  return solver === "auto" || solver === "exact";
}

/**
 * The objective and its numbers. Objectives that the chosen pool has no costs for cannot be chosen.
 * @param {URLSearchParams} values
 * @param {{element: HTMLElement, chosen: () => Pool}} pool
 * @param {HTMLSelectElement} [goal] without one, the goal is value
 */
export function objectiveFields(values, pool, goal) {
  const options = Object.entries(OBJECTIVES).map(([name, { label }]) => [name, label]);
  const objective = select("objective", options, values.get("objective"));
  const hint = h("span");
  const size = numberInput("k", values, { min: 1, step: 1, required: true, value: values.get("k") ?? 3 });
  const sizeField = field("Team size", size);
  const lambda = numberInput("lambda", values, { placeholder: 50 });
  const lambdaField = field(
    "Worth of a skill (λ)",
    lambda,
    "A team's value is this for each skill covered, less its cost.",
  );
  const describe = (/** @type {string} */ name) => OBJECTIVES[/** @type {Objective} */ (name)];

  function update() {
    const { hasFees, hasPairCosts } = pool.chosen();
    const covering = goal?.value === "coverage";
    lambdaField.hidden = lambda.disabled = covering;
    for (const option of objective.options) {
      const { label, fees, pairs } = describe(option.value);
      const lacking = (fees && !hasFees && !covering) || (pairs && !hasPairCosts);
      option.disabled = Boolean(lacking);
      option.text = lacking ? `${label} (not in this pool)` : label;
    }
    if (objective.selectedOptions[0].disabled) {
      objective.selectedIndex = [...objective.options].findIndex((option) => !option.disabled);
    }
    hint.textContent = describe(objective.value).hint;
    sizeField.hidden = size.disabled = objective.value !== "max-k-cover";
  }

  objective.addEventListener("change", update);
  pool.element.addEventListener("change", update);
  goal?.addEventListener("change", update);
  update();
  return [field("Objective", objective, hint), h("div", "pair", lambdaField, sizeField)];
}

/**
 * @param {URLSearchParams} values
 * @param {HTMLSelectElement} goal
 */
export function solverField(values, goal) {
  const options = Object.keys(SOLVERS).map((name) => [name]);
  const solver = select("solver", options, values.get("solver"));
  const hint = h("span");
  const update = () => (hint.textContent = SOLVERS[/** @type {Solver} */ (solver.value)]);
  solver.addEventListener("change", () => {
    update();
    if (!listsTeams(solver.value) && goal.value === "coverage") {
      // The other solvers know only this goal.
      goal.value = "value";
      goal.dispatchEvent(new Event("change"));
    }
  });
  update();
  return { element: field("Solver", solver, hint), select: solver };
}

/**
 * @param {string} label
 * @param {URLSearchParams} values
 * @param {number} byDefault the server's default, in seconds
 */
export function secondsField(label, values, byDefault) {
  return field(label, numberInput("seconds", values, { min: 0.001, placeholder: byDefault }));
}

/**
 * The request's fields for the settings above. Those left blank stay undefined, and so get the server's defaults.
 * @param {URLSearchParams} values
 */
export function settings(values) {
  const seconds = amount(values, "seconds");
  return {
    objective: /** @type {Objective} */ (values.get("objective")),
    lambda: amount(values, "lambda"),
    k: amount(values, "k"),
    solver: /** @type {Solver | null} */ (values.get("solver")) ?? undefined,
    timeLimitMs: seconds && Math.round(seconds * 1000),
    seed: amount(values, "seed"),
  };
}

/**
 * @param {URLSearchParams} values
 * @param {string} name
 */
export function amount(values, name) {
  return values.has(name) ? Number(values.get(name)) : undefined;
}

/**
 * The amounts whose fields are named by a prefix and a skill.
 * @param {URLSearchParams} values
 * @param {string} prefix
 * @returns {Record<string, number> | undefined}
 */
export function amountsBySkill(values, prefix) {
  const entries = [...values]
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, text]) => [name.slice(prefix.length), Number(text)]);
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
