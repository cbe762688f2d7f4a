import type { Market } from "../../oracles/engine/market.js";
import type { Order } from "../../oracles/engine/order.js";
import { excess } from "../../oracles/market/mirror.js";
import { percentOf } from "../../oracles/market/percent.js";
import { DOLLAR, type Price } from "../../oracles/market/price.js";
import { HOUR, OPEN } from "../../oracles/market/time.js";
import { type Band, PARAMETERS } from "../../oracles/parameters.js";
import type { Rules } from "../../oracles/rules.js";
import { misreading, runIn, stateFor, withFigures, withRules } from "../faults/planting.js";

/** Replaces the test of a quote's distance, either before it has qualified or after. */
const judging = (setup: "entry" | "drift", isClose: (distance: Price, reference: Price, band: Band) => boolean) =>
  withRules((inherited) => ({
    qualifies: (order, market) => {
      const { side, qualified, display } = order;
      const reference = market.rules.quotingReference(side, market, qualified ? undefined : order);
      if (reference === null || qualified !== (setup === "drift")) return inherited.qualifies(order, market);
      return isClose(excess(side, reference, display as Price), reference, market.rules.band(reference, market));
    },
  }));

/** A monitor that goes on reporting `met` once it has missed the loss of a quote. */
const deafTo = (hooks: (miss: (order: Order, market: Market) => void, inherited: Rules) => Partial<Rules>) =>
  withRules((inherited) => {
    const missed = stateFor<Market, Set<string>>(() => new Set());
    return {
      ...hooks(
        ({ qualified, side, terms }, market) => qualified && missed(market).add(`${side} ${terms.firm}`),
        inherited,
      ),
      obligation: (firm, side, market) => {
        const status = inherited.obligation(firm, side, market);
        const wasMet = market.obligations.get(firm)?.[side] === "met";
        if (status === "breached" && wasMet && missed(market).has(`${side} ${firm}`)) return "met";
        missed(market).delete(`${side} ${firm}`);
        return status;
      },
    };
  });

export const QUOTING_FAULTS = [
  ...runIn("edgx-2015", [
    {
      id: "hidden-quote-counts",
      clause: "quoting.two-sided",
      mistake: "A hidden order meets the obligation.",
      plant: withRules((inherited) => ({
        obligation: (firm, side, market) => {
          const status = inherited.obligation(firm, side, market);
          const counts = ({ hidden, terms, open, side: its }: Order) =>
            hidden && terms.obligation && terms.firm === firm && its === side && open >= market.roundLot;
          return status === "breached" && market.select(counts).length > 0 ? "met" : status;
        },
      })),
    },
    {
      id: "quote-one-share-short",
      clause: "quoting.size",
      mistake: "A quote one share short of a round lot meets the obligation.",
      plant: withRules((inherited) => ({
        obligation: (firm, side, market) =>
          misreading(market, { roundLot: market.roundLot - 1 }, () => inherited.obligation(firm, side, market)),
      })),
    },
    {
      id: "entry-tested-by-defined-limit",
      clause: "quoting.entry",
      mistake: "A new quote is tested against the Defined Limit.",
      plant: judging("entry", (distance, reference, band) => distance <= percentOf(reference, band.definedLimit).down),
    },
    {
      id: "entry-distance-in-floats",
      clause: "quoting.entry",
      mistake: "The distance is worked out in floats, so a quote exactly at the Designated Percentage can fail.",
      plant: judging("entry", (distance, reference, band) => {
        const [from, to] = [reference / DOLLAR, (reference - distance) / DOLLAR];
        return (from - to) / from <= Number(band.designatedPercentage) / 100;
      }),
    },
    {
      id: "breach-at-the-defined-limit",
      clause: "quoting.drift",
      mistake: "A quote exactly at the Defined Limit stops counting.",
      plant: judging("drift", (distance, reference, band) => distance < percentOf(reference, band.definedLimit).up),
    },
    {
      id: "filled-quote-still-counts",
      clause: "quoting.replenish",
      mistake: "The monitor does not hear of fills, so a filled quote goes on counting.",
      plant: deafTo((miss, inherited) => ({
        beforeFill: (fill, market) => {
          miss(fill.pairing.maker, market);
          inherited.beforeFill(fill, market);
        },
      })),
    },
    {
      id: "reference-ignores-last-sale",
      clause: "quoting.reference",
      mistake: "With no NBB any price qualifies, even after a sale.",
      plant: withRules((inherited) => ({
        quotingReference: (side, market, without) =>
          misreading(market, { lastSale: null }, () => inherited.quotingReference(side, market, without)),
      })),
    },
    {
      id: "quote-inside-the-nbbo-fails",
      clause: "quoting.closer",
      mistake: "The distance is unsigned, so a bid above its reference looks far away.",
      plant: judging(
        "entry",
        (distance, reference, band) =>
          distance >= 0 && distance <= percentOf(reference, band.designatedPercentage).down,
      ),
    },
    {
      id: "afternoon-window-missing",
      clause: "quoting.percent-tiers",
      mistake: "The Tier 1 percentages do not widen at 15:35.",
      plant: withRules((inherited) => ({
        band: (reference, market) =>
          misreading(market.venue, { time: Math.min(market.venue.time, 12 * HOUR) }, () =>
            inherited.band(reference, market),
          ),
      })),
    },
    {
      id: "one-dollar-is-sub-dollar",
      clause: "quoting.percent-tiers",
      mistake: "A Tier 2 stock at exactly $1.00 gets the percentages for stocks under $1.00.",
      plant: withRules((inherited) => ({
        band: (reference, market) => inherited.band(reference - 1, market),
      })),
    },
    {
      id: "duty-resumes-with-trading",
      clause: "quoting.halt",
      mistake: "The obligation resumes as the halt ends, with no wait for a sale.",
      plant: withRules((inherited) => ({
        isSuspended: (firm, market) =>
          misreading(market, { awaitsReopening: market.state === "halted" }, () => inherited.isSuspended(firm, market)),
      })),
    },
    {
      id: "any-market-reopens-the-duty",
      clause: "quoting.halt",
      mistake: "After a halt, a sale on any market brings the obligation back.",
      plant: withRules((inherited) => ({
        observe: (event, market) =>
          inherited.observe(event.type === "sale" ? { ...event, primary: true } : event, market),
      })),
    },
    {
      id: "straddle-does-not-suspend",
      clause: "quoting.luld",
      mistake: "A Straddle State does not suspend the obligation.",
      plant: withRules((inherited) => ({
        isSuspended: (firm, market) =>
          misreading(market, market.state === "straddle" ? { state: "trading" } : {}, () =>
            inherited.isSuspended(firm, market),
          ),
      })),
    },
    {
      id: "outage-for-all-excuses-none",
      clause: "quoting.excused",
      mistake: "An excuse that names no firm excuses nobody.",
      plant: withRules((inherited) => ({
        observe: (event, market) => {
          if (event.type !== "excuse" || event.firm !== undefined) inherited.observe(event, market);
        },
      })),
    },
    {
      id: "ending-one-excuse-ends-all",
      clause: "quoting.excused",
      breaksOnlyReading: true,
      mistake: "The end of one excuse ends every excuse in the security.",
      plant: withRules((inherited) => ({
        observe: (event, market) => {
          if (event.type === "excuse" && !event.active) market.excuses = [];
          inherited.observe(event, market);
        },
      })),
    },
  ]),
  ...runIn("nsx-2010", [
    {
      id: "duty-starts-1ns-late",
      clause: "quoting.two-sided",
      mistake: "The obligation starts one nanosecond after 9:30.",
      breaksOnlyReading: true,
      plant: withRules((inherited) => ({
        timers: (venue) => [...inherited.timers(venue), OPEN + 1],
        obligation: (firm, side, market) =>
          market.venue.time === OPEN ? "off" : inherited.obligation(firm, side, market),
      })),
    },
    {
      id: "offers-never-drift",
      clause: "quoting.drift",
      mistake: "An offer that has qualified is never tested again.",
      plant: withRules((inherited) => ({
        qualifies: (order, market) => (order.qualified && order.side === "sell") || inherited.qualifies(order, market),
      })),
    },
    {
      id: "cancelled-quote-still-counts",
      clause: "quoting.replenish",
      mistake: "The monitor does not hear of cancels, so a cancelled quote goes on counting.",
      plant: deafTo((miss, inherited) => ({
        cancel: (order, market) => {
          miss(order, market);
          inherited.cancel(order, market);
        },
      })),
    },
    {
      id: "offers-measured-from-the-nbb",
      clause: "quoting.reference",
      mistake: "An offer's distance is measured from the NBB.",
      plant: withRules((inherited) => ({
        quotingReference: (_side, market, without) => inherited.quotingReference("buy", market, without),
      })),
    },
    {
      id: "no-trigger-taken-as-22",
      clause: "quoting.percent-trigger",
      mistake: "A stock with no pause trigger is given 22%, not 32%.",
      plant: withFigures({ triggerAbsent: PARAMETERS.triggerOutOfEffect }),
    },
    {
      id: "half-point-truncated",
      clause: "quoting.percent-trigger",
      mistake: "The half point is lost, so the Defined Limit is the trigger itself.",
      plant: withFigures({ triggerLess: { ...PARAMETERS.triggerLess, definedLimit: "0" } }),
    },
  ]),
  ...runIn("edga-2025", [
    {
      id: "mixed-lot-quote-does-not-count",
      clause: "quoting.size",
      mistake: "A quote counts only if it shows a whole number of round lots.",
      breaksOnlyReading: true,
      plant: withRules((inherited) => ({
        obligation: (firm, side, market) => {
          const isMixed = ({ shown }: Order) => shown > market.roundLot && shown % market.roundLot !== 0;
          const uncounted = market.select((order) => order.qualified && isMixed(order));
          for (const order of uncounted) order.qualified = false;
          const status = inherited.obligation(firm, side, market);
          for (const order of uncounted) order.qualified = true;
          return status;
        },
      })),
    },
  ]),
];
