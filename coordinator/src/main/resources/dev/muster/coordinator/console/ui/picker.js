import { fill, h } from "./dom.js";
import { newId } from "./fields.js";
import { icon } from "./icons.js";
import { latestOnly } from "./live.js";

/** @typedef {{name: string, note: string}} Suggestion */

/**
 * A form control for a list of names, with completion: a combobox in the sense of WAI-ARIA. It submits each name
 * under `name`, and sends a `picked` event, which bubbles, when the user changes the list.
 * @param {object} options
 * @param {string} options.name
 * @param {string[]} options.values
 * @param {string} options.placeholder
 * @param {(text: string, signal: AbortSignal) => Promise<Suggestion[]>} options.suggest
 * @param {AbortSignal} options.signal
 * @param {RegExp} [options.separator] ends a name that is typed or pasted
 * @param {(name: string) => string} [options.key] names with equal keys are the same
 */
export function picker({ name, values, placeholder, suggest, signal, separator = /;/, key = (text) => text }) {
  const list = h("ul", { id: newId(), role: "listbox", hidden: true, onmousedown: (event) => event.preventDefault() });
  const chips = h("span", "chips");
  /** @type {HTMLInputElement} */
  const input = h("input", {
    role: "combobox",
    "aria-autocomplete": "list",
    "aria-controls": list.id,
    "aria-expanded": "false",
    autocomplete: "off",
    autocapitalize: "none",
    spellcheck: "false",
    placeholder,
    oninput: () =>
      separator.test(input.value) ? add(input.value.split(separator).map((each) => each.trim())) : search(),
    onclick: search,
    onblur: close,
    onkeydown,
  });
  const element = h("div", "picker", chips, input, list);
  const nextSignal = latestOnly(signal);
  /** @type {string[]} */
  let chosen = [];
  /** @type {Suggestion[]} */
  let suggestions = [];
  let active = -1;
  let awaitingSuggestions = false;
  let adding = Promise.resolve();

  /** @param {string[]} names */
  function set(names) {
    chosen = [...new Map(names.map((each) => [key(each), each])).values()];
    fill(chips, chosen.map(chip));
  }

  /** @param {string} value */
  function chip(value) {
    const onclick = () => {
      input.focus();
      change(chosen.filter((each) => each !== value));
    };
    return h(
      "span",
      "tag accent",
      h("input", { type: "hidden", name, value }),
      value,
      h("button", { type: "button", "aria-label": `Remove ${value}`, onclick }, icon("cross")),
    );
  }

  /** @param {string[]} names */
  function change(names) {
    set(names);
    element.dispatchEvent(new Event("picked", { bubbles: true }));
  }

  /** @param {string[] | Promise<string[]>} names they join the list in the order in which they were typed */
  function add(names) {
    input.value = "";
    close();
    adding = Promise.all([names, adding]).then(([known]) => change([...chosen, ...known.filter(Boolean)]));
  }

  /**
   * Without completion a name can still be typed in full, and the request will report the fault.
   * @param {string} text
   * @param {AbortSignal} current
   */
  async function suggestionsFor(text, current) {
    // A name that is chosen and typed again stays on top, or Enter would add a longer one.
    const taken = new Set(chosen.map(key).filter((each) => each !== key(text)));
    return (await suggest(text, current).catch(() => [])).filter((each) => !taken.has(key(each.name)));
  }

  async function search() {
    const current = nextSignal();
    const text = input.value.trim();
    awaitingSuggestions = true;
    const found = await suggestionsFor(text, current);
    if (!current.aborted) {
      awaitingSuggestions = false;
      offer(found);
      highlight(text && found.length > 0 ? 0 : -1);
    }
  }

  /** @param {Suggestion[]} found */
  function offer(found) {
    suggestions = found;
    fill(
      list,
      found.map((each) =>
        h(
          "li",
          { id: newId(), role: "option", onclick: () => add([each.name]) },
          h("span", {}, each.name),
          h("small", {}, each.note),
        ),
      ),
    );
    list.hidden = found.length === 0;
    input.ariaExpanded = String(!list.hidden);
  }

  /** @param {number} index -1 for none */
  function highlight(index) {
    active = index;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === index)));
    input.setAttribute("aria-activedescendant", list.children[index]?.id ?? "");
    list.children[index]?.scrollIntoView({ block: "nearest" });
  }

  function close() {
    nextSignal();
    awaitingSuggestions = false;
    offer([]);
    highlight(-1);
  }

  /** Enter gives the same name whether or not its suggestions had arrived, and the typist need not wait for them. */
  function accept() {
    const typed = input.value.trim();
    if (typed && awaitingSuggestions) {
      add(suggestionsFor(typed, signal).then(([best]) => [best?.name ?? typed]));
    } else {
      add([suggestions[active]?.name ?? typed]);
    }
  }

  /** @param {KeyboardEvent} event */
  function onkeydown(event) {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      if (list.hidden) {
        search();
      } else {
        highlight(
          event.key === "ArrowDown"
            ? (active + 1) % suggestions.length
            : (active > 0 ? active : suggestions.length) - 1,
        );
      }
    } else if (event.key === "Enter" && !event.isComposing) {
      event.preventDefault();
      accept();
    } else if (event.key === "Escape") {
      close();
    } else if (event.key === "Backspace" && !event.repeat && !input.value && chosen.length > 0) {
      change(chosen.slice(0, -1));
    }
  }

  set(values);
  return { element, values: () => chosen, set };
}
