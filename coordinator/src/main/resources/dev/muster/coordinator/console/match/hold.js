import { link } from "../app/address.js";
import { path, send } from "../app/api.js";
import { h } from "../ui/dom.js";
import { perform } from "../ui/states.js";

const HOLD_HOURS = 24;

/**
 * Holds just the team that is shown, and opens its booking. The server refuses if a member has been taken meanwhile.
 * @param {JobRequest} request
 * @param {Team} team
 */
export function holdButton({ pool, task }, { team }) {
  const report = h("div");
  const button = h("button", { type: "button", class: "primary", "data-key": "hold" }, "Hold this team");
  const name = h("input", { placeholder: "What for? (optional)", "aria-label": "Name of the booking", maxlength: 100 });
  button.addEventListener("click", () =>
    perform(button, report, async () => {
      const id =
        name.value.trim() || (task.roles?.map((role) => role.id) ?? task.skills ?? []).join(", ").slice(0, 100);
      /** @type {Booking} */
      const booking = await send("POST", path`v1/pools/${pool}/bookings`, {
        task: { ...task, id: id || undefined },
        team,
        holdMs: HOLD_HOURS * 3_600_000,
      });
      location.hash = link("bookings", booking.id, { pool });
    }),
  );
  const note = `It lapses in ${HOLD_HOURS} hours unless you confirm it.${task.to ? "" : " With no last day, it lasts until you release it."}`;
  return [h("div", "row hold", button, name, h("small", {}, note)), report];
}
