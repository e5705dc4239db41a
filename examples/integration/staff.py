"""Syncs a made-up roster, previews a team, holds it and confirms it. Usage: python3 staff.py URL"""

import json
import os
import sys
import time
import urllib.error
import urllib.request

SERVER = sys.argv[1].rstrip("/")
POOL = "studio"
ROSTER = [
    {"id": "ana", "cost": 620, "levels": {"java": 4}},
    {"id": "bo", "cost": 480, "levels": {"java": 3}},
    {"id": "cy", "cost": 350, "levels": {"java": 2}},
    {"id": "dee", "cost": 450, "skills": ["figma"]},
]
ORDER = "order-1042"
REQUEST = {
    "pool": POOL,
    "goal": "coverage",
    "task": {
        "id": ORDER,
        "roles": [{"id": "backend", "count": 2, "levels": {"java": 3}}, {"id": "designer", "skills": ["figma"]}],
        "from": "2030-03-01",
        "to": "2030-03-31",
    },
}


def call(method, path, body=None, key=None):
    """Tries again after a passing fault. That is safe for every call here, as the hold has a key."""
    headers = {"Content-Type": "application/json"}
    if key:
        headers["Idempotency-Key"] = key
    if "MUSTER_API_KEY" in os.environ:
        headers["Authorization"] = "Bearer " + os.environ["MUSTER_API_KEY"]
    request = urllib.request.Request(SERVER + path, body and json.dumps(body).encode(), headers, method=method)
    for attempt in range(8):
        try:
            with urllib.request.urlopen(request, timeout=60) as response:
                return json.load(response)
        except urllib.error.HTTPError as refusal:
            if refusal.code not in (429, 502, 503, 504):
                sys.exit(refusal.read().decode())
        except OSError:
            pass
        time.sleep(0.2 * 2**attempt)
    sys.exit(f"{SERVER} does not answer")


version = call("PUT", f"/v1/pools/{POOL}", {"experts": ROSTER})["version"]

preview = call("POST", "/v1/previews", {**REQUEST, "minPoolVersion": version})
print("preview:", ", ".join(preview.get("team", [])) or preview["status"])

job = call("POST", "/v1/jobs?wait=10s", {**REQUEST, "holdMs": 15 * 60_000}, key=ORDER)
while job["status"] in ("queued", "running"):
    job = call("GET", f"/v1/jobs/{job['id']}?wait=10s")
if "booking" not in job:
    sys.exit("no team: " + job.get("reason", job["status"]))

booking = call("POST", f"/v1/pools/{POOL}/bookings/{job['booking']}/confirm")
print(f"{booking['status']}:", ", ".join(booking["team"]))
