import type { Order } from "../../../oracles/engine/order.js";
import { minus } from "../../../oracles/market/mirror.js";
import { percentOf } from "../../../oracles/market/percent.js";
import { HOUR, MINUTE, OPEN } from "../../../oracles/market/time.js";
import { inTestGroup } from "../../../oracles/pilot/scope.js";
import { is, misreading, withRules } from "../../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "./variant.js";

const QUOTING = having("quoting.entry");
const MM_PEG = having("mmpeg.price");
/** Only the pilot's filing prices a Market Maker Peg. */
const UNFILED_MM_PEG = MM_PEG.filter((id) => id !== "edga-2016");
const NOON = 12 * HOUR;

/** Tells a quote's first test at its price from the later ones. */
const testingRestingQuotes = (later: (order: Order, test: () => boolean) => boolean) =>
  withRules((inherited) => {
    const tested = new WeakMap<Order, number | null>();
    return {
      qualifies: (order, market) => {
        const test = () => inherited.qualifies(order, market);
        if (tested.get(order) === order.display) return later(order, test);
        tested.set(order, order.display);
        return test();
      },
    };
  });

const readingTheClock = (
  read: (time: number, close: number) => number,
  timers = (times: number[], _close: number) => times,
) =>
  withRules((inherited) => ({
    timers: (venue) => timers(inherited.timers(venue), venue.close),
    band: (reference, market) => {
      const { venue } = market;
      return misreading(venue, { time: read(venue.time, venue.close) }, () => inherited.band(reference, market));
    },
  }));

/** Other readings of the quoting obligation and of the Market Maker Peg. */
export const MARKET_MAKER_VARIANTS = [
  ...chieflyIn("edgx-2015", [
    variant(
      "odd-lots-do-not-add-up-for-quoting",
      QUOTING,
      withRules((inherited) => ({
        obligation: (firm, side, market) => {
          const status = inherited.obligation(firm, side, market);
          const suffices = (order: Order) =>
            order.qualified && order.terms.firm === firm && order.side === side && order.shown >= market.roundLot;
          return status === "met" && market.select(suffices).length === 0 ? "breached" : status;
        },
      })),
    ),
    likeFault("mixed-lot-quote-does-not-count", QUOTING),
    likeFault("duty-starts-1ns-late", QUOTING),
    variant(
      "no-qualifying-by-drifting-back",
      QUOTING,
      testingRestingQuotes((order, test) => order.qualified && test()),
    ),
    variant(
      "only-a-price-move-ends-a-quote",
      QUOTING,
      withRules((inherited) => {
        const references = new WeakMap<Order, string>();
        return {
          qualifies: (order, market) => {
            const now = `${market.rules.quotingReference(order.side, market)} ${order.display}`;
            const unmoved = references.get(order) === now;
            references.set(order, now);
            return (order.qualified && unmoved) || inherited.qualifies(order, market);
          },
        };
      }),
    ),
    variant(
      "windows-include-their-ends",
      QUOTING,
      readingTheClock(
        (time) => (time === OPEN + 15 * MINUTE ? time - 1 : time),
        (times) => [...times, OPEN + 15 * MINUTE + 1],
      ),
    ),
    variant(
      "triggers-end-half-an-hour-before-the-close",
      ["nsx-2010"],
      readingTheClock(
        (time, close) => (time >= close - 30 * MINUTE ? close : time),
        (times, close) => [...times, close - 30 * MINUTE],
      ),
    ),
    variant(
      "every-stock-is-22-outside-trigger-hours",
      ["nsx-2010"],
      withRules((inherited) => ({
        band: (reference, market) => {
          const security = {
            ...market.security,
            pauseTrigger: market.security.pauseTrigger ?? market.parameters.triggerAbsent,
          };
          return misreading(market, { security }, () => inherited.band(reference, market));
        },
      })),
    ),
    variant(
      "only-outages-excuse",
      having("quoting.excused"),
      withRules((inherited) => ({
        observe: (event, market) => {
          if (event.type !== "excuse" || event.reason === "outage") inherited.observe(event, market);
        },
      })),
    ),
    likeFault("mm-peg-priced-at-defined-limit", UNFILED_MM_PEG),
    likeFault("mm-peg-prefers-last-sale", UNFILED_MM_PEG),
  ]),

  ...chieflyIn("edga-2016", [
    variant(
      "narrow-percentages-before-the-open",
      MM_PEG,
      readingTheClock((time) => (time < OPEN ? NOON : time)),
    ),
    variant(
      "mm-peg-follows-every-move",
      MM_PEG,
      withRules((inherited) => ({
        peggedPrice: (order, market) =>
          misreading(order, { state: "arriving" }, () => inherited.peggedPrice(order, market)),
      })),
    ),
    likeFault("mm-peg-never-backs-away", MM_PEG),
    variant(
      "mm-peg-rounds-to-nearest-outside-test-groups",
      MM_PEG,
      withRules((inherited) => ({
        peggedPrice: (order, market) => {
          const price = inherited.peggedPrice(order, market);
          const reference = market.nbbo[order.side] ?? market.lastSale;
          const stays = order.state === "resting" && price === order.ranked;
          if (!is("mm-peg", order) || reference === null || stays || inTestGroup(market)) return price;
          const { designatedPercentage } = market.rules.band(reference, market);
          const edge = minus(order.side, reference, percentOf(reference, designatedPercentage).down);
          return Math.round(edge / market.tick(edge)) * market.tick(edge);
        },
      })),
    ),
  ]),
];
