// The client of the public API. Paths are relative, so the console works under a proxy's prefix too.
import { apiKey } from "./storage.js";

/** A refusal by the server, or with status 0 a failure to reach it. */
export class ApiError extends Error {
  /**
   * @param {number} status
   * @param {Partial<Problem>} problem
   */
  constructor(status, problem) {
    super(problem.detail ?? `the server answered with status ${status}`);
    this.status = status;
    this.problems = problem.problems ?? [];
    this.suggestion = problem.suggestion;
  }

  /** Whether the same request may succeed later. */
  get isPassing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

/**
 * A tag for templates that escapes what they insert: path`v1/pools/${name}`.
 * @param {TemplateStringsArray} parts
 * @param {...(string | number)} values
 */
export function path(parts, ...values) {
  return String.raw(parts, ...values.map(encodeURIComponent));
}

/**
 * @param {string} method
 * @param {string} url
 * @param {{body?: object, signal?: AbortSignal}} [options] a body is sent as JSON unless it is a form
 */
async function request(method, url, { body, signal } = {}) {
  const headers = new Headers(apiKey.get() ? { Authorization: `Bearer ${apiKey.get()}` } : {});
  if (body && !(body instanceof FormData)) {
    headers.set("Content-Type", "application/json");
  }
  const content = body instanceof FormData ? body : JSON.stringify(body);
  const response = await fetch(url, { method, headers, body: content, signal }).catch(() => {
    signal?.throwIfAborted();
    // A browser also refuses to send a file that has changed since it was chosen.
    const advice = body instanceof FormData ? "if you have edited the file, choose it again" : "is Muster running?";
    throw new ApiError(0, { detail: `the request did not reach the server; ${advice}` });
  });
  if (!response.ok) {
    throw new ApiError(response.status, await response.json().catch(() => ({})));
  }
  return response;
}

/**
 * @template T
 * @param {string} url
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function get(url, signal) {
  return (await request("GET", url, { signal })).json();
}

/**
 * Makes a change. It takes no signal, because leaving a view must not leave a change half made.
 * @template T
 * @param {"POST" | "PUT" | "DELETE"} method
 * @param {string} url
 * @param {object} [body]
 * @returns {Promise<T>}
 */
export async function send(method, url, body) {
  const response = await request(method, url, { body });
  return response.json().catch((error) => (response.status === 204 ? undefined : Promise.reject(error)));
}

/**
 * Asks a question whose body is too large for a URL. Nothing is stored, so it can be abandoned.
 * @template T
 * @param {string} url
 * @param {object} body
 * @param {AbortSignal} signal
 * @returns {Promise<T>}
 */
export async function ask(url, body, signal) {
  return (await request("POST", url, { body, signal })).json();
}

/**
 * The answer of a preview, if it is as good as a job's: proven, and not turned away.
 * @param {JobRequest} wanted
 * @param {AbortSignal} signal
 * @returns {Promise<Job | undefined>}
 */
export async function settledPreview(wanted, signal) {
  try {
    /** @type {Preview} */
    const answer = await ask("v1/previews", wanted, signal);
    return answer.optimal || answer.status === "infeasible" ? { ...answer, id: "" } : undefined;
  } catch (error) {
    if (error instanceof ApiError && error.status === 429) {
      return undefined;
    }
    throw error;
  }
}

/** @param {AbortSignal} signal */
export async function listPools(signal) {
  /** @type {{pools: Pool[]}} */
  const { pools } = await get("v1/pools", signal);
  return pools;
}

/**
 * @param {string} pool
 * @param {string[][]} query
 * @param {AbortSignal} signal
 * @returns {Promise<{total: number, experts: Expert[]}>}
 */
export function searchExperts(pool, query, signal) {
  return get(path`v1/pools/${pool}/experts?` + new URLSearchParams(query), signal);
}

/** Keeps the URL of a look-up short. */
const IDS_A_REQUEST = 20;

/**
 * Looks experts up by id, each one once. One who has left the pool since comes back with no skills.
 * @param {string} pool
 * @param {AbortSignal} signal
 */
export function expertDirectory(pool, signal) {
  /** @type {Map<string, Expert>} */
  const known = new Map();
  return async (/** @type {string[]} */ ids) => {
    const wanted = ids.filter((id) => !known.has(id)).map((id) => ["id", id]);
    while (wanted.length > 0) {
      const { experts } = await searchExperts(pool, wanted.splice(0, IDS_A_REQUEST), signal);
      experts.forEach((expert) => known.set(expert.id, expert));
    }
    return ids.map((id) => known.get(id) ?? { id });
  };
}

/**
 * @param {string} pool
 * @param {{text?: string, offset?: number, limit: number}} search
 * @param {AbortSignal} signal
 * @returns {Promise<{total: number, skills: {name: string, holders: number}[]}>}
 */
export function searchSkills(pool, { text = "", offset = 0, limit }, signal) {
  return get(path`v1/pools/${pool}/skills?q=${text}&offset=${offset}&limit=${limit}`, signal);
}

/** @param {{status: JobStatus}} work */
export function hasEnded({ status }) {
  return status !== "queued" && status !== "running";
}

/**
 * Yields a job as it was accepted, at each better team, and as it ends. EventSource cannot send an API key.
 * @param {Job} accepted
 * @param {AbortSignal} signal
 * @returns {AsyncGenerator<Job>}
 */
export async function* follow(accepted, signal) {
  yield accepted;
  if (hasEnded(accepted)) {
    return;
  }
  const { body } = await request("GET", path`v1/jobs/${accepted.id}/events`, { signal });
  const reader = body?.pipeThrough(new TextDecoderStream()).getReader();
  let rest = "";
  for (let piece; (piece = await reader?.read().catch(() => undefined))?.value;) {
    const lines = (rest + piece.value).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines.filter((each) => each.startsWith("data:"))) {
      /** @type {Job} */
      const job = JSON.parse(line.slice("data:".length));
      yield job;
      if (hasEnded(job)) {
        return;
      }
    }
  }
  // The stream broke, as it does when a proxy tires of it.
  yield* follow(await get(path`v1/jobs/${accepted.id}?wait=1s`, signal), signal);
}

/**
 * Saves an answer as a file. A plain link streams to disk but cannot carry a key, so with one it goes through memory.
 * @param {string} url
 * @param {string} fileName
 */
export async function download(url, fileName) {
  const anchor = document.createElement("a");
  anchor.download = fileName;
  anchor.href = url;
  if (apiKey.get()) {
    anchor.href = URL.createObjectURL(await (await request("GET", url)).blob());
    setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
  }
  anchor.click();
}
