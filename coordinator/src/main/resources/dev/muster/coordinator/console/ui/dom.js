/**
 * Makes an element. All of the console's markup comes from here, which is why text can never be taken for HTML.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {string | Attributes} [attributes] text stands for the class
 * @param {...Child} children
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(typeof attributes === "string" ? { class: attributes } : attributes)) {
    if (typeof value === "function") {
      element.addEventListener(name.slice("on".length), value);
    } else if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...nodes(children));
  return element;
}

/**
 * Replaces an element's content. Keyboard focus inside it passes to the new control with the same `data-key`, or else
 * to the element itself, so that it never falls back to the top of the page.
 * @param {HTMLElement} host
 * @param {...Child} children
 */
export function fill(host, ...children) {
  const focused = document.activeElement;
  const hadFocus = focused !== host && host.contains(focused);
  host.replaceChildren(...nodes(children));
  if (hadFocus && !host.contains(document.activeElement)) {
    const key = CSS.escape(focused?.getAttribute("data-key") ?? "");
    const heir = /** @type {HTMLElement | null} */ (host.querySelector(`[data-key="${key}"]:enabled`));
    host.tabIndex = -1;
    (heir ?? host).focus({ preventScroll: true });
  }
}

/**
 * @param {Child} child
 * @returns {(Node | string)[]}
 */
function nodes(child) {
  if (Array.isArray(child)) {
    return child.flatMap(nodes);
  }
  if (child === null || child === undefined || child === false) {
    return [];
  }
  return [child instanceof Node ? child : String(child)];
}

/** @type {Map<string, Promise<unknown>>} */
const libraries = new Map();

/**
 * Loads a library's script or style sheet the first time that a view needs it.
 * @param {string} file
 */
export function loadLibrary(file) {
  const url = `assets/lib/${file}`;
  const loaded =
    libraries.get(file) ??
    new Promise((onload, reject) => {
      const onerror = () => {
        libraries.delete(file);
        reject(new Error(`${file} could not be loaded`));
      };
      document.head.prepend(
        file.endsWith(".css")
          ? h("link", { rel: "stylesheet", href: url, onload, onerror })
          : h("script", { src: url, onload, onerror }),
      );
    });
  libraries.set(file, loaded);
  return loaded;
}
