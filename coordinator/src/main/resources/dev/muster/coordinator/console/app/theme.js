import { h } from "../ui/dom.js";
import { icon } from "../ui/icons.js";
import { chosenTheme } from "./storage.js";

const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = () => (systemIsDark.matches ? "dark" : "light");
const isDark = () => (chosenTheme.get() || systemTheme()) === "dark";

/** Switches between light and dark, and tells the window with a `themechange` event. */
export function themeButton() {
  const button = h("button", { type: "button", class: "quiet", onclick: toggle });

  function toggle() {
    const next = isDark() ? "light" : "dark";
    // Choosing the system's theme means following the system again.
    chosenTheme.set(next === systemTheme() ? "" : next);
    apply();
  }

  function apply() {
    document.documentElement.style.colorScheme = isDark() ? "dark" : "light";
    // Swagger UI looks for this class.
    document.documentElement.classList.toggle("dark-mode", isDark());
    button.title = button.ariaLabel = isDark() ? "Use the light theme" : "Use the dark theme";
    button.replaceChildren(icon(isDark() ? "sun" : "moon"));
    dispatchEvent(new Event("themechange"));
  }

  systemIsDark.addEventListener("change", apply);
  apply();
  return button;
}
