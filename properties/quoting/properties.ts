import { formatClock } from "../../oracles/market/time.js";
import { saleFor, TIER_1 } from "../evidence/percentages.js";
import { sharesPhrase } from "../evidence/phrases.js";
import type { Property } from "../evidence/property.js";
import { NONE, type Rank, show, showRange } from "../evidence/ranks.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Step } from "../evidence/step.js";
import type { Assessment } from "./duties.js";
import type { Quotation } from "./quotation.js";

// EDGX 11.20(d) and NSX 11.8(a)(1). evidence/duties.ts says which statuses some reading allows; this says which
// clause makes the right status right. The percentages are not filed in every rulebook that files the size, so a
// status that other percentages would explain is never laid to the size.

type Namer = (id: string) => string;

/** The clauses that decide a status, the weightiest first, and why in a phrase. */
interface Grounds {
  readonly clauses: readonly (string | false | undefined)[];
  /** `name` gives the words for an order, from its id. */
  readonly why: (name: Namer) => string;
}

const percentClause = ({ clauses }: Step): string =>
  clauses.has("quoting.percent-trigger") ? "quoting.percent-trigger" : "quoting.percent-tiers";

function describe({ order, reference, fromSale }: Quotation, relation: string, name: Namer): string {
  const from = fromSale ? "the last sale" : order.side === "buy" ? "the NBB" : "the NBO";
  return `${name(order.id)} shows ${order.showsAtMost} at ${show(order.shown.high)}, ${relation} ${from} of ${showRange(reference)}`;
}

/** Whether the order would be judged otherwise from the last sale or from the far quote. */
function hangsOnReference({ order, bands }: Quotation, close: boolean): boolean {
  const { bookSide, market, shown } = order;
  const differs = (reference: Rank) =>
    Number.isFinite(reference) && !!bands && shown.high >= bands.narrow.designated.edge(reference) !== close;
  return differs(saleFor(bookSide).high) || differs(-market.nbbo[bookSide.far.side].low);
}

function whyMet({ wrong, lost }: Assessment, quotation: Quotation, step: Step): Grounds | undefined {
  const { order, bands, entering, fromSale } = quotation;
  if (!bands) return undefined;
  const reference = quotation.reference.high;
  const gap = reference - order.shown.low;
  const allowance = reference - bands.narrow.designated.edge(reference);
  const percent = gap > allowance ? bands.narrow.limit : bands.narrow.designated;
  const why = (name: Namer) => describe(quotation, `within ${percent.text}% of`, name);
  const byReference = (fromSale || hangsOnReference(quotation, true)) && "quoting.reference";
  const small = order.showsAtLeast < 100 && "lot.size";
  const oneLot = order.showsAtLeast === order.market.lot && "quoting.size";
  const replenished = lost !== undefined && "quoting.replenish";
  const narrowest = Math.min(allowance, reference - TIER_1.designated.edge(reference));
  if (gap * 2 <= narrowest) {
    const closer = "quoting.closer";
    // One that betters the away quote may be failed for that as well as for its size.
    const inside = wrong && gap <= 0 && order.shown.low > order.bookSide.away && order.bookSide.away > NONE;
    if (inside && small) return undefined;
    if (wrong && (small || replenished)) return { clauses: [small, replenished], why };
    return { clauses: [byReference, small, replenished, gap <= 0 && closer, !inside && oneLot, closer], why };
  }
  const threshold = entering && gap <= allowance ? "quoting.entry" : "quoting.drift";
  if (!wrong) {
    const decides = (entering || gap > allowance) && threshold;
    return { clauses: [decides, decides && percentClause(step), byReference, small, oneLot, replenished], why };
  }
  // This may be a mistake about the round lot as well as about the distance.
  if (small) return undefined;
  const wrongRow = gap > narrowest && gap < allowance - order.market.tick(order.shown.low);
  return {
    clauses: [fromSale && byReference, wrongRow && percentClause(step), threshold, percentClause(step), byReference],
    why,
  };
}

function whyTooFar(quotation: Quotation, step: Step): Grounds | undefined {
  const { order, bands, wasClose, fromSale } = quotation;
  if (!bands) return undefined;
  const why = (name: Namer) =>
    describe(quotation, `more than ${(wasClose ? bands.wide.limit : bands.wide.designated).text}% from`, name);
  const byReference = (fromSale || hangsOnReference(quotation, false)) && "quoting.reference";
  const gross = !wasClose && order.shown.high < bands.wide.limit.edge(quotation.reference.low);
  const threshold = wasClose ? "quoting.drift" : "quoting.entry";
  return {
    clauses: [gross && byReference, gross && percentClause(step), threshold, percentClause(step), byReference],
    why,
  };
}

function whyBreached({ duty, quotation, lost, wrong }: Assessment, step: Step): Grounds | undefined {
  const replenish = lost !== undefined && "quoting.replenish";
  if (quotation && (wrong || !replenish)) return whyTooFar(quotation, step);
  const { lot } = duty.bookSide.market;
  const odd = [...duty.quotations.keys()].find((order) => order.showsAtMost > 0 && order.showsAtMost < lot);
  if (odd) {
    const why = (name: Namer) =>
      `${name(odd.id)} shows ${sharesPhrase(odd.showsAtMost)}, less than a round lot of ${lot}`;
    return { clauses: [replenish, "quoting.size", lot !== 100 && "lot.size"], why };
  }
  if (replenish) return { clauses: [replenish], why: (name) => `nothing has taken the place of ${name(String(lost))}` };
  return { clauses: ["quoting.two-sided"], why: () => "no identified interest is displayed" };
}

const SUSPENDED = {
  "quoting.halt": "the primary market has not traded since a halt",
  "quoting.luld": "the security is in a Limit or Straddle State",
  "quoting.excused": "the firm is excused",
};

function groundsFor(assessment: Assessment, step: Step): Grounds | undefined {
  const { duty, expected, reported, suspension, quotation } = assessment;
  const { latest } = duty.bookSide.market.suspensions;
  if (expected === "suspended" && suspension) return { clauses: [suspension], why: () => SUSPENDED[suspension] };
  if (expected === "off" || reported === "off") {
    const why = () => (duty.registered ? `it is ${formatClock(step.event.time)}` : "the firm is not registered there");
    return { clauses: ["quoting.two-sided"], why };
  }
  if (reported === "suspended") {
    return {
      clauses: [latest && step.clauses.has(latest) ? latest : "quoting.two-sided"],
      why: () => "nothing suspends the duty",
    };
  }
  return expected === "met" && quotation ? whyMet(assessment, quotation, step) : whyBreached(assessment, step);
}

/** Whether the event could have changed the status, so that a right one is evidence. */
function isNews({ duty, announced, quotation, suspension, lost }: Assessment, { event }: Step): boolean {
  const { market, side } = duty.bookSide;
  if (announced || lost !== undefined) return true;
  if (suspension) return event.type === "status" || event.type === "sale";
  if (!duty.registered || !market.hours.surelyRegular) return false;
  if (quotation) return quotation.entering || market.nbbo[side] !== market.before[side];
  return event.type === "order" && event.firm === duty.firm && (event.side === "buy") === (side === "buy");
}

function reportsTheRightStatus(assessment: Assessment, step: Step): Ruling {
  const { duty, expected, reported, wrong, announced, resumed } = assessment;
  if (!wrong && (reported !== expected || !isNews(assessment, step))) return undefined;
  const grounds = groundsFor(assessment, step);
  if (!grounds) return undefined;
  const { side, market } = duty.bookSide;
  if (!wrong) {
    const judged = announced && expected !== "suspended" && "quoting.two-sided";
    return { held: [...grounds.clauses, judged, resumed && announced && market.suspensions.latest] };
  }
  const subject = `${duty.firm}'s ${side} side in ${market.security.symbol}`;
  return {
    expected: `${subject} is ${expected ?? "met or breached"}: ${grounds.why((id) => id)}`,
    actual: `it is reported as ${reported}`,
    deed: `reported a market maker's duty to quote as ${reported}, though ${grounds.why(() => "its quote")}`,
    side,
    blame: grounds.clauses,
  };
}

export const QUOTING: readonly Property[] = sharing("duty", reportsTheRightStatus, {
  "quoting.two-sided": "In regular hours each side is met by identified, displayed interest, or breached",
  "quoting.size": "A quotation shows at least one round lot",
  "quoting.entry": "A quotation enters within the Designated Percentage",
  "quoting.drift": "A quotation counts until it is past the Defined Limit",
  "quoting.replenish": "After a fill or cancel, other interest must meet the duty",
  "quoting.reference": "Distance is measured from the NBB, or else from the last sale",
  "quoting.closer": "Quoting closer than required is never a breach",
  "quoting.percent-tiers": "The percentages go by tier, price and time of day",
  "quoting.percent-trigger": "The percentages go by the pause trigger",
  "quoting.halt": "The duty is suspended from a halt until the primary market trades",
  "quoting.luld": "The duty is suspended in a Limit State or Straddle State",
  "quoting.excused": "A failure of the exchange's systems is never the firm's breach",
  "lot.size": "The listing market's round lot meets the quoting duty",
});
