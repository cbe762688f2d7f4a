import type { Market } from "../../oracles/engine/market.js";
import { SIDES } from "../../oracles/market/events.js";
import { minus } from "../../oracles/market/mirror.js";
import { is, misreading, runIn, withRules } from "../faults/planting.js";
import { heldAsIf, neverMovesBack, type OrderTest, routedThoughHeld, unbound, unheld } from "../nms/bound-faults.js";

const NO_BANDS: Partial<Market> = { priceBands: undefined };
const ignoringBands = (test: OrderTest) => unbound("luld.trade", NO_BANDS, test);
const anyOf = (...clauses: string[]) => ({ alsoFair: clauses.map((clause) => `luld.${clause}`) });

export const LULD_FAULTS = runIn("edga-2025+luld", [
  {
    id: "iso-trades-through-the-band",
    clause: "luld.trade",
    mistake: "An ISO that is IOC skips the price bands, as it skips the away quote.",
    plant: ignoringBands(({ terms }) => terms.iso && terms.tif === "ioc"),
  },
  {
    id: "market-order-trades-through-the-band",
    clause: "luld.trade",
    mistake: "Only limit prices are held to the band, so a market order runs on to its collar.",
    plant: ignoringBands((order) => is("market", order)),
  },
  {
    id: "discretion-reaches-past-the-band",
    clause: "luld.trade",
    ...anyOf("reprice"),
    mistake: "The band caps an order's price but not its discretion.",
    plant: (base) => ({
      ...ignoringBands((order) => is("mdo", order) || order.terms.discretion > 0)(base),
      rules: (inherited) => ({
        stretch: (order, market) => misreading(market, NO_BANDS, () => inherited.stretch(order, market)),
      }),
    }),
  },
  {
    id: "midpoint-peg-ignores-the-band",
    clause: "luld.trade",
    ...anyOf("reprice"),
    mistake: "A midpoint peg follows the midpoint past the band, and trades there.",
    plant: ignoringBands((order) => is("midpoint-peg", order)),
  },
  {
    id: "no-trade-at-the-band",
    clause: "luld.trade",
    mistake: "A trade exactly at a band is refused.",
    plant: ({ trade }) => ({
      trade: {
        "luld.trade": (pairing, market) =>
          SIDES.every((side) => pairing.price !== market.priceBands?.[side]) &&
          trade["luld.trade"]?.(pairing, market) !== false,
      },
    }),
  },
  {
    id: "lifted-band-stays",
    clause: "luld.reprice",
    ...anyOf("trade"),
    mistake: "A band of null is read as no change.",
    plant: withRules((inherited) => ({
      observe: (event, market) => {
        const { buy = null, sell = null } = market.priceBands ?? {};
        const read = event.type === "bands" && { ...event, upper: event.upper ?? buy, lower: event.lower ?? sell };
        inherited.observe(read || event, market);
      },
    })),
  },
  {
    id: "falling-band-leaves-bids-showing",
    clause: "luld.display",
    ...anyOf("reprice"),
    mistake: "Displayed limit orders are held to the band only as they arrive.",
    plant: unheld(
      NO_BANDS,
      ({ state, hidden, pegged, heldBy }) => state === "resting" && !hidden && !pegged && !heldBy,
    ),
  },
  {
    id: "mm-peg-shown-past-the-band",
    clause: "luld.display",
    ...anyOf("reprice"),
    mistake: "A Market Maker Peg is displayed at its own price, whatever the band.",
    plant: unheld(NO_BANDS, (order) => is("mm-peg", order)),
  },
  {
    id: "bands-sent-in-a-halt-move-nothing",
    clause: "luld.display",
    ...anyOf("reprice"),
    mistake: "Displayed orders that a band passed during a halt are not moved when it ends.",
    plant: withRules((inherited) => ({
      observe: (event, market) => {
        const watched = new Set(market.watched);
        inherited.observe(event, market);
        if (event.type !== "bands" || market.state !== "halted") return;
        for (const order of market.select((each) => !watched.has(each))) market.watched.delete(order);
      },
    })),
  },
  {
    id: "rests-a-tick-inside-the-band",
    clause: "luld.reprice",
    mistake: "An order that is past the band is moved a tick inside it, as if it slid.",
    plant: withRules((inherited) => ({
      bound: (order, market) => {
        const bound = inherited.bound(order, market);
        if (bound?.clauses.reprice !== "luld.reprice" || order.terms.price === bound.limit) return bound;
        const inside = minus(order.side, bound.resting, market.tick(bound.resting));
        return inside > 0 ? { ...bound, resting: inside } : bound;
      },
    })),
  },
  {
    id: "hidden-order-stays-past-the-band",
    clause: "luld.reprice",
    mistake: "A falling band does not move hidden limit orders.",
    plant: unheld(NO_BANDS, ({ state, hidden, pegged, heldBy }) => state === "resting" && hidden && !pegged && !heldBy),
  },
  {
    id: "band-never-releases",
    clause: "luld.reprice",
    mistake: "An order with multiple sliding stays where the band put it.",
    plant: neverMovesBack("luld.reprice"),
  },
  {
    id: "band-ignores-cancel-back",
    clause: "luld.reprice",
    mistake: "An order that asks to be cancelled rather than slide is moved to the band.",
    plant: heldAsIf("luld.reprice", { slide: "once" }, ({ terms }) => terms.slide === "cancel"),
  },
  {
    id: "routed-past-the-band",
    clause: "luld.reprice",
    mistake: "An order priced past the band is routed.",
    plant: routedThoughHeld("luld.reprice"),
  },
  {
    id: "elected-stop-trades-through-the-band",
    clause: "luld.trade",
    ...anyOf("reprice", "display"),
    mistake: "The bands are applied as an order is entered, so a stop escapes them when it is elected.",
    plant: ignoringBands(({ elected, state }) => elected && state === "arriving"),
  },
  {
    id: "unslides-past-the-band",
    clause: "luld.display",
    ...anyOf("reprice"),
    mistake: "A slid order that moves toward its limit is not held to the band.",
    plant: unheld(NO_BANDS, ({ unsliding, heldBy }) => unsliding && !heldBy),
  },
  {
    id: "new-lower-band-alone-is-dropped",
    clause: "luld.trade",
    ...anyOf("reprice", "display"),
    mistake: "Bands are taken for a repeat if the upper one is unchanged.",
    plant: withRules((inherited) => ({
      observe: (event, market) => {
        const seemsSame = event.type === "bands" && event.upper !== null && event.upper === market.priceBands?.buy;
        if (!seemsSame) inherited.observe(event, market);
      },
    })),
  },
  {
    id: "reopening-clears-the-bands",
    clause: "luld.trade",
    ...anyOf("reprice", "display"),
    mistake: "The bands from before a halt are forgotten when it ends, unless new ones came during it.",
    plant: withRules((inherited) => {
      const beforeHalt = new WeakMap<Market, Market["priceBands"]>();
      return {
        observe: (event, market) => {
          const wasHalted = market.state === "halted";
          inherited.observe(event, market);
          if (wasHalted === (market.state === "halted")) return;
          if (!wasHalted) beforeHalt.set(market, market.priceBands);
          else if (beforeHalt.get(market) === market.priceBands) market.priceBands = undefined;
        },
      };
    }),
  },
]);
