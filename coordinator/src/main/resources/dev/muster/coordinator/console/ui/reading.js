// How an uploaded file is read: the settings before, and the server's account after.
import { h } from "./dom.js";
import { disclosure, field, select } from "./fields.js";
import { card, tags } from "./layout.js";
import { number, sentence, withoutFlags } from "./words.js";

/**
 * Settings for what a file leaves open. Their names are the API's.
 * @param {"experts" | "tasks"} kind
 * @param {string[]} columns the fields whose headers may be named
 */
export function readingFields(kind, columns) {
  const text = (/** @type {string} */ name, placeholder = "Detect") => h("input", { name, placeholder });
  const decimals = [
    ["", "Detect"],
    ["point", "Point: 1.5"],
    ["comma", "Comma: 1,5"],
  ];
  return disclosure(
    "How to read the file",
    false,
    h("small", {}, "Muster works these out, and asks if it cannot."),
    h(
      "div",
      "pair",
      columns.map((column) => field(`Header for ${column}`, text(`${kind}.column.${column}`))),
      field("Sheet", text(`${kind}.sheet`)),
      field("Decimal mark", select("decimal", decimals)),
      field("List separator", text("separator")),
      field("Column delimiter", text("delimiter")),
      field("Encoding", text("encoding")),
      field("Currency rates", text("currency", "EUR:1,USD:0.9")),
    ),
  );
}

/**
 * A button for the options under which the server has read a refused file. Nothing if it knows none.
 * @param {string | undefined} suggestion
 * @param {(fix: URLSearchParams) => void} apply
 */
export function fixOffer(suggestion, apply) {
  const fix = new URLSearchParams(suggestion);
  return (
    fix.size > 0 &&
    h(
      "div",
      "row",
      h("button", { type: "button", class: "primary", onclick: () => apply(fix) }, "Apply the suggested fix"),
      tags([...fix].map((pair) => pair.join(" = "))),
    )
  );
}

/** @type {{address: string, readings: Reading[]} | undefined} */
let lastUpload;

/**
 * Goes to what an upload made. Only the upload's answer says how the files were read, so that is carried along.
 * @param {string} address
 * @param {Reading[]} [readings]
 */
export function openUploaded(address, readings = []) {
  lastUpload = { address, readings };
  location.hash = address;
}

/** How the files behind this view were read, if they have just been uploaded. */
export function readingCards() {
  const readings = lastUpload?.address === location.hash ? lastUpload.readings : [];
  lastUpload = undefined;
  return readings.map((reading) => {
    const element = card(
      `Read ${number(reading.count)} ${reading.count === 1 ? reading.kind.slice(0, -1) : reading.kind} from ${reading.file}`,
      [reading.format, h("button", { type: "button", class: "small", onclick: () => element.remove() }, "Dismiss")],
      readingDetails(reading),
    );
    return element;
  });
}

/** @param {Reading} reading */
export function readingDetails({ columns, ignored, notes }) {
  // A matrix takes its skills from hundreds of columns.
  const shown = [...Map.groupBy(columns, (column) => column.field).values()].flatMap((same) =>
    same.length > 3 ? [{ ...same[0], header: `${same[0].header} to ${same.at(-1)?.header}` }] : same,
  );
  return [
    h("ul", "columns", shown.map(takenColumn)),
    ignored.length > 0 && h("p", {}, h("span", "muted", "Columns left out: "), tags(ignored)),
    notes.map((note) => h("p", note.startsWith("warning") ? "warning" : "muted", sentence(withoutFlags(note)))),
  ];
}

/** @param {Reading["columns"][number]} taken */
function takenColumn({ header, field: meaning, how }) {
  const notes = [header !== meaning && `taken as ${meaning}`, how].filter(Boolean);
  return h("li", {}, h("span", "name", header), h("small", {}, notes.join(", ") || "as written"));
}
