import type { TradingState } from "../../oracles/market/events.js";
import { USUAL_CLOSE } from "../../oracles/market/time.js";
import type { Generating } from "../family.js";
import { anyPrice } from "../generators/orders.js";
import type { Script, SomeTerms } from "../generators/script.js";
import { isUnsettled, unsettledSlide } from "./unsettled.js";

/** An away quote near the anchor: now and then one-sided, locked, crossed or at a resting order's price. */
export function anyQuote(script: Script): void {
  const { random, market, side, contra } = script;
  const roll = random.between(0, 99);
  if (roll < 10) {
    const bid = random.between(-2, 2);
    script.quoteAt(bid, bid - random.pick([0, 0, 1, 2]));
    return;
  }
  const next = (own: typeof side) => {
    const now = market.away[own];
    if (random.percent(5)) return null;
    if (now !== null && roll < 55) return script.step(now, random.pick([-2, -1, 0, 0, 0, 1]), own);
    return script.step(script.setup.anchor, -random.between(own === side ? 0 : 1, 5), own);
  };
  script.quote(next(side), next(contra));
}

export function anySale(script: Script): void {
  const { random } = script;
  const stop = script.anyOpen()?.terms.stopPrice;
  const price = stop === undefined ? anyPrice(script, script.side) : script.step(stop, random.nudge());
  script.sale(price, random.percent(25) ? random.pick([{ primary: false }, { regular: false }]) : {});
}

export function setState(script: Script, state: TradingState): void {
  script.send({ type: "status", symbol: script.symbol, state });
}

export function anyStatus(script: Script): void {
  const trading = script.market.state === "trading" || script.random.percent(25);
  setState(script, trading ? script.random.pick(["halted", "halted", "limit", "straddle"]) : "trading");
}

const maySlide = ({ kind = "limit", hidden, retailProgram, slide }: SomeTerms): boolean =>
  kind === "limit" && !hidden && !retailProgram && slide !== "cancel";

export const NMS_GENERATING: Generating = {
  addTerms(terms, { script: { random }, uses }) {
    const { kind, hidden, tif, postOnly } = terms;
    if (kind === undefined && uses("iso", 15)) terms.iso = true;
    if (kind === undefined && !hidden && uses("sliding", tif ? 5 : 45))
      terms.slide = random.pick(["multiple", "multiple", "cancel"]);
    if (hidden && uses("hidden", 12)) terms.slide = "cancel";
    if ((kind ?? "market") === "market" && !terms.iso && !postOnly && uses("routing", 25)) terms.routable = true;
  },

  // An engine that does not slide is sent each displayed limit order with `slide: cancel`.
  adapt: (event, { hello }) =>
    event.type === "order" && maySlide(event) && !hello.features.includes("sliding")
      ? { ...event, slide: "cancel" }
      : undefined,
  adjust(order, script) {
    if (!script.sliding && maySlide(order)) order.slide = "cancel";
  },

  access: (order, script) => (script.can("iso") && (!order || script.random.percent(50)) ? { iso: true } : undefined),

  moves: (script, palette) => [
    [script.random.pick([3, 14, 14]), () => anyQuote(script)],
    [palette.has("stop") || palette.has("mm-peg") ? 9 : 1, () => anySale(script)],
    [palette.has("halts") ? 4 : 0, () => anyStatus(script)],
  ],

  // A halt that lasted would leave the rest of the session with nothing to show.
  interrupts(script) {
    const ends = script.market.state === "halted" && script.random.percent(25);
    if (ends) setState(script, "trading");
    return ends;
  },

  opening(script) {
    if (script.random.percent(85)) anyQuote(script);
  },

  boundaries: ({ close = USUAL_CLOSE }) => [close],
  unsettledOutcome: unsettledSlide,

  defects: ({ script: { random }, price, offStep }) => [
    { price: price + offStep },
    { price: price + offStep, hidden: true },
    {
      iso: true,
      ...random.pick<SomeTerms>([{ routable: true }, { kind: "primary-peg" }, { kind: "market", price: undefined }]),
    },
  ],

  changes: ({ terms }, script) => ({ any: [script.can("routing") ? { routable: !terms.routable } : {}] }),

  isUnsettled,
};
