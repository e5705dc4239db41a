import { link } from "../app/address.js";
import { follow, path, send } from "../app/api.js";
import { period } from "../ui/days.js";
import { h } from "../ui/dom.js";
import { badge } from "../ui/layout.js";
import { confirmed, perform } from "../ui/states.js";
import { duration } from "../ui/words.js";

/** @type {Record<Booking["status"], Parameters<typeof badge>>} */
const STATUSES = {
  held: ["warn", "Held"],
  confirmed: ["good", "Confirmed"],
  released: ["plain", "Released"],
  expired: ["plain", "Expired"],
};

export const CONFLICTS = {
  left: "has left the pool",
  "over-capacity": "is over capacity",
  away: "is away",
};

/**
 * Bookings, with the buttons that confirm and release them and replace a member.
 * @param {string} pool
 * @param {Booking[]} bookings
 * @param {() => Promise<unknown>} onChange
 */
export function bookingTable(pool, bookings, onChange) {
  return h(
    "ul",
    "bookings",
    bookings.map((booking) => bookingRow(pool, booking, onChange)),
  );
}

/**
 * @param {string} pool
 * @param {Booking} booking
 * @param {() => Promise<unknown>} onChange
 */
function bookingRow(pool, booking, onChange) {
  const { id, status, task, team, seats, conflicts, expiresAt } = booking;
  const url = path`v1/pools/${pool}/bookings/${id}`;
  const isLive = status === "held" || status === "confirmed";
  const report = h("div", "report");

  /**
   * @param {string} label
   * @param {Attributes} attributes
   * @param {() => Promise<unknown>} change
   */
  function action(label, attributes, change) {
    const button = h("button", { type: "button", class: "small", ...attributes }, label);
    button.addEventListener("click", () => perform(button, report, () => change().then(onChange)));
    return button;
  }

  async function release() {
    if (await confirmed("Release this booking?", "Its people become free for others at once.", "Release booking")) {
      await send("DELETE", url);
    }
  }

  /** @param {string} expert */
  async function replace(expert) {
    /** @type {Job} */
    let job = await send("POST", `${url}/replace?wait=5s`, { expert });
    for await (const state of follow(job, new AbortController().signal)) {
      job = state;
    }
    if (job.status !== "done") {
      throw new Error(`the booking stays as it was: ${job.reason ?? job.status}`);
    }
  }

  const members = team.map((expert) => {
    const conflict = conflicts.find((each) => each.expert === expert);
    return h(
      "li",
      conflict ? "conflict" : "",
      h("span", "name", expert),
      h(
        "small",
        {},
        [seats.find((seat) => seat.expert === expert)?.role, conflict && CONFLICTS[conflict.reason]]
          .filter(Boolean)
          .join(", "),
      ),
      isLive && action("Replace", { class: "link", "aria-label": `Replace ${expert}` }, () => replace(expert)),
    );
  });
  return h(
    "li",
    {},
    h("div", {}, h("a", { href: link("bookings", id, { pool }) }, task.id), h("small", {}, period(booking))),
    h("ul", "members", members),
    h(
      "div",
      {},
      badge(...STATUSES[status]),
      status === "held" &&
        expiresAt &&
        h("small", {}, `for ${duration(Math.max(0, Date.parse(expiresAt) - Date.now()))} more`),
    ),
    h(
      "div",
      "row",
      status === "held" && action("Confirm", { class: "small primary" }, () => send("POST", `${url}/confirm`)),
      isLive && action("Release", {}, release),
    ),
    report,
  );
}
