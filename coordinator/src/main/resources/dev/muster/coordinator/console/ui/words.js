// Numbers, times and lists as the console words them.

const NONE = "–";
const plain = new Intl.NumberFormat("en", { maximumFractionDigits: 2, signDisplay: "negative" });
const tiny = new Intl.NumberFormat("en", { maximumSignificantDigits: 2, signDisplay: "negative" });
const share = new Intl.NumberFormat("en", { style: "percent", maximumFractionDigits: 1 });
const moment = new Intl.DateTimeFormat("en", { dateStyle: "medium", timeStyle: "short" });

/** @param {number | undefined} value */
export function number(value) {
  return value === undefined ? NONE : (Math.abs(value) < 0.1 ? tiny : plain).format(value).replace("-", "−");
}

/** @param {number | undefined} fraction */
export function percent(fraction) {
  return fraction === undefined ? NONE : share.format(fraction);
}

/**
 * @param {number} amount
 * @param {string} noun one whose plural ends in s
 */
export function count(amount, noun) {
  return `${number(amount)} ${noun}${amount === 1 ? "" : "s"}`;
}

/** @param {number} ms */
export function duration(ms) {
  /** @type {[string, number][]} */
  const units = [
    ["h", 3_600_000],
    ["min", 60_000],
    ["s", 1000],
  ];
  const [unit, length] = units.find(([, each]) => ms >= each) ?? ["ms", 1];
  const amount = ms / length;
  return `${amount < 10 ? tiny.format(amount) : Math.round(amount)} ${unit}`;
}

/** @param {string} instant in ISO 8601 */
export function ago(instant) {
  const minutes = Math.floor((Date.now() - Date.parse(instant)) / 60_000);
  if (minutes < 60) {
    return minutes < 1 ? "just now" : `${minutes} min ago`;
  }
  return minutes < 24 * 60 ? `${Math.floor(minutes / 60)} h ago` : moment.format(new Date(instant));
}

/** @param {number} amount */
export function bytes(amount) {
  if (amount < 1000) {
    return count(amount, "byte");
  }
  return amount < 1e6 ? `${Math.round(amount / 1e3)} kB` : `${number(Math.round(amount / 1e5) / 10)} MB`;
}

/**
 * Makes a sentence of a message from the API. One that starts with a field's or a file's name keeps its spelling.
 * @param {string} message
 */
export function sentence(message) {
  const text = message.replace(/^[a-z](?=[a-z]*[ ,'])/, (first) => first.toUpperCase());
  return /[.?!]$/.test(text) ? text : `${text}.`;
}

/**
 * The server names each option twice, for the command line and for HTTP. This keeps one plain name.
 * @param {string} message
 */
export function withoutFlags(message) {
  return message.replace(/--[a-z-]+ [^()]*? \(over HTTP, ([^()]*?)(=…)?\)/g, "the option $1");
}

/**
 * The part of a generated id that is enough to tell it from its neighbours.
 * @param {string} id
 */
export function shortId(id) {
  return id.slice(-8);
}

/**
 * The form in which the server compares skills.
 * @param {string} skill
 */
export function skillKey(skill) {
  return skill.normalize("NFKC").toLowerCase().toUpperCase().toLowerCase().normalize("NFKC").trim();
}

/** @param {string[]} names */
export function firstFew(names, most = 8) {
  return names.slice(0, most).join(", ") + (names.length > most ? ` and ${number(names.length - most)} more` : "");
}
