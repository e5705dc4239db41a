import { link } from "../app/address.js";
import { path, send } from "../app/api.js";
import { lastPool } from "../app/storage.js";
import { h } from "../ui/dom.js";
import { checkbox, disclosure, dropZone, field, fileInput, formFiles, numberInput } from "../ui/fields.js";
import { openUploaded, readingFields } from "../ui/reading.js";
import { perform } from "../ui/states.js";
import { count } from "../ui/words.js";
import { inspector } from "./inspection.js";

/**
 * @param {Pool[]} pools those that exist, to warn before one is replaced
 * @param {string} givenName
 * @param {AbortSignal} signal
 */
export function uploadForm(pools, givenName, signal) {
  const drop = dropZone("experts", "CSV, xlsx or JSON: a list of people, or a skills matrix");
  const name = h("input", { required: true, maxlength: 128, value: givenName, autocomplete: "off", oninput: warn });
  const hint = h("span");
  const submit = h("button", "primary");
  const report = h("div");
  let suggestedName = "";

  function warn() {
    const replaced = pools.find((pool) => pool.name === name.value.trim());
    hint.className = replaced ? "warning" : "";
    hint.textContent = replaced
      ? `This replaces the pool of that name, which has ${count(replaced.experts, "expert")}.`
      : "Letters, digits, dots and dashes.";
    submit.textContent = replaced ? "Replace pool" : "Upload pool";
  }

  drop.input.addEventListener("change", () => {
    if (name.value === suggestedName) {
      name.value = suggestedName = nameFor(drop.input.files?.[0]?.name ?? "");
      warn();
    }
  });

  async function upload() {
    /** @type {Pool} */
    const pool = await send("PUT", path`v1/pools/${name.value.trim()}?` + inspection.options(), formFiles(form));
    lastPool.set(pool.name);
    if (!signal.aborted) {
      openUploaded(link("pools", pool.name), pool.files);
    }
  }

  const form = h(
    "form",
    "fields",
    drop.element,
    field("Pool name", name, hint),
    checkbox("Join the usual spellings, such as React.js and ReactJS", {
      name: "vocabulary",
      value: "standard",
      checked: true,
    }),
    pairCostFields(),
    readingFields("experts", ["id", "skills", "cost", "capacity"]),
    report,
    submit,
  );
  const inspection = inspector(form, signal);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    perform(submit, report, upload);
  });
  warn();
  return { form, inspection: inspection.element };
}

function pairCostFields() {
  const cost = (/** @type {string} */ name) => numberInput(name, new URLSearchParams());
  return disclosure(
    "Pair costs",
    false,
    h("small", {}, "Optional: what it costs to have two experts on one team. Use any one of these three ways."),
    field("File of edges", fileInput("edges"), "Columns a, b and cost."),
    field("Cost of an unlisted pair", cost("defaultPairCost")),
    h("hr"),
    field("File of past projects", fileInput("collaborations"), "Columns project and members."),
    field("Cost of two strangers", cost("collaborationScale")),
    h("hr"),
    field("Cost of two with no skill in common", cost("jaccardScale"), "It falls as their skills overlap."),
  );
}

/** @param {string} fileName */
function nameFor(fileName) {
  return fileName
    .replace(/\.[^.]*$/, "")
    .replace(/[^\p{L}\p{M}\p{N}._]+/gu, "-")
    .replace(/^[.-]+|-$/g, "");
}
