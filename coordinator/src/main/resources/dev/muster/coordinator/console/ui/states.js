// What a view shows while it has nothing, waits, or has failed.
import { ApiError } from "../app/api.js";
import { fill, h } from "./dom.js";
import { table } from "./layout.js";
import { sentence, withoutFlags } from "./words.js";

/**
 * @param {string} title
 * @param {Child} advice
 * @param {...Child} actions
 */
export function empty(title, advice, ...actions) {
  return h("div", "empty", h("h3", {}, title), h("p", "muted", advice), h("div", "row", actions));
}

/**
 * It fades in late, so that a quick answer makes no flash.
 * @param {Child} [text]
 */
export function loading(text = "Loading…") {
  return h("div", { class: "loading", role: "status" }, h("span", {}, text));
}

/**
 * @param {unknown} error
 * @param {() => unknown} [retry] offered unless the same request is sure to fail again
 */
export function failure(error, retry) {
  const refusal = error instanceof ApiError ? error : undefined;
  const message = sentence(error instanceof Error ? error.message : String(error));
  return h(
    "div",
    { class: "notice bad", role: "alert" },
    refusal?.problems.length ? fileProblems(refusal.problems) : h("p", {}, message),
    retry && (refusal?.isPassing ?? true) && h("button", { type: "button", onclick: retry }, "Try again"),
  );
}

/** @param {NonNullable<Problem["problems"]>} problems */
function fileProblems(problems) {
  const files = new Set(problems.map(({ file }) => file));
  return [
    h("p", {}, h("strong", {}, `${[...files].join(" and ")} could not be read.`), " Nothing was changed."),
    table(
      [
        files.size > 1 && ["File", ({ file }) => file],
        problems.some(({ row }) => row) && ["Row", ({ row }) => row, "tight"],
        problems.some(({ column }) => column) && ["Column", ({ column }) => column],
        ["What is wrong", ({ detail }) => withoutFlags(detail)],
      ],
      problems,
    ),
  ];
}

/**
 * Runs what a button stands for: the button is busy meanwhile, and a failure is shown in `report`.
 * @param {HTMLButtonElement} button
 * @param {HTMLElement} report
 * @param {() => Promise<unknown>} action
 */
export async function perform(button, report, action) {
  if (button.ariaBusy) {
    return;
  }
  button.ariaBusy = "true";
  fill(report);
  try {
    await action();
  } catch (error) {
    fill(report, failure(error));
    report.scrollIntoView({ block: "nearest" });
  } finally {
    button.ariaBusy = null;
  }
}

/**
 * Asks before something that cannot be undone.
 * @param {string} question
 * @param {string} consequence
 * @param {string} verb
 * @returns {Promise<boolean>}
 */
export function confirmed(question, consequence, verb) {
  return new Promise((resolve) => {
    const onclose = () => {
      dialog.remove();
      resolve(dialog.returnValue === "yes");
    };
    /** @type {HTMLDialogElement} */
    const dialog = h(
      "dialog",
      { "aria-label": question, onclose },
      h("h2", {}, question),
      h("p", "muted", consequence),
      h(
        "div",
        "row",
        h("button", { type: "button", onclick: () => dialog.close() }, "Keep it"),
        h("button", { type: "button", class: "danger", onclick: () => dialog.close("yes") }, verb),
      ),
    );
    document.body.appendChild(dialog).showModal();
  });
}
