// Batches and allocations take the same files and give the same results, so their views are shared.

/**
 * @typedef {object} Kind
 * @property {"batches" | "allocations"} path in the console and in the API
 * @property {string} title
 * @property {string} noun
 * @property {string} purpose
 * @property {boolean} sharesCapacity
 */

/** @type {Kind} */
export const BATCHES = {
  path: "batches",
  title: "Batches",
  noun: "batch",
  purpose: "Many tasks at once. Each gets its own best team, however busy that makes an expert.",
  sharesCapacity: false,
};

/** @type {Kind} */
export const ALLOCATIONS = {
  path: "allocations",
  title: "Allocations",
  noun: "allocation",
  purpose: "Many tasks that compete for people. No expert joins more teams than their capacity.",
  sharesCapacity: true,
};
