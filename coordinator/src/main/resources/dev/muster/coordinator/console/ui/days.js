// Days as the API writes them, such as 2027-03-01. They are in UTC, and have no time.

const DAY_MS = 86_400_000;
const long = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeZone: "UTC" });
const short = new Intl.DateTimeFormat("en", { month: "short", day: "numeric", timeZone: "UTC" });

export const today = () => new Date().toISOString().slice(0, 10);

/**
 * @param {string} day
 * @param {number} days
 */
export function plusDays(day, days) {
  return new Date(Date.parse(day) + days * DAY_MS).toISOString().slice(0, 10);
}

/**
 * @param {string} from
 * @param {string} to
 */
export function daysBetween(from, to) {
  return (Date.parse(to) - Date.parse(from)) / DAY_MS;
}

/** @param {string} day */
export function mondayOf(day) {
  return plusDays(day, -((new Date(day).getUTCDay() + 6) % 7));
}

/** @param {string} day */
export function shortDay(day) {
  return short.format(new Date(day));
}

/** @param {{from: string, to?: string}} range */
export function period({ from, to }) {
  return to ? long.formatRange(new Date(from), new Date(to)) : `From ${long.format(new Date(from))}`;
}
