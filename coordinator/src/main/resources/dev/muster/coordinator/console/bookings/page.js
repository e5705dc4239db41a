import { link, rememberOne } from "../app/address.js";
import { get, path } from "../app/api.js";
import { noPools } from "../pools/list.js";
import { h } from "../ui/dom.js";
import { poolSelect, poolsFor, select } from "../ui/fields.js";
import { card, pageHead } from "../ui/layout.js";
import { paged, searchBox } from "../ui/live.js";
import { empty } from "../ui/states.js";
import { bookingTable } from "./table.js";
import { timeline } from "./timeline.js";

const STATUSES = [
  ["", "Held and confirmed"],
  ["held", "Held"],
  ["confirmed", "Confirmed"],
  ["released", "Released"],
  ["expired", "Expired"],
];

/**
 * A pool's bookings, or with an id one of them, and the weeks of the people on them.
 * @param {Visit} visit
 */
export async function bookingsPage(visit) {
  const { id, query, signal } = visit;
  const pools = await poolsFor(visit);
  const description = "Who is held or booked, and when.";
  if (pools.length === 0) {
    return [pageHead("Bookings", description), h("div", "card", noPools())];
  }
  const choice = poolSelect(pools, query);
  const pool = choice.chosen().name;
  choice.element.ariaLabel = "Pool";
  choice.element.addEventListener(
    "change",
    () => (location.hash = link("bookings", "", { pool: choice.element.value })),
  );
  const status = select("status", STATUSES, query.get("status"));
  status.ariaLabel = "Status";
  status.addEventListener("change", () => {
    rememberOne("status", status.value);
    list.restart();
  });
  const person = searchBox("One person's id", "expert", visit, () => list.restart());
  const weeks = timeline(pool, visit);

  /**
   * @param {number} offset
   * @param {number} limit
   * @param {AbortSignal} current
   * @returns {Promise<{total: number, bookings: Booking[]}>}
   */
  async function load(offset, limit, current) {
    if (id) {
      return { total: 1, bookings: [await get(path`v1/pools/${pool}/bookings/${id}`, current)] };
    }
    const search = new URLSearchParams({ offset: `${offset}`, limit: `${limit}` });
    (status.value ? [status.value] : ["held", "confirmed"]).forEach((each) => search.append("status", each));
    if (person.value.trim()) {
      search.set("expert", person.value.trim());
    }
    return get(path`v1/pools/${pool}/bookings?` + search, current);
  }

  const list = paged({ name: "page", size: 10, signal }, async (offset, limit, current) => {
    const { total, bookings } = await load(offset, limit, current);
    weeks.show(person.value.trim() ? [person.value.trim()] : bookings.flatMap(({ team }) => team), bookings);
    const none = empty(
      "No such bookings",
      "Find a team, and hold it while the client decides.",
      h("a", { class: "button", href: link("match", "", { pool }) }, "Find a team"),
    );
    return { total, content: total === 0 ? none : bookingTable(pool, bookings, () => list.refresh()) };
  });

  const back = h("a", { class: "button", href: link("bookings", "", { pool }) }, "All bookings");
  return [
    pageHead("Bookings", description, id ? back : h("div", "field", choice.element)),
    card(id ? "Booking" : "List", !id && [h("div", "field", status), person], list.element),
    weeks.element,
  ];
}
