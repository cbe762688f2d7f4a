import type { Terms } from "../../oracles/market/events.js";
import { CENT, DOLLAR } from "../../oracles/market/price.js";
import { hasSizeCondition } from "../../oracles/vocabulary.js";
import { isClear, midpointOf } from "../evidence/nbbo.js";
import type { ObservedOrder } from "../evidence/order.js";
import { heldIf, type Property, property } from "../evidence/property.js";
import { NICKEL, NONE, show, tickAt, within } from "../evidence/ranks.js";
import { rejectedFor } from "../evidence/rejections.js";
import { type Ruling, sharing } from "../evidence/ruling.js";
import type { Arrival, Step } from "../evidence/step.js";

/** Something that the pilot does not accept. */
interface Ban {
  readonly clause: string;
  readonly trait: (terms: Terms) => boolean;
  readonly what: string;
  readonly groups: readonly string[];
  /** Groups in which it is banned by the Plan, whose text the filing does not quote. */
  readonly unfiled?: readonly string[];
}

const isOffStep = ({ price }: Terms): boolean => price !== undefined && price % NICKEL !== 0;
const TEST_GROUPS = ["G1", "G2", "G3"];

/** EDGA 11.21(c)(2), (c)(7), (c)(4), (c)(3) and (a)(4). */
const BANS: readonly Ban[] = [
  { clause: "pilot.market-peg-g3", trait: ({ kind }) => kind === "market-peg", what: "a market peg", groups: ["G3"] },
  {
    clause: "pilot.supplemental-g3",
    trait: ({ kind }) => kind === "supplemental-peg",
    what: "a supplemental peg",
    groups: ["G3"],
  },
  {
    clause: "pilot.discretion",
    trait: ({ discretion = 0 }) => discretion > 0,
    what: "an order with discretion",
    groups: ["C", ...TEST_GROUPS],
  },
  {
    clause: "pilot.midpoint-entry",
    trait: (terms) => terms.kind === "midpoint-peg" && isOffStep(terms),
    what: "a midpoint peg with a limit off the 0.05 step",
    groups: TEST_GROUPS,
  },
  {
    clause: "pilot.quote-increment",
    trait: (terms) => terms.kind !== "midpoint-peg" && !terms.retailProgram && isOffStep(terms),
    what: "a price off the 0.05 step",
    groups: TEST_GROUPS,
    unfiled: ["G2", "G3"],
  },
];

/** (a)(4) spares orders priced to execute at the midpoint. */
const isAtMidpoint = ({ entry, limit, side }: ObservedOrder): boolean =>
  isClear(entry) && within(limit, midpointOf(entry, side));

/** Whether nothing but the pilot could make our model reject it. */
function isOtherwiseSound({ terms, kind, limit, entry, doubtful, market, rests }: ObservedOrder): boolean {
  if (doubtful || !market.trading || hasSizeCondition(terms) || terms.retailProgram) return false;
  if (terms.price !== undefined && limit % tickAt(limit) !== 0) return false;
  if (kind === "limit") return (terms.discretion ?? 0) % CENT === 0;
  const simplePeg = kind === "market-peg" || kind === "supplemental-peg" || kind === "midpoint-peg";
  return simplePeg && rests && !terms.offset && isClear(entry);
}

/** A peg is refused when its quote is missing, and an engine's pegs may follow the away quote or its own alone. */
const hasEveryQuote = ({ market }: ObservedOrder): boolean =>
  [market.buy, market.sell].every((side) => side.away > NONE && side.bestRoundLot(NONE) !== undefined);

const whereAndWhen = ({ terms, market }: ObservedOrder): string =>
  `${terms.symbol} is in ${market.group ? `group ${market.group}` : "no pilot group"} on ${market.date}`;

function placeInPilot({ market: { group } }: ObservedOrder): string {
  if (!group) return "outside the pilot's dates";
  return group === "C" ? "in the pilot's control group" : `in the pilot's group ${group}`;
}

function banned(ban: Ban, arrival: Arrival): Ruling {
  const { order } = arrival;
  const { market } = order;
  // (c)(3) says "may not be entered", where the others say "will not accept".
  const refused = ban.clause === "pilot.midpoint-entry" ? arrival.refused : !arrival.accepted;
  if (refused) return isOtherwiseSound(order) ? { held: [ban.clause, "pilot.scope"] } : undefined;
  if ((ban.clause === "pilot.quote-increment" && isAtMidpoint(order)) || ban.unfiled?.includes(market.group ?? ""))
    return undefined;
  return {
    expected: `${ban.what} is not accepted, as ${whereAndWhen(order)}`,
    actual: `${order.id} is accepted${order.terms.price === undefined ? "" : ` at ${show(order.limit)}`}`,
    deed: `accepted ${ban.what} ${placeInPilot(order)}, where it is barred`,
    order,
    blame: [ban.clause],
  };
}

function allowed(ban: Ban, arrival: Arrival, step: Step): Ruling {
  const { order } = arrival;
  const { inTestGroup, security } = order.market;
  const clause = inTestGroup ? ban.clause : "pilot.scope";
  if (!security.pilotGroup) return undefined;
  if (!arrival.refused) return { held: [clause] };
  const priced = !inTestGroup || !isOffStep(order.terms);
  // Below $1.00 a refusal may as well be a mistake about the ordinary tick.
  const plainTick = (order.terms.price ?? DOLLAR) % CENT === 0;
  if (order.kind !== "limit" && !hasEveryQuote(order)) return undefined;
  if (!priced || !plainTick || !isOtherwiseSound(order) || !rejectedFor(ban.trait, arrival, step)) return undefined;
  const expected = `${ban.what} is not refused, as ${whereAndWhen(order)}`;
  return {
    expected,
    actual: `${order.id} is rejected, and a like order without it was not`,
    deed: `rejected ${ban.what} ${placeInPilot(order)}, where the pilot does not bar it`,
    order,
    blame: [clause],
  };
}

function entersUnderThePilot(arrival: Arrival, step: Step): Ruling {
  const { terms, market } = arrival.order;
  if (!market.security.pilotGroup || arrival.reused) return undefined;
  let first: Ban | undefined;
  for (const ban of BANS) {
    if (!ban.trait(terms)) continue;
    if (market.group && ban.groups.includes(market.group)) {
      // Where a replace leaves an order that should never have been accepted, that was told at the time.
      return arrival.replacing && arrival.order.told ? undefined : banned(ban, arrival);
    }
    first ??= ban;
  }
  return first && !arrival.replacing ? allowed(first, arrival, step) : undefined;
}

const retail = property({
  clause: "pilot.retail",
  title: "A retail-program order may be accepted off the step",
  on: "arrival",
  judge: ({ order, refused }) =>
    heldIf(order.terms.retailProgram && order.market.inTestGroup && isOffStep(order.terms) && !refused),
});

export const ENTRY: readonly Property[] = [
  ...sharing("arrival", entersUnderThePilot, {
    "pilot.market-peg-g3": "Only Test Group Three refuses market pegs",
    "pilot.supplemental-g3": "Only Test Group Three refuses supplemental pegs",
    "pilot.discretion": "No pilot group accepts discretion, the control group included",
    "pilot.midpoint-entry": "A midpoint peg's limit is on the five-cent step",
    "pilot.quote-increment": "Test Group One accepts orders only on the five-cent step",
    "pilot.scope": "The pilot binds only its groups, and only while it runs",
  }),
  retail,
];
