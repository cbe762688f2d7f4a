import type { Market } from "../../oracles/engine/market.js";
import { bandFor } from "../../oracles/luld/rules.js";
import { type EventOf, opposite, SIDES, type Side } from "../../oracles/market/events.js";
import { above, higher } from "../../oracles/market/mirror.js";
import type { Price } from "../../oracles/market/price.js";
import type { Generating } from "../family.js";
import type { Script } from "../generators/script.js";

/** Sends the bands, as a script speaks of them: `upper` holds back the side that plays the bid. */
export function setBands(script: Script, lower: Price | null, upper: Price | null): void {
  const [low, high] = script.side === "buy" ? [lower, upper] : [upper, lower];
  script.send({ type: "bands", symbol: script.symbol, lower: low, upper: high });
}

/** Bands close to the anchor, or on and beside an order or the away quote. Now and then there is only one, or none. */
export function anyBands(script: Script): void {
  const { random, market } = script;
  const next = (side: Side) => {
    if (random.percent(12)) return null;
    const landmark = random.pick([bandFor(side, market), script.anyOpen()?.ranked, market.awayContra(side)]);
    const price =
      landmark != null && Number.isFinite(landmark)
        ? script.step(landmark, random.pick([-2, -1, -1, 0, 1, 2]), side)
        : script.step(script.setup.anchor, random.between(0, 4), side);
    return higher(side, price, script.step(market.away[side] ?? price, 0));
  };
  setBands(script, next(script.contra), next(script.side));
}

/** The processors leave a bid above the upper band out of the NBBO, which the model does not. */
const isPastBand = (side: Side, quote: Price | null, band: Price | null) =>
  quote !== null && band !== null && above(side, quote, band);

function areOdd({ lower, upper }: EventOf<"bands">, market: Market): boolean {
  if ([lower, upper].some((band) => band !== null && (band <= 0 || band % market.tick(band) !== 0))) return true;
  if (lower !== null && upper !== null && lower >= upper) return true;
  return isPastBand("buy", market.away.buy, upper) || isPastBand("sell", market.away.sell, lower);
}

export const LULD_GENERATING: Generating = {
  moves: (script, palette) => [[palette.has("luld") ? 7 : 0, () => anyBands(script)]],

  isUnsettled(event, { markets }) {
    const market = "symbol" in event && event.symbol !== undefined ? markets.get(event.symbol) : undefined;
    if (!market) return false;
    if (event.type === "bands") return areOdd(event, market);
    if (!market.priceBands) return false;
    if (event.type === "quote")
      return SIDES.some((side) => isPastBand(side, side === "buy" ? event.bid : event.ask, bandFor(side, market)));
    // Whether a market order may be routed to an offer that is within the band.
    if (event.type !== "order" || event.kind !== "market" || !event.routable) return false;
    const side = event.side === "buy" ? "buy" : "sell";
    const [offer, band] = [market.away[opposite(side)], bandFor(side, market)];
    return offer !== null && band !== null && !above(side, offer, band);
  },
};
