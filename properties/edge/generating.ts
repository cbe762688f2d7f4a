import { hasSizeCondition } from "../../oracles/vocabulary.js";
import type { Generating } from "../family.js";
import { anyPrice } from "../generators/orders.js";

export const EDGE_GENERATING: Generating = {
  malformed: ["edge.post-only", "edge.discretion"],

  addTerms(terms, { script, side, uses }) {
    const { kind, tif, postOnly, price } = terms;
    if (!kind && !tif && !postOnly && uses("discretion", 35))
      terms.discretion = script.random.between(1, 3) * script.tick(price);
    if ((kind ?? "market") === "market" && uses("stop", 20)) terms.stopPrice = anyPrice(script, side);
  },

  defects: ({ script: { random }, price, tick, offStep }) => [
    { stopPrice: random.pick([price + offStep, price + offStep, 0]) },
    { discretion: tick + offStep },
    { discretion: tick, tif: random.pick(["ioc", "fok"]) },
  ],

  changes({ terms, side }, script) {
    const stopPrice = { stopPrice: anyPrice(script, side) };
    return {
      own: [
        terms.stopPrice !== undefined && stopPrice,
        terms.discretion > 0 && { discretion: terms.discretion + script.tick(terms.price) },
      ],
      any: script.can("stop") ? [stopPrice] : [],
    };
  },

  isUnsettled(event, { venue }) {
    if (event.type === "replace") return venue.orders.get(event.id)?.elected === true;
    if (event.type !== "order" || !event.discretion || event.kind === "mdo") return false;
    return !!(event.iso || event.retailProgram) || hasSizeCondition(event) || event.discretion >= (event.price ?? 0);
  },
};
