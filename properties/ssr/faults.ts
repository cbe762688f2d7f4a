import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import type { Mark } from "../../oracles/market/events.js";
import { CENT } from "../../oracles/market/price.js";
import { isShort, sellerIn, testedBid } from "../../oracles/ssr/rules.js";
import type { PlantedFault } from "../faults/fault.js";
import { allowing, asIf, forbidding, is, misreading, runIn, withRules } from "../faults/planting.js";
import { heldAsIf, neverMovesBack, type OrderTest, routedThoughHeld, unbound, unheld } from "../nms/bound-faults.js";

const TEST_OFF: Partial<Market> = { priceTest: false };
const anyOf = (...clauses: string[]) => ({ alsoFair: clauses.map((clause) => `ssr.${clause}`) });

export const untested = (test: OrderTest): PlantedFault["plant"] =>
  unbound("ssr.execute", TEST_OFF, (order, market) => isShort(order) && test(order, market));

/** The test reads the market, or an order, with some fields wrong. */
const misread =
  (under: <T>(order: Order, market: Market, rule: () => T) => T): PlantedFault["plant"] =>
  ({ trade }) => ({
    trade: {
      "ssr.execute": (pairing, market) =>
        under(sellerIn(pairing), market, () => trade["ssr.execute"]?.(pairing, market) !== false),
    },
    rules: (inherited) => ({ bound: (order, market) => under(order, market, () => inherited.bound(order, market)) }),
  });

const testedAsShort = (mark: Mark) =>
  misread((order, _market, rule) => asIf(order, order.terms.side === mark ? { side: "sell-short" } : {}, rule));

/** Some short sales are let off the test for good, by what was so when they were entered or replaced. */
const letOff =
  (when: (order: Order, market: Market, replaced?: Order) => Order | false | undefined): PlantedFault["plant"] =>
  (base) => {
    const spared = new WeakSet<Order>();
    const { trade, rules } = untested((order) => spared.has(order))(base);
    return {
      trade,
      rules: (inherited) => ({
        ...rules?.(inherited),
        admit: (id, terms, market, replaced) => {
          const order = inherited.admit(id, terms, market, replaced);
          const chosen = when(order, market, replaced);
          if (chosen) spared.add(chosen);
          return order;
        },
      }),
    };
  };

export const SSR_FAULTS = runIn("edga-2025+ssr", [
  {
    id: "short-iso-skips-the-test",
    clause: "ssr.execute",
    mistake: "A short sale that is an ISO and IOC skips the price test.",
    plant: untested(({ terms }) => terms.iso && terms.tif === "ioc"),
  },
  {
    id: "short-market-order-skips-the-test",
    clause: "ssr.execute",
    mistake: "The test looks at limit prices, so a market order escapes it.",
    plant: untested((order) => is("market", order)),
  },
  {
    id: "short-midpoint-peg-trades-in-a-lock",
    clause: "ssr.execute",
    ...anyOf("reprice"),
    mistake: "A midpoint peg is taken to be above the NBB, even in a locked market.",
    plant: untested((order) => is("midpoint-peg", order)),
  },
  {
    id: "test-uses-the-away-bid",
    clause: "ssr.execute",
    ...anyOf("reprice", "display"),
    mistake: "The test leaves the venue's own bids out of the NBB.",
    plant: misread((_order, market, rule) => misreading(market, { nbbo: market.away }, rule)),
  },
  {
    id: "short-reserve-trades-at-the-nbb",
    clause: "ssr.execute",
    mistake: "A reserve shares the exemption of the order's displayed shares.",
    plant: allowing("ssr.execute", ({ maker, price }) => maker.side === "sell" && maker.display === price),
  },
  {
    id: "short-discretion-reaches-the-nbb",
    clause: "ssr.execute",
    ...anyOf("reprice"),
    mistake: "The test holds a short sale's price above the NBB, but not its discretion.",
    plant: (base) => ({
      ...untested((order) => is("mdo", order) || order.terms.discretion > 0)(base),
      rules: (inherited) => ({
        stretch: (order, market) => misreading(market, TEST_OFF, () => inherited.stretch(order, market)),
      }),
    }),
  },
  {
    id: "displayed-short-loses-its-exemption",
    clause: "ssr.execute",
    mistake: "A short sale that was displayed above the NBB cannot trade once the NBB reaches it.",
    plant: forbidding(
      "ssr.execute",
      (pairing, market) => isShort(sellerIn(pairing)) && pairing.price <= (testedBid(market) ?? 0),
    ),
  },
  {
    id: "short-iso-is-shown-at-the-nbb",
    clause: "ssr.display",
    ...anyOf("reprice"),
    mistake: "A short sale that is an ISO posts at its limit.",
    plant: unheld(TEST_OFF, ({ terms, hidden }) => terms.iso && !hidden),
  },
  {
    id: "short-reserve-refills-at-the-nbb",
    clause: "ssr.display",
    ...anyOf("reprice", "execute"),
    mistake: "A refill is not tested as a new display.",
    plant: withRules((inherited) => ({
      refill: (order, market) => {
        inherited.refill(order, market);
        order.showing &&= { ...order.showing, untilFilled: order.terms.qty };
      },
    })),
  },
  {
    id: "short-exempt-is-tested",
    clause: "ssr.exempt",
    mistake: "A sale marked short exempt is tested like any short sale.",
    plant: testedAsShort("sell-short-exempt"),
  },
  {
    id: "long-sales-are-tested",
    clause: "ssr.exempt",
    mistake: "The test binds long sales too.",
    plant: testedAsShort("sell"),
  },
  {
    id: "short-sale-slides",
    clause: "ssr.reprice",
    mistake: "A short sale that had slid before the test began stays ranked at the NBB.",
    plant: unheld(TEST_OFF, ({ lockingPrice }) => lockingPrice !== undefined),
  },
  {
    id: "hidden-short-stays-at-a-rising-nbb",
    clause: "ssr.reprice",
    mistake: "A hidden short sale is tested as it arrives, and is not moved afterwards.",
    plant: unheld(TEST_OFF, ({ state, hidden, pegged, heldBy }) => state === "resting" && hidden && !pegged && !heldBy),
  },
  {
    id: "short-sale-never-moves-back",
    clause: "ssr.reprice",
    mistake: "A short sale with multiple sliding does not follow the NBB down.",
    plant: neverMovesBack("ssr.reprice"),
  },
  {
    id: "test-ignores-cancel-back",
    clause: "ssr.reprice",
    mistake: "A short sale that asks to be cancelled rather than slide is moved above the NBB.",
    plant: heldAsIf("ssr.reprice", { slide: "once" }, ({ terms }) => terms.slide === "cancel"),
  },
  {
    id: "short-sale-is-routed",
    clause: "ssr.reprice",
    mistake: "A short sale priced at or below the NBB is routed to it.",
    plant: routedThoughHeld("ssr.reprice"),
  },
  {
    id: "exempt-mark-keeps-its-place",
    clause: "ssr.replace",
    mistake: "Every change of mark keeps the order's place, with the test on or off.",
    plant: withRules((inherited) => ({
      keepsStamp: (changed, order, terms, market) =>
        misreading(market, TEST_OFF, () => inherited.keepsStamp(changed, order, terms, market)),
    })),
  },
  {
    id: "any-new-mark-loses-its-place",
    clause: "ssr.replace",
    alsoFair: ["book.replace"],
    mistake: "While the test is on, a change between long and short loses the order's place too.",
    plant: withRules((inherited) => ({
      keepsStamp: (changed, order, terms, market) =>
        !(market.priceTest && changed.includes("side")) && inherited.keepsStamp(changed, order, terms, market),
    })),
  },
  {
    id: "sale-marked-short-in-place-is-untested",
    clause: "ssr.execute",
    ...anyOf("reprice", "display"),
    mistake: "A long sale that a replace marks short keeps its place, and with it its freedom from the test.",
    plant: letOff((order, _market, replaced) => replaced?.terms.side === "sell" && isShort(order) && replaced),
  },
  {
    id: "size-increase-keeps-the-exemption",
    clause: "ssr.display",
    ...anyOf("reprice", "execute"),
    mistake: "A displayed short sale that the NBB has reached stays exempt when a replace makes it larger.",
    plant: letOff(
      (order, market, replaced) =>
        replaced?.showing?.wasAbove &&
        replaced.display === order.terms.price &&
        replaced.showing.price <= (testedBid(market) ?? 0) &&
        order,
    ),
  },
  {
    id: "short-stop-is-tested-as-at-entry",
    clause: "ssr.execute",
    ...anyOf("reprice", "display"),
    mistake: "A short stop that was entered before the test began is not tested when it is elected.",
    plant: letOff((order, market) => order.awaitsElection && !market.priceTest && order),
  },
  {
    id: "short-sale-rests-a-cent-above",
    clause: "ssr.reprice",
    mistake: "A short sale is moved a cent above the NBB, even under $1.00.",
    plant: withRules((inherited) => ({
      bound: (order, market) => {
        const [bound, bid] = [inherited.bound(order, market), testedBid(market)];
        if (!bound || bid === null || bound.limit !== bid + 1) return bound;
        return { ...bound, resting: market.downToTick("sell", bid + CENT) };
      },
    })),
  },
]);
