// Syncs a made-up roster, previews a team, holds it and confirms it. Usage: node staff.mjs URL
import type { components } from "./muster.js";

type Api = components["schemas"];
declare const process: { argv: string[]; env: Record<string, string | undefined> };

const server = process.argv[2].replace(/\/+$/, "");
const pool = "workshop";
const roster: Api["PoolContent"] = {
  experts: [
    { id: "ana", cost: 620, levels: { java: 4 } },
    { id: "bo", cost: 480, levels: { java: 3 } },
    { id: "cy", cost: 350, levels: { java: 2 } },
    { id: "dee", cost: 450, skills: ["figma"] },
  ],
};
const order = "order-2042";
const request: Api["JobRequest"] = {
  pool,
  goal: "coverage",
  task: {
    id: order,
    roles: [
      { id: "backend", count: 2, levels: { java: 3 } },
      { id: "designer", skills: ["figma"] },
    ],
    from: "2030-03-01",
    to: "2030-03-31",
  },
};

/** Tries again after a passing fault. That is safe for every call here, as the hold has a key. */
async function call<Answer>(method: string, path: string, body?: object, key?: string): Promise<Answer> {
  const headers = new Headers({ "Content-Type": "application/json" });
  if (key) {
    headers.set("Idempotency-Key", key);
  }
  if (process.env.MUSTER_API_KEY) {
    headers.set("Authorization", `Bearer ${process.env.MUSTER_API_KEY}`);
  }
  for (let attempt = 0; attempt < 8; attempt++) {
    const signal = AbortSignal.timeout(60_000);
    const response = await fetch(server + path, { method, headers, body: JSON.stringify(body), signal }).catch(
      () => null,
    );
    if (response?.ok) {
      return response.json();
    }
    if (response && ![429, 502, 503, 504].includes(response.status)) {
      throw new Error(await response.text());
    }
    await new Promise((resume) => setTimeout(resume, 200 * 2 ** attempt));
  }
  throw new Error(`${server} does not answer`);
}

const { version } = await call<Api["Pool"]>("PUT", `/v1/pools/${pool}`, roster);

const preview = await call<Api["Preview"]>("POST", "/v1/previews", { ...request, minPoolVersion: version });
console.log("preview:", preview.team?.join(", ") || preview.status);

let job = await call<Api["Job"]>("POST", "/v1/jobs?wait=10s", { ...request, holdMs: 15 * 60_000 }, order);
while (job.status === "queued" || job.status === "running") {
  job = await call<Api["Job"]>("GET", `/v1/jobs/${job.id}?wait=10s`);
}
if (!job.booking) {
  throw new Error(`no team: ${job.reason ?? job.status}`);
}

const booking = await call<Api["Booking"]>("POST", `/v1/pools/${pool}/bookings/${job.booking}/confirm`);
console.log(`${booking.status}:`, booking.team.join(", "));
