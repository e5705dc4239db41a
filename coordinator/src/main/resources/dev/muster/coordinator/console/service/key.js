import { apiKey } from "../app/storage.js";
import { h } from "../ui/dom.js";
import { field } from "../ui/fields.js";
import { icon } from "../ui/icons.js";

/** @param {string} key */
function useKey(key) {
  apiKey.set(key);
  // Showing the view anew, rather than reloading, keeps a key that the browser refuses to store.
  dispatchEvent(new HashChangeEvent("hashchange"));
}

/** Stands in for a view that the server has refused for want of a key. */
export function keyForm() {
  const input = h("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*", autocomplete: "off" });
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    useKey(input.value.trim());
  };
  requestAnimationFrame(() => input.focus());
  return h(
    "form",
    { class: "card fields gate", onsubmit },
    h("h1", {}, "This Muster needs a key"),
    apiKey.get() !== "" && h("p", { class: "notice bad", role: "alert" }, "The server does not know that key."),
    field("API key", input, "Whoever runs the server has it. It is kept in this tab only."),
    h("button", "primary", "Continue"),
  );
}

/** Forgets the key. It shows only while there is one. */
export function keyButton() {
  const button = h("button", { type: "button", class: "quiet", onclick: () => useKey("") }, icon("key"), "Forget key");
  const update = () => (button.hidden = !apiKey.get());
  addEventListener("hashchange", update);
  update();
  return button;
}
