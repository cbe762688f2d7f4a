import type { Order } from "../../oracles/engine/order.js";
import { MINUTE, OPEN } from "../../oracles/market/time.js";
import { misreading, withRules } from "../faults/planting.js";
import { chieflyIn, having, likeFault, variant } from "../faults/variant.js";
import { QUOTING_FAULTS } from "./faults.js";

const QUOTING = having("quoting.entry");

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

export const readingTheClock = (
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

export const QUOTING_VARIANTS = [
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
    likeFault(QUOTING_FAULTS, "mixed-lot-quote-does-not-count", QUOTING),
    likeFault(QUOTING_FAULTS, "duty-starts-1ns-late", QUOTING),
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
  ]),
];
