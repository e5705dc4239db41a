// Parts of a view that load, and load again, by themselves.
import { currentAddress, rememberOne } from "../app/address.js";
import { ApiError } from "../app/api.js";
import { fill, h } from "./dom.js";
import { failure, loading } from "./states.js";
import { number } from "./words.js";

const TYPING_PAUSE_MS = 150;

/**
 * Gives signals of which each aborts the one before, so that a slow answer never replaces a newer one.
 * @param {AbortSignal} parent
 */
export function latestOnly(parent) {
  let controller = new AbortController();
  return () => {
    controller.abort();
    controller = new AbortController();
    return AbortSignal.any([parent, controller.signal]);
  };
}

/**
 * Delays an action until the calls for it pause.
 * @param {number} ms
 * @param {AbortSignal} signal
 * @param {() => unknown} action
 */
export function debounced(ms, signal, action) {
  let timer = 0;
  return () => {
    clearTimeout(timer);
    timer = setTimeout(() => signal.aborted || action(), ms);
  };
}

/**
 * Repeats a step until it returns false or the user leaves, resting while the tab is hidden.
 * @param {number} ms the pause before each step
 * @param {AbortSignal} signal
 * @param {() => Promise<boolean>} step
 * @returns {HTMLElement} shows why a step failed, until one succeeds
 */
export function poll(ms, signal, step) {
  const report = h("div");
  async function next() {
    let again;
    try {
      again = document.hidden || (await step());
      fill(report);
    } catch (error) {
      again = error instanceof ApiError && error.isPassing;
      fill(report, failure(error));
    }
    if (again) {
      later();
    }
  }
  const later = debounced(ms, signal, next);
  later();
  return report;
}

/**
 * A list that the server pages. The page's number is kept in the URL.
 * @param {{name: string, size: number, signal: AbortSignal}} list `name` is the URL's parameter
 * @param {(offset: number, limit: number, signal: AbortSignal) => Promise<{total: number, content: Child}>} load
 */
export function paged({ name, size, signal }, load) {
  const element = h("div", "paged", loading());
  const nextSignal = latestOnly(signal);
  let page = Math.max(1, parseInt(currentAddress().query.get(name) ?? "") || 1);

  async function refresh() {
    const current = nextSignal();
    element.ariaBusy = "true";
    const shown = await load((page - 1) * size, size, current).catch((error) => failure(error, refresh));
    if (current.aborted) {
      return;
    }
    element.ariaBusy = null;
    if (shown instanceof Node) {
      fill(element, shown);
    } else if (page > 1 && (page - 1) * size >= shown.total) {
      turnTo(Math.max(1, Math.ceil(shown.total / size)));
    } else {
      fill(element, shown.content, shown.total > size && pager(shown.total));
    }
  }

  /** @param {number} wanted */
  function turnTo(wanted) {
    page = wanted;
    rememberOne(name, page > 1 ? String(page) : "");
    refresh();
  }

  /** @param {number} total */
  function pager(total) {
    const last = Math.min(page * size, total);
    const turn = (/** @type {string} */ label, /** @type {number} */ to, /** @type {boolean} */ disabled) =>
      h("button", { type: "button", class: "small", "data-key": label, disabled, onclick: () => turnTo(to) }, label);
    return h(
      "footer",
      "pager",
      h("span", "muted", `${number((page - 1) * size + 1)}–${number(last)} of ${number(total)}`),
      turn("Previous", page - 1, page === 1),
      turn("Next", page + 1, last === total),
    );
  }

  refresh();
  return { element, refresh, restart: () => turnTo(1) };
}

/**
 * A search box whose text is kept in the URL.
 * @param {string} label
 * @param {string} parameter
 * @param {Visit} visit
 * @param {() => void} onSearch
 */
export function searchBox(label, parameter, { query, signal }, onSearch) {
  const input = h("input", {
    type: "search",
    placeholder: label,
    "aria-label": label,
    value: query.get(parameter) ?? "",
  });
  const search = () => {
    rememberOne(parameter, input.value);
    onSearch();
  };
  input.addEventListener("input", debounced(TYPING_PAUSE_MS, signal, search));
  return input;
}
