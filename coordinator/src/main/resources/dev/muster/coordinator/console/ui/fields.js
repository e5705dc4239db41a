// Form controls. A form's state is read from the controls themselves, by their names.
import { ApiError, listPools } from "../app/api.js";
import { lastPool } from "../app/storage.js";
import { fill, h } from "./dom.js";
import { icon } from "./icons.js";
import { bytes } from "./words.js";

let ids = 0;

export const newId = () => `field-${++ids}`;

/**
 * @param {string} label
 * @param {HTMLElement} control an input or a select, or something that holds one
 * @param {Child} [hint]
 */
export function field(label, control, hint) {
  const target = control.querySelector("input:not([type=hidden])") ?? control;
  target.id = newId();
  const note = hint ? h("small", { id: newId() }, hint) : undefined;
  if (note) {
    target.setAttribute("aria-describedby", note.id);
  }
  return h("div", "field", h("label", { for: target.id }, label), control, note);
}

/**
 * @param {string} name
 * @param {URLSearchParams} values
 * @param {Attributes} [attributes] by default it takes any amount that is not negative
 */
export function numberInput(name, values, attributes) {
  return h("input", { type: "number", name, min: 0, step: "any", value: values.get(name) ?? "", ...attributes });
}

/**
 * @param {string} name
 * @param {string[][]} options each a value and its label
 * @param {string | null} [chosen]
 */
export function select(name, options, chosen) {
  return h(
    "select",
    { name },
    options.map(([value, label = value]) => h("option", { value, selected: value === chosen }, label)),
  );
}

/**
 * A choice of pool that starts at the one asked for, or else at the one used last.
 * @param {Pool[]} pools not empty
 * @param {URLSearchParams} values
 */
export function poolSelect(pools, values) {
  const options = pools.map(({ name }) => [name]);
  const element = select("pool", options, values.get("pool") ?? lastPool.get());
  element.addEventListener("change", () => lastPool.set(element.value));
  return { element, chosen: () => pools[element.selectedIndex] };
}

/**
 * The pools, with a refusal if the address names one that is not among them.
 * @param {Visit} visit
 */
export async function poolsFor({ query, signal }) {
  const pools = await listPools(signal);
  const wanted = query.get("pool");
  if (pools.length > 0 && wanted !== null && !pools.some(({ name }) => name === wanted)) {
    throw new ApiError(404, { detail: `there is no pool "${wanted}"` });
  }
  return pools;
}

/**
 * @param {string} label
 * @param {Attributes} attributes
 */
export function checkbox(label, attributes) {
  return h("label", "checkbox", h("input", { type: "checkbox", ...attributes }), label);
}

/**
 * @param {string} summary
 * @param {boolean} open
 * @param {...Child} content
 */
export function disclosure(summary, open, ...content) {
  const element = h("details", { open }, h("summary", {}, summary), h("div", "fields", content));
  // A browser cannot point at a wrong value that is folded away.
  element.addEventListener("invalid", () => (element.open = true), true);
  return element;
}

/**
 * The values of a form that are filled in, files aside.
 * @param {HTMLFormElement} form
 */
export function formValues(form) {
  return new URLSearchParams(
    [...new FormData(form)].flatMap(([name, value]) => (typeof value === "string" && value ? [[name, value]] : [])),
  );
}

/**
 * The files chosen in a form.
 * @param {HTMLFormElement} form
 */
export function formFiles(form) {
  const files = new FormData();
  for (const [name, value] of new FormData(form)) {
    if (value instanceof File && value.name) {
      files.append(name, value);
    }
  }
  return files;
}

const TABLE_FILES = ".csv,.tsv,.txt,.xlsx,.json,.jsonl,.ndjson";

/** @param {string} name */
export function fileInput(name) {
  return h("input", { type: "file", name, accept: TABLE_FILES });
}

/**
 * A place to drop a file or choose one. The input lies unseen over all of it, so the browser does the dropping.
 * @param {string} name what the file holds
 * @param {Child} hint
 */
export function dropZone(name, hint) {
  const input = fileInput(name);
  const text = h("span");
  const element = h("div", "drop", input, icon("upload"), text);
  input.required = true;
  input.ariaLabel = `File of ${name}`;

  function show() {
    const file = input.files?.[0];
    element.classList.remove("over");
    element.classList.toggle("chosen", Boolean(file));
    fill(
      text,
      h("strong", {}, file ? file.name : `Drop a file of ${name}, or choose one`),
      h("small", {}, file ? bytes(file.size) : hint),
    );
  }

  input.addEventListener("change", show);
  input.addEventListener("dragenter", () => element.classList.add("over"));
  input.addEventListener("dragleave", show);
  show();
  return { element, input };
}
