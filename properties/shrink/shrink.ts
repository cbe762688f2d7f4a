import type { Session } from "../../oracles/market/events.js";
import type { Scope } from "../scope.js";
import { familyPasses, plainerStart } from "./plainer-market.js";
import { fewerTerms, plainerOrders } from "./plainer-orders.js";
import { lastOrderAlone, type Pass, pairs, runsOf, wholeOrders } from "./removals.js";
import { rounderSizes, tidier } from "./tidier.js";

// Whatever survives the passes is needed for the failure. That is what lets the blame, and the telling apart of two
// faults, rest on what a shrunk case holds.

/** A session that fails, cut off at its failure. */
export interface Failing {
  readonly session: Session;
}

/** Plays a candidate, and gives it back if it still fails in the way that is being held fixed. */
export type Attempt<F extends Failing> = (session: Session) => Promise<F | undefined>;

/** Counted, never timed, so that one seed always gives one case. */
export interface Budget {
  /** Events that may be played. */
  events: number;
  /** Candidates that may be tried, where each costs a restart. */
  tries: number;
  /** Candidates that may fail, where each failure costs a restart or a timeout. */
  failures: number;
  /** Leave out events, and change none. */
  removalsOnly?: boolean;
}

const UNLIMITED = Number.POSITIVE_INFINITY;
const USUAL_BUDGET: Budget = { events: 300_000, tries: UNLIMITED, failures: UNLIMITED };
/** Above these lengths, the passes whose cost grows fastest are left out. */
export const LONGEST_TO_SIMPLIFY = 40;
const LONGEST_FOR_PAIRS = 12;
const MOST_ROUNDS = 8;

/** The passes that shrink a session of this length, coarsest first. */
export function* passesFor(scope: Scope, length: () => number, removalsOnly = false): Iterable<Pass> {
  yield lastOrderAlone;
  for (let run = length() >> 1; run > 1; run = Math.min(run, length()) >> 1) yield runsOf(run);
  yield runsOf(1);
  if (removalsOnly) return;
  yield plainerStart(scope);
  if (length() > LONGEST_TO_SIMPLIFY) return;
  yield wholeOrders;
  if (length() <= LONGEST_FOR_PAIRS) yield pairs;
  yield* [fewerTerms, plainerOrders(scope), ...familyPasses(scope), rounderSizes(scope), tidier];
}

/** Shrinks until no pass helps or the budget is spent. Within budget, no one event can then be removed. */
export async function shrink<F extends Failing>(
  scope: Scope,
  first: F,
  attempt: Attempt<F>,
  limits: Partial<Budget> = {},
): Promise<F> {
  const budget = { ...USUAL_BUDGET, ...limits };
  const tried = new Set([JSON.stringify(first.session)]);
  let best = first;
  const spent = () => budget.events <= 0 || budget.tries <= 0 || budget.failures <= 0;

  /** After a success the pass begins again on the new session, past the candidates that have just failed to help. */
  async function apply(pass: Pass): Promise<void> {
    for (let skip = 0, again = true; again; ) {
      again = false;
      let place = 0;
      for (const candidate of pass(best.session)) {
        if (place++ < skip) continue;
        if (spent()) return;
        const key = candidate.events.length <= LONGEST_TO_SIMPLIFY ? JSON.stringify(candidate) : undefined;
        if (key !== undefined && tried.size === tried.add(key).size) continue;
        budget.events -= candidate.events.length;
        budget.tries--;
        const failing = await attempt(candidate);
        if (!failing) continue;
        budget.failures--;
        best = failing;
        skip = place - 1;
        again = true;
        break;
      }
    }
  }

  for (let round = 0, before: F | undefined; round < MOST_ROUNDS && before !== best && !spent(); round++) {
    before = best;
    for (const pass of passesFor(scope, () => best.session.events.length, budget.removalsOnly)) await apply(pass);
  }
  return best;
}
