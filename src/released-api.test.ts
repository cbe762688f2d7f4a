import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import * as api from "./index.js";
import { packageFile } from "./package.js";

/** What a rulebook file could reach in 0.1.0, as read from that build. Members may be added, and none may go. */
const RELEASED = {
  exports:
    "MILLISECOND PROPERTIES RULEBOOKS Reference basisIn breachesOf defineRulebook dollars fc formatClock formatPrice nbbos orders parseClock printAnswer printEvent printStart property rulebookNamed sessions",
  rulebook: "id title date builtOn clauses amends features parameters rules entry trade generators properties",
  rules:
    "admit isHidden arrive ownPrice stretch reach tradePrice takes mayPost stopsAt beforeFill keeps takersOf noteTrade dispose place priority discretionPriority stamp watches find cancel replace mayChange keepsStamp settle refill cancelStranded roundLot tick bestQuote observe timers strike peggedPrice minimum pilotGroup mdoOffset protect collar followQuotes unslide rankSlid rankHidden follow register grounds quotingReference band qualify qualifies isSuspended obligation reportObligations",
  parameters:
    "maxQty tick subDollarTick collarAmount collarPercent qdpDurationNs pilotFrom pilotTo pilotTick retailTick blockShares blockValue tier1 tier1Wide tier2 tier2SubDollar triggerLess triggerOutOfEffect triggerAbsent",
  settings:
    "replacePriority postOnlyReplace fixedTerms minQtyMisuse qdpCancel tierPrice earlyClose takeFee makeRebate mmPegInnerPoints",
  market:
    "venue security rules parameters roundLot book away nbbo lastSale state awaitsReopening qdpUntil qdpCause excuses obligations watched awayContra crossed locked midpoint tick downToTick tickBelow decided placed post reprice sendToBack park drop remove select selectInTurn",
  venue:
    "rulebook settings date close time eventNumber lastStamp orders registrations standings reports notes decided reject",
  bookSide: "level best orders add remove bestShown shows",
  order:
    "id terms hidden side pegged state open shown ranked display lockingPrice cap priority stamp pricedStamp repricedIn unsliding elected qualified nextInLine awaitsElection",
  terms:
    "symbol side qty firm kind price tif hidden maxFloor postOnly slide iso routable discretion offset midpoint qdp minQty minQtyMode stopPrice retailProgram obligation instructions",
  pairing: "taker maker price size shown",
  fill: "pairing qty",
  sweep: "fills declined",
  step: "event answer trades index timed settings clauses features order market",
  trade: "maker taker price qty onArrival",
  sighting: "order rank shown taker nbbo first",
  arrival: "order replacing reused accepted refused size taken cancelled routed nbbo shownBeside",
  replace: "request order accepted allowed fixed",
  miss: "order arrival needed spare",
  duty: "duty reported expected wrong suspension announced resumed lost quotation",
  standing: "record grounds",
  observedOrder:
    "id terms bookSide side market kind limit hidden doubtful open filled surplus mayBeGone row listedAt place absent pinned ranked shown showsAtLeast showsAtMost sighted arrivedAt replacedAt entry seen slidAt crossed band former asked told level ahead behind restate plain unseenPeg mostOpen rests tradedIn fill setShowing",
  observedMarket:
    "security clauses hours buy sell national lot group inTestGroup atPilotEdge date triggerBand suspensions precedents state sale surelySold nbbo before during touchedAt stirred of tick onTick trading calm begin quote sold shake observe measure",
  observedSide:
    "side market away leftTheStep displayed hidden qdp duties far crowded allPlain holdsUnseenPeg others holdsUnfollowed add remove unpin bestPlain bestShown bestRoundLot nationalBest",
  qdp: "executed cancelled possibleStart idleCancel leftSmallLot traded sureStart possiblyOn watchBest afterExecution afterWithdrawal settle interrupt",
  hours: "close before now advance surelyRegular possiblyRegular midday triggers",
  suspensions: "halted latest enter sale excuse possiblyExcused inOutage",
  precedents: "orders replaced accept",
};

const seen = { exports: api };
const spy = (on) =>
  api.property({
    clause: "book.valid",
    title: on,
    on,
    judge(subject, step) {
      Object.assign(seen, { step, [on]: subject });
      if (on === "duty" && subject.quotation && !subject.quotation.order.asked) seen.quote = subject.quotation.order;
      if (on !== "trade") return;
      const { maker } = subject;
      const { market, bookSide } = maker;
      const { hours, suspensions, precedents } = market;
      Object.assign(seen, {
        observedOrder: maker,
        observedMarket: market,
        observedSide: bookSide,
        qdp: bookSide.qdp,
        hours,
        suspensions,
        precedents,
      });
    },
  });
seen.rulebook = api.defineRulebook({
  id: "spy",
  extends: "edga-2025",
  rules: (inherited) => ({
    beforeFill(fill, market) {
      const { pairing } = fill;
      const { rules, parameters, venue, book } = market;
      Object.assign(seen, {
        fill,
        pairing,
        market,
        rules,
        parameters,
        venue,
        settings: venue.settings,
        bookSide: book.buy,
        order: pairing.maker,
        terms: pairing.maker.terms,
      });
      inherited.beforeFill(fill, market);
    },
    dispose(order, sweep, market) {
      seen.sweep = sweep;
      inherited.dispose(order, sweep, market);
    },
  }),
  properties: ["trade", "sighting", "arrival", "replace", "miss", "duty", "standing"].map(spy),
});
const reference = new api.Reference([seen.rulebook]);
for (const session of api.fc.sample(api.sessions(seen.rulebook), { seed: 1, numRuns: 100 })) {
  reference.start(session.start);
  api.breachesOf(
    seen.rulebook,
    session,
    session.events.map((event) => reference.apply(event)),
  );
}

test("an order that counts toward a quoting obligation has its duty", () => {
  expect(seen.quote.duty.firm).toBe(seen.quote.terms.firm);
});

test.each(Object.entries(RELEASED))("%s has every released member", (name, members) => {
  expect(members.split(" ").filter((member) => !(member in seen[name]))).toEqual([]);
});

test("the declarations that ship have the families' terms, events, settings and subjects", () => {
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023".split(" ");
  const { stdout, status } = spawnSync(
    packageFile("node_modules/.bin/tsc"),
    [...flags, packageFile("src/testing/released-types.ts")],
    { encoding: "utf8" },
  );
  expect({ stdout, status }).toEqual({ stdout: "", status: 0 });
});
