// People by weeks: what each is held or booked for, and when they are away.
import { link, rememberOne } from "../app/address.js";
import { expertDirectory, get, path } from "../app/api.js";
import { daysBetween, mondayOf, period, plusDays, shortDay, today } from "../ui/days.js";
import { fill, h } from "../ui/dom.js";
import { card } from "../ui/layout.js";
import { latestOnly } from "../ui/live.js";
import { failure } from "../ui/states.js";
import { number } from "../ui/words.js";
import { CONFLICTS } from "./table.js";

/** @typedef {{from: string, to?: string, kind: string, label: string, note: string, href?: string}} Span */

const WEEKS = 12;
const DAYS = 7 * WEEKS;
const MOST_PEOPLE = 40;
const MOST_BOOKINGS = 1000;
const KINDS = { confirmed: "Confirmed", held: "Held", away: "Away", conflict: "In conflict" };

/**
 * @param {string} pool
 * @param {Visit} visit
 */
export function timeline(pool, { query, signal }) {
  const host = h("div", "stack");
  const range = h("span");
  const nextSignal = latestOnly(signal);
  const lookUp = expertDirectory(pool, signal);
  const given = query.get("week") ?? "";
  let chosenStart = /^\d{4}-\d\d-\d\d$/.test(given) && Date.parse(given) ? mondayOf(given) : "";
  let start = chosenStart;
  /** @type {string[]} */
  let people = [];

  const move = (/** @type {string} */ label, /** @type {number} */ weeks) => {
    const onclick = () => {
      start = chosenStart = plusDays(start, 7 * weeks);
      rememberOne("week", start);
      draw();
    };
    return h("button", { type: "button", class: "small", onclick }, label);
  };
  const element = card("Timeline", [range, move("Earlier", -WEEKS / 2), move("Later", WEEKS / 2)], host);
  element.hidden = true;

  async function draw() {
    const current = nextSignal();
    const shown = people.slice(0, MOST_PEOPLE);
    const days = { from: start, to: plusDays(start, DAYS - 1) };
    const search = new URLSearchParams({ ...days, status: "held", limit: `${MOST_BOOKINGS}` });
    search.append("status", "confirmed");
    shown.forEach((id) => search.append("expert", id));
    try {
      /** @type {[Expert[], BookingPage]} */
      const [experts, { total, bookings }] = await Promise.all([
        lookUp(shown),
        get(path`v1/pools/${pool}/bookings?` + search, current),
      ]);
      current.throwIfAborted();
      fill(range, period(days));
      fill(
        host,
        h(
          "div",
          "scroller",
          h(
            "div",
            "timeline",
            headings(start),
            experts.map((expert) => row(expert.id, spansOf(expert, bookings, pool), start)),
          ),
        ),
        h(
          "p",
          "legend",
          Object.entries(KINDS).map(([kind, label]) => h("span", {}, h("span", `span ${kind}`), label)),
        ),
        people.length > shown.length &&
          h("small", {}, `The first ${shown.length} of ${people.length} people on this page.`),
        total > bookings.length &&
          h("small", {}, `The first ${number(bookings.length)} of their ${number(total)} bookings.`),
      );
    } catch (error) {
      if (!current.aborted) {
        fill(host, failure(error, draw));
      }
    }
  }

  return {
    element,
    /**
     * @param {string[]} ids
     * @param {Booking[]} listed the weeks start at the first of these that is yet to end, unless the user has moved them
     */
    show(ids, listed) {
      people = [...new Set(ids)];
      const starts = listed
        .filter(({ to }) => !to || to >= today())
        .map(({ from }) => (from > today() ? from : today()));
      start = chosenStart || mondayOf(starts.toSorted()[0] ?? today());
      element.hidden = people.length === 0;
      if (people.length > 0) {
        draw();
      }
    },
  };
}

/** @param {string} start */
function headings(start) {
  const weeks = Array.from({ length: WEEKS }, (_, week) => h("small", {}, shortDay(plusDays(start, 7 * week))));
  return h("div", "person", h("span"), h("div", "weeks", weeks));
}

/**
 * @param {Expert} expert
 * @param {Booking[]} bookings
 * @param {string} pool
 * @returns {Span[]}
 */
function spansOf({ id, away = [] }, bookings, pool) {
  const booked = bookings
    .filter(({ team }) => team.includes(id))
    .map((booking) => {
      const conflict = booking.conflicts.find(({ expert }) => expert === id);
      return {
        from: new Map(Object.entries(booking.joined ?? {})).get(id) ?? booking.from,
        to: booking.to,
        kind: conflict ? "conflict" : booking.status,
        label: booking.task.id ?? "",
        note: conflict ? `${booking.status}, but ${id} ${CONFLICTS[conflict.reason]}` : booking.status,
        href: link("bookings", booking.id, { pool }),
      };
    });
  return [...booked, ...away.map(({ from, to }) => ({ from, to, kind: "away", label: "Away", note: "" }))];
}

/**
 * Spans that overlap go on lines of their own.
 * @param {string} id
 * @param {Span[]} spans
 * @param {string} start
 */
function row(id, spans, start) {
  const track = h("div", "track");
  /** @type {number[]} For each line, its first free day. */
  const lines = [];
  for (const span of spans.toSorted((a, b) => a.from.localeCompare(b.from))) {
    const first = Math.max(0, daysBetween(start, span.from));
    const end = span.to ? Math.min(DAYS, daysBetween(start, span.to) + 1) : DAYS;
    if (first < end) {
      const free = lines.findIndex((day) => day <= first);
      const line = free < 0 ? lines.length : free;
      lines[line] = end;
      const title = [span.label, period(span), span.note].filter(Boolean).join(" · ");
      const bar = h(span.href ? "a" : "span", { class: `span ${span.kind}`, href: span.href, title }, span.label);
      bar.style.gridArea = `${line + 1} / ${first + 1} / auto / ${end + 1}`;
      track.append(bar);
    }
  }
  return h("div", "person", h("span", { class: "name", title: id }, id), track);
}
