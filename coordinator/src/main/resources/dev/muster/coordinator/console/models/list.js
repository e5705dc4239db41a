import { link } from "../app/address.js";
import { follow, get, listPools, path, send } from "../app/api.js";
import { noPools } from "../pools/list.js";
import { fill, h } from "../ui/dom.js";
import { field, formValues, poolSelect } from "../ui/fields.js";
import { card, pageHead, table, tags } from "../ui/layout.js";
import { paged } from "../ui/live.js";
import { OBJECTIVES, objectiveFields, secondsField, settings } from "../ui/solving.js";
import { empty, perform } from "../ui/states.js";
import { ago, number, shortId } from "../ui/words.js";

const PURPOSES = { pool: "Any task", prices: "Foresight" };

/** @param {Visit} visit */
export async function modelList(visit) {
  const pools = await listPools(visit.signal);
  const list = paged({ name: "page", size: 15, signal: visit.signal }, async (offset, limit, signal) => {
    /** @type {{total: number, models: Model[]}} */
    const { total, models } = await get(`v1/models?offset=${offset}&limit=${limit}`, signal);
    return { total, content: total === 0 ? noModels() : registry(models) };
  });
  return [
    pageHead("Models", "The graph networks that the GNN workers have trained, and what they learned."),
    h(
      "div",
      "with-aside",
      card("Registry", null, list.element),
      card("Train a pool model", null, pools.length > 0 ? trainingForm(pools, visit) : noPools()),
    ),
  ];
}

function noModels() {
  return empty(
    "No models yet",
    "The gnn solver stores a model for each task that it solves.",
    h("a", { class: "button", href: link("match", "", { solver: "gnn" }) }, "Solve a task with gnn"),
  );
}

/** @param {Model[]} models */
function registry(models) {
  return table(
    [
      ["Model", ({ id }) => h("a", { class: "id", href: link("models", id) }, shortId(id)), "tight"],
      ["Pool", ({ pool }) => pool],
      ["Trained for", ({ kind, skills = [] }) => (kind === "task" ? tags(skills, "", 4) : PURPOSES[kind])],
      ["Objective", ({ objective }) => OBJECTIVES[objective].label, "minor"],
      ["Epochs", ({ epochs }) => number(epochs), "number minor"],
      ["Trained", ({ createdAt }) => ago(createdAt), "tight minor"],
    ],
    models,
  );
}

/**
 * @param {Pool[]} pools
 * @param {Visit} visit
 */
function trainingForm(pools, { query, signal }) {
  const pool = poolSelect(pools, query);
  const submit = h("button", "primary", "Train");
  const report = h("div");
  const form = h(
    "form",
    "fields",
    h("p", "muted", "One model for a whole pool. The gnn-pool solver then answers a new task in a single pass."),
    field("Pool", pool.element),
    objectiveFields(query, pool),
    secondsField("Time limit (s)", query, 60),
    report,
    submit,
  );

  async function train() {
    /** @type {Job} */
    let job = await send("POST", path`v1/pools/${pool.chosen().name}/models`, settings(formValues(form)));
    fill(
      report,
      h(
        "p",
        { class: "notice", role: "status" },
        "Waiting for a GNN worker to train it. That goes on if you leave this page.",
      ),
    );
    for await (const state of follow(job, signal)) {
      job = state;
    }
    if (job.storedModel === undefined) {
      throw new Error(job.reason ?? `the training ended as ${job.status}, with no model`);
    }
    if (!signal.aborted) {
      location.hash = link("models", job.storedModel);
    }
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    perform(submit, report, train);
  });
  return form;
}
