import { link } from "../app/address.js";
import { get, path } from "../app/api.js";
import { h } from "../ui/dom.js";
import { bar, card, figures, table } from "../ui/layout.js";
import { ago, number, percent } from "../ui/words.js";

const SKILLS_SHOWN = 8;

/**
 * The skills that the pool's learned prices rate highest, and what those prices are expected to gain.
 * @param {string} pool
 * @param {AbortSignal} signal
 */
export async function scarcityCard(pool, signal) {
  /** @type {{model?: string}} */
  const { model: id } = await get(path`v1/pools/${pool}/skills?limit=1`, signal);
  if (id === undefined) {
    const advice = "Once prices have been trained on this pool's past requests, this shows whom to recruit.";
    return card("Scarce skills", null, h("p", "muted", advice));
  }
  /** @type {[Model, {skills: {name: string, scarcityPrice?: number}[]}]} */
  const [model, { skills }] = await Promise.all([
    get(path`v1/models/${id}`, signal),
    get(path`v1/pools/${pool}/skills?model=${id}&sort=price&limit=${SKILLS_SHOWN}`, signal),
  ]);
  const scarce = skills.filter(({ scarcityPrice = 0 }) => scarcityPrice > 0);
  const highest = scarce[0]?.scarcityPrice ?? 1;
  return card(
    "Scarce skills",
    h("a", { href: link("models", id) }, `Learned ${ago(model.createdAt)}`),
    figures([
      ["Foresight should gain", percent(model.prices?.expectedGain), "in value, over first come, first served"],
    ]),
    scarce.length === 0
      ? h("p", "muted", "None: past requests did not compete for people.")
      : table(
          [
            ["Skill", ({ name }) => name],
            ["Scarcity", ({ scarcityPrice = 0 }) => bar(scarcityPrice / highest, "warn")],
            ["Price a day", ({ scarcityPrice }) => number(scarcityPrice), "number"],
          ],
          scarce,
        ),
  );
}
