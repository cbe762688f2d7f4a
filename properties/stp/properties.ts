import { STP_MODES, type StpMode } from "../../oracles/stp/family.js";
import { isOffered, isWilling } from "../evidence/misses.js";
import { sharesRemoved } from "../evidence/observer.js";
import { sharesPhrase, traded } from "../evidence/phrases.js";
import { type Property, property, type Verdict } from "../evidence/property.js";
import type { Arrival, Step } from "../evidence/step.js";
import { type Encounter, isKin, isSurelyMarked } from "./encounter.js";
import { encounterIn } from "./watch.js";

const neverWithItself = property({
  clause: "stp.scope",
  title: "Two orders of one firm that both ask for prevention do not trade with each other",
  deed: "let two orders of one firm trade with each other, though both asked for prevention",
  on: "trade",
  judge(fill) {
    const { maker, taker } = fill;
    if (!isSurelyMarked(maker) || !isSurelyMarked(taker)) return undefined;
    if (!isKin(maker, taker)) return "held";
    return {
      expected: `${taker.id} does not trade with ${maker.id}, an order of its own firm`,
      actual: traded(fill),
      order: taker,
      // An engine may count an order with no group as a group of its own.
      invariant: maker.terms.stpGroup === taker.terms.stpGroup,
    };
  },
});

const needsFirm = property({
  clause: "stp.scope",
  title: "An order that asks for prevention names its firm",
  deed: "accepted an order that asks for self-trade prevention and names no firm",
  on: "arrival",
  judge({ order, refused, replacing }) {
    if (replacing || order.terms.stp === undefined || order.terms.firm !== undefined) return undefined;
    return refused
      ? "held"
      : { expected: `${order.id} is rejected, as it has no firm`, actual: "it is accepted", order };
  },
});

/** The shares that the two orders lose. */
type Losses = [taker: number, maker: number];

const DUE: Readonly<Record<StpMode, (encounter: Encounter) => Losses>> = {
  "cancel-newest": ({ takerLeft }) => [takerLeft, 0],
  "cancel-oldest": ({ makerOpen }) => [0, makerOpen],
  "cancel-both": ({ takerLeft, makerOpen }) => [takerLeft, makerOpen],
  "cancel-smallest": ({ takerLeft, makerOpen }) => [
    takerLeft <= makerOpen ? takerLeft : 0,
    makerOpen <= takerLeft ? makerOpen : 0,
  ],
  decrement({ takerLeft, makerOpen, maker }) {
    if (takerLeft >= makerOpen) return [makerOpen, makerOpen];
    return [takerLeft, maker.terms.stp === "decrement" ? takerLeft : makerOpen];
  },
};

const TITLES: Readonly<Record<StpMode, string>> = {
  "cancel-newest": "Cancel-newest cancels what is left of the taker, and leaves the maker",
  "cancel-oldest": "Cancel-oldest cancels the maker, and lets the taker go on",
  "cancel-both": "Cancel-both cancels the maker and what is left of the taker",
  "cancel-smallest": "Cancel-smallest cancels the order with fewer open shares",
  decrement: "Decrement cancels the smaller order, and takes as many shares from the larger",
};

/**
 * Whether every honest design gives the outcome that is due. Designs differ on whose value decides and which orders
 * are in scope, and, where sizes count, on ties, on reserves and on when the sizes are compared.
 */
function leavesNoChoice(mode: StpMode, encounter: Encounter, isIgnored: boolean): boolean {
  const { taker, maker, takerLeft, makerOpen, tradedPast, isFirst, isUnanimous, mayMeetOthers } = encounter;
  if (tradedPast > 0 || taker.terms.stpGroup !== maker.terms.stpGroup) return false;
  if (isIgnored) return true;
  if (!isUnanimous || mayMeetOthers) return false;
  if (mode !== "cancel-smallest" && mode !== "decrement") return true;
  return isFirst && maker.terms.maxFloor === undefined && (mode === "decrement" || takerLeft !== makerOpen);
}

const loses = (id: string, shares: number) =>
  shares === 0 ? `${id} loses no shares` : `${id} loses ${sharesPhrase(shares)}`;

function misdeed({ tradedPast }: Encounter, due: Losses, lost: Losses): string {
  if (lost[1] !== due[1]) {
    if (lost[1] === 0) return "left a resting order whole when its own firm's order came to it";
    return due[1] === 0 ? "cancelled a resting order that should stay" : "took the wrong shares off a resting order";
  }
  if (tradedPast > 0 && lost[0] < due[0]) return "let an order trade on past its own firm's order";
  if (lost[0] === 0) return "left an arriving order's remainder whole after it came to its own firm's order";
  return due[0] === 0 ? "cancelled an arriving order that should go on" : "took the wrong shares off an arriving order";
}

function obeys(mode: StpMode, arrival: Arrival, step: Step): Verdict {
  const encounter = arrival.order.terms.stp === mode ? encounterIn(step) : undefined;
  if (!encounter || !isWilling({ ...arrival, cancelled: 0, hindered: false })) return undefined;
  const { taker, maker, takerLeft, tradedPast, isOnly } = encounter;
  if (!isOffered(arrival, maker.limit)) return undefined;
  const [dueOfTaker, dueOfMaker] = DUE[mode](encounter);
  const [ofTaker, ofMaker] = [taker, maker].map(({ id }) => sharesRemoved(step, "cancelled", id)) as Losses;
  const ends = dueOfTaker === takerLeft;
  // A taker that goes on may lose more for its time in force, to the away quote, or to the next of its firm's orders.
  const mayLoseMore =
    !taker.rests || !isOnly || taker.limit + taker.bookSide.far.away >= 0 || !taker.bookSide.far.allPlain;
  const isTakerRight = ofTaker === dueOfTaker || (!ends && mayLoseMore && ofTaker > dueOfTaker);
  if (isTakerRight && ofMaker === dueOfMaker) return "held";
  // An engine may accept an order and cancel it in place of rejecting it.
  const mayBeRefusal = ofTaker === arrival.size && ofMaker === 0;
  const past = tradedPast > 0 ? `, and ${taker.id} trades ${tradedPast} behind ${maker.id}` : "";
  return {
    expected: `${taker.id} meets ${maker.id} of its own firm, so ${loses(taker.id, dueOfTaker)} and ${loses(maker.id, dueOfMaker)}`,
    actual: `${loses(taker.id, ofTaker)} and ${loses(maker.id, ofMaker)}${past}`,
    order: taker,
    deed: `${misdeed(encounter, [dueOfTaker, dueOfMaker], [ofTaker, ofMaker])} under ${mode}`,
    invariant: !mayBeRefusal && leavesNoChoice(mode, encounter, ofTaker + ofMaker === 0),
  };
}

export const PREVENTION: readonly Property[] = [
  neverWithItself,
  needsFirm,
  ...STP_MODES.map((mode) =>
    property({
      clause: `stp.${mode}`,
      title: TITLES[mode],
      on: "arrival",
      judge: (arrival, step) => obeys(mode, arrival, step),
    }),
  ),
];
