import { batchList } from "../batches/list.js";
import { ALLOCATIONS, BATCHES } from "../batches/kinds.js";
import { batchPage } from "../batches/page.js";
import { bookingsPage } from "../bookings/page.js";
import { matchPage } from "../match/page.js";
import { modelList } from "../models/list.js";
import { modelPage } from "../models/page.js";
import { poolList } from "../pools/list.js";
import { poolPage } from "../pools/page.js";
import { keyButton, keyForm } from "../service/key.js";
import { referencePage } from "../service/reference.js";
import { statusPage } from "../service/status.js";
import { h } from "../ui/dom.js";
import { empty, failure, loading } from "../ui/states.js";
import { currentAddress, link } from "./address.js";
import { ApiError } from "./api.js";
import { themeButton } from "./theme.js";

/** @type {Map<string, (visit: Visit) => Promise<Child>>} The views, by the first part of their address. */
const VIEWS = new Map([
  ["match", matchPage],
  ["bookings", bookingsPage],
  ["pools", (visit) => (visit.id ? poolPage(visit) : poolList(visit))],
  ["batches", (visit) => (visit.id ? batchPage(BATCHES, visit) : batchList(BATCHES, visit))],
  ["allocations", (visit) => (visit.id ? batchPage(ALLOCATIONS, visit) : batchList(ALLOCATIONS, visit))],
  ["models", (visit) => (visit.id ? modelPage(visit) : modelList(visit))],
  ["status", statusPage],
  ["api", referencePage],
]);

const main = /** @type {HTMLElement} */ (document.getElementById("view"));
let stay = new AbortController();

async function show() {
  stay.abort();
  stay = new AbortController();
  const { signal } = stay;
  const { view, id, query } = currentAddress();
  for (const tab of document.querySelectorAll("nav a")) {
    tab.ariaCurrent = tab.getAttribute("href") === link(view) ? "page" : null;
  }
  main.replaceChildren(loading());
  const content = await (VIEWS.get(view) ?? notFound)({ id, query, signal }).catch((error) =>
    error instanceof ApiError && error.status === 401 ? keyForm() : failure(error, show),
  );
  if (!signal.aborted) {
    main.replaceChildren(h("div", "stack", content));
    document.title = [main.querySelector("h1")?.textContent, "Muster"].filter(Boolean).join(" · ");
  }
}

async function notFound() {
  return empty("There is no such page", "The address may be misspelt.", h("a", { href: link("match") }, "Go to Match"));
}

document.getElementById("tools")?.append(keyButton(), themeButton());
document.getElementById("skip")?.addEventListener("click", () => main.focus());
addEventListener("hashchange", () => {
  scrollTo(0, 0);
  main.focus({ preventScroll: true });
  show();
});
show();
