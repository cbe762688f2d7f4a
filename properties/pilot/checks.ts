import type { PilotGroup, Session } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import { pilot } from "../../oracles/pilot/family.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import type { Trial } from "../blame/trial.js";
import type { FamilyChecks, Misreading } from "../family.js";
import { marketOf, requestIn } from "../generators/requests.js";
import { AMOUNTS, LEVELS, mapFields, pricesIn, withoutFact, withSecurities, withStart } from "../shrink/edits.js";
import { sparingPilotEdges } from "./dates.js";
import { ENTRY } from "./entry.js";
import { PILOT_FAULTS } from "./faults.js";
import { GROUP_THREE } from "./group-three.js";
import { marketPegSwap } from "./market-peg.js";
import { PILOT_SCENARIOS } from "./scenarios.js";
import { STEPS } from "./steps.js";
import { PILOT_VARIANTS } from "./variants.js";

/** The same moves in cents that a session made in nickels. */
function* withPennyTicks(session: Session): Iterable<Session> {
  const [base] = pricesIn(session);
  if (base === undefined) return;
  const fifth = (amount: Price) => Math.round(amount / 5);
  yield mapFields(
    mapFields(session, LEVELS, (price) => base + fifth(price - base)),
    AMOUNTS,
    fifth,
  );
}

declare module "../generators/setup.js" {
  interface SetupHints {
    readonly groups?: readonly (PilotGroup | undefined)[];
    /** The chance of a date at or beyond an end of the pilot. */
    readonly oddDate?: number;
  }
}

const USUAL_GROUPS = ["G1", "G1", "G2", "G2", "G3", "G3", "G3", "C", undefined, undefined] as const;
const CLAUSE_OF_GROUP = {
  C: "pilot.scope",
  G1: "pilot.quote-increment",
  G2: "pilot.trade-increment",
  G3: "pilot.trade-at",
};

const groupsIn = ({ start }: Session): PilotGroup[] => start.securities.flatMap(({ pilotGroup }) => pilotGroup ?? []);

function misreadings({ session }: Trial, { date }: Rulebook): Misreading[] {
  const inGroup = (pilotGroup?: PilotGroup) => withSecurities(session, (security) => ({ ...security, pilotGroup }));
  const oddDate = session.start.date !== date;
  const guesses = [
    [oddDate, "the pilot were running on that date", withStart(session, { date })],
    [oddDate, "the pilot were not running on that date", inGroup()],
    [groupsIn(session).includes("C"), "the control group were a test group", inGroup("G1")],
  ] as const;
  // Whatever the pilot's other clauses demand, they demand it only within its scope.
  return guesses.flatMap(([applies, meaning, other]) =>
    applies ? { clause: "pilot.scope", meaning, session: other, overrides: true } : [],
  );
}

export const pilotChecks: FamilyChecks = {
  family: pilot,
  properties: [...ENTRY, ...GROUP_THREE, marketPegSwap, ...STEPS].map(sparingPilotEdges),
  precedence: 40,
  scenarios: PILOT_SCENARIOS,
  faults: PILOT_FAULTS,
  variants: PILOT_VARIANTS,
  generating: {
    addTerms(terms, { uses }) {
      const { kind = "limit", routable, maxFloor } = terms;
      if ((kind === "limit" || kind === "market") && !routable && !maxFloor && uses("retail-program", 25))
        terms.retailProgram = true;
    },
    // A retail-program order is hidden without saying so.
    adjust(order, script) {
      if (order.retailProgram && !script.can("hidden")) delete order.hidden;
    },
    access: (order) => (order?.terms.retailProgram ? { retailProgram: true, hidden: true } : undefined),
    date: ({ parameters }, random, { oddDate = 2 }) =>
      random.percent(oddDate)
        ? random.pick(["2016-09-30", parameters.pilotFrom, parameters.pilotTo, "2018-10-01"])
        : undefined,
    security({ random, hints }) {
      const pilotGroup = random.pick(hints.groups ?? USUAL_GROUPS);
      return pilotGroup ? { pilotGroup } : {};
    },
    suits: ({ pilotGroup }, { groups }) => !groups || groups.includes(pilotGroup),
    // Whether a Post Only order "would take" a maker that trade-at keeps it from.
    unsettledOutcome(event, exchange) {
      const market = marketOf(event, exchange);
      if (market?.security.pilotGroup !== "G3") return undefined;
      const moving = market.select(({ terms }) => terms.postOnly).map(({ id }) => id);
      const arriving = "id" in event && requestIn(event, exchange)?.terms.postOnly ? event.id : undefined;
      const isPostOnly = (id = "") =>
        id === arriving || moving.includes(id) || exchange.venue.orders.get(id)?.terms.postOnly;
      return ({ notes }) => notes.some(({ clause, orders }) => clause === "pilot.trade-at" && isPostOnly(orders[0]));
    },
    isUnsettled: (event) =>
      event.type === "order" && !!event.retailProgram && (!!event.postOnly || event.stopPrice !== undefined),
  },
  shrinking: {
    *plainerSecurities(session) {
      const groups = groupsIn(session);
      if (groups.length > 0) yield* withPennyTicks(withoutFact(session, "pilotGroup"));
      if (!groups.includes("G2") && !groups.includes("G3")) return;
      yield withSecurities(session, (security) => (security.pilotGroup ? { ...security, pilotGroup: "G1" } : security));
    },
  },
  blaming: {
    specificity: 130,
    requeues: ({ clause, latent }) => latent && /^pilot\.(slide|hidden)/.test(clause),
    needed: (session) => groupsIn(session).map((group) => [CLAUSE_OF_GROUP[group], 6]),
    misreadings,
    traits: groupsIn,
  },
};
