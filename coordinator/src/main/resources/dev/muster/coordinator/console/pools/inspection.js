// What the server understands of a chosen file, with the choices that change it.
import { ApiError, ask } from "../app/api.js";
import { fill, h } from "../ui/dom.js";
import { expertTable } from "../ui/experts.js";
import { checkbox, field, formFiles, formValues, select } from "../ui/fields.js";
import { icon } from "../ui/icons.js";
import { card, tags } from "../ui/layout.js";
import { latestOnly } from "../ui/live.js";
import { fixOffer, readingDetails } from "../ui/reading.js";
import { failure, loading } from "../ui/states.js";
import { count, number } from "../ui/words.js";

/** The fields whose column can be chosen. */
const FIELDS = new Map([
  ["id", "Name or id"],
  ["skills", "Skills"],
  ["cost", "Fee"],
  ["capacity", "Capacity"],
  ["away", "Absences"],
]);

/** The syntax of a list of options has no way to quote these. */
const UNSAYABLE = /[,=]/;

/**
 * @param {HTMLFormElement} form holds the files and the options that are typed
 * @param {AbortSignal} visitSignal
 */
export function inspector(form, visitSignal) {
  const element = h("div");
  const nextSignal = latestOnly(visitSignal);
  /** The options that were chosen here. */
  let chosen = new URLSearchParams();
  /** @type {Inspection["lookalikes"]} Joined pairs no longer look alike, and must stay in the list. */
  let joined = [];

  function options() {
    const typed = formValues(form);
    return new URLSearchParams([...typed, ...[...chosen].filter(([name]) => !typed.has(name))]);
  }

  async function refresh() {
    const signal = nextSignal();
    const files = formFiles(form);
    if (!files.has("experts")) {
      return fill(element);
    }
    element.ariaBusy = "true";
    if (!element.firstChild) {
      fill(element, card("The file as understood", null, loading("Reading…")));
    }
    const content = await ask(`v1/inspections?${options()}`, files, signal).then(
      (/** @type {Inspection | RefusedFile} */ found) => ("problems" in found ? refused(found) : understood(found)),
      (error) => failure(error, refresh),
    );
    if (!signal.aborted) {
      element.ariaBusy = null;
      fill(element, card("The file as understood", "Nothing is stored yet", content, fixesInUse()));
    }
  }

  /** @param {RefusedFile} refusal */
  function refused({ problems, suggestion }) {
    const apply = (/** @type {URLSearchParams} */ fix) => {
      chosen = new URLSearchParams([...[...chosen].filter(([name]) => !fix.has(name)), ...fix]);
      refresh();
    };
    return [failure(new ApiError(400, { problems })), fixOffer(suggestion, apply)];
  }

  /** @param {Inspection} inspection */
  function understood({ experts, skills, firstExperts, commonestSkills, lookalikes, files = [] }) {
    const reading = files.find(({ kind }) => kind === "experts");
    const common = commonestSkills.map((tally) => `${tally.skill} (${number(tally.count)})`);
    return [
      h("p", {}, h("strong", {}, `${count(experts, "expert")} with ${count(skills, "skill")}.`), " The first are:"),
      expertTable(firstExperts),
      h("p", {}, h("span", "muted", "Commonest skills: "), tags(common)),
      reading && [readingDetails(reading), columnChoices(reading), attributeChoices(reading)],
      spellingChoices([...joined, ...lookalikes]),
    ];
  }

  /** @param {Reading} reading */
  function columnChoices({ columns, ignored }) {
    const headers = [...new Set([...columns.map(({ header }) => header), ...ignored])].map((header) => [header]);
    const choices = [...FIELDS].map(([meaning, label]) => {
      const name = `experts.column.${meaning}`;
      const found = columns.filter((column) => column.field === meaning).map(({ header }) => header);
      const detected = chosen.has(name) ? "Detect" : found.length > 1 ? count(found.length, "column") : found[0];
      const control = select("", [["", detected ?? "None"], ...headers], chosen.get(name));
      control.dataset.key = name;
      control.addEventListener("change", () => {
        chosen.delete(name);
        toggle(name, control.value, control.value !== "");
      });
      return field(label, control);
    });
    return section("Columns", h("div", "choices-row", choices));
  }

  /** @param {Reading} reading */
  function attributeChoices({ ignored }) {
    const headers = [...new Set([...chosen.getAll("attributes"), ...ignored])].filter((each) => !UNSAYABLE.test(each));
    return (
      headers.length > 0 &&
      section(
        "Keep as attributes",
        h("small", {}, "A task can filter by these. Leave out what should not be stored, such as phone numbers."),
        h(
          "div",
          "choices-row",
          headers.toSorted().map((header) => option(header, "attributes", header)),
        ),
      )
    );
  }

  /** @param {Inspection["lookalikes"]} pairs */
  function spellingChoices(pairs) {
    const choices = pairs
      .filter(({ rarer, commoner }) => !UNSAYABLE.test(rarer.skill + commoner.skill))
      .map((pair) =>
        option(
          `${pair.rarer.skill} is ${pair.commoner.skill}`,
          "aliases",
          `${pair.rarer.skill}=${pair.commoner.skill}`,
          (on) => {
            joined = on ? [...joined, pair] : joined.filter((each) => each !== pair);
          },
        ),
      );
    return choices.length > 0 && section("Spellings to join", h("div", "choices-row", choices));
  }

  /** Whatever was chosen can be taken back, even while the file is refused. */
  function fixesInUse() {
    const undo = (/** @type {string[]} */ [name, value]) =>
      h(
        "span",
        "tag accent",
        `${name} = ${value}`,
        h(
          "button",
          { type: "button", "aria-label": `Undo ${name}`, onclick: () => toggle(name, value, false) },
          icon("cross"),
        ),
      );
    return chosen.size > 0 && h("p", {}, h("span", "muted", "Read with: "), h("span", "tags", [...chosen].map(undo)));
  }

  /**
   * @param {string} label
   * @param {string} name
   * @param {string} value
   * @param {(on: boolean) => void} [onToggle]
   */
  function option(label, name, value, onToggle) {
    return checkbox(label, {
      checked: chosen.has(name, value),
      "data-key": `${name} ${value}`,
      onchange({ target }) {
        onToggle?.(target.checked);
        toggle(name, value, target.checked);
      },
    });
  }

  /**
   * @param {string} name
   * @param {string} value
   * @param {boolean} on
   */
  function toggle(name, value, on) {
    chosen.delete(name, value);
    if (on) {
      chosen.append(name, value);
    }
    refresh();
  }

  form.addEventListener("change", ({ target }) => {
    const { name } = /** @type {HTMLInputElement} */ (target);
    if (name === "experts") {
      chosen = new URLSearchParams();
      joined = [];
    }
    if (name) {
      refresh();
    }
  });
  return { element, options };
}

/**
 * @param {string} title
 * @param {...Child} content
 */
function section(title, ...content) {
  return h("div", "section", h("h3", {}, title), content);
}
