import { formatClock, MILLISECOND, SECOND, type Time } from "../../oracles/market/time.js";
import type { ObservedOrder } from "../evidence/order.js";
import { traded } from "../evidence/phrases.js";
import { type Rank, showCap } from "../evidence/ranks.js";
import type { Ruling } from "../evidence/ruling.js";
import type { ObservedTrade } from "../evidence/step.js";
import { QDP_DURATION, type QdpPeriod, type SureStart } from "./period.js";

// EDGA 11.8(e)(10). One trade cannot tell a period that never began from one that ended early, so the first half of
// the period is laid to its trigger and the second to its length.

const isLate = (start: SureStart, time: Time): boolean => time - start.time >= MILLISECOND;
const isRecent = (then: Time, time: Time): boolean => time - then <= QDP_DURATION;

function clausesFor(start: SureStart, qdp: QdpPeriod, time: Time, asTaker: boolean): (string | false)[] {
  if (start === qdp.cancelled) return ["qdp.cancel"];
  if (isLate(start, time)) return ["qdp.duration"];
  if (start.restart) return ["qdp.trigger", "qdp.duration"];
  if (asTaker) return ["qdp.ranked-only"];
  return start.partial ? ["qdp.trigger"] : ["qdp.trigger", "qdp.ranked-only"];
}

/** Judges an MDO's trade by the QDP period. `ranked` is the highest that it may be ranked. */
export function discretionUsed(
  order: ObservedOrder,
  fill: ObservedTrade,
  paid: Rank,
  ranked: Rank,
  time: Time,
): Ruling {
  const { qdp } = order.bookSide;
  const start = qdp.sureStart(time);
  if (!order.terms.qdp || paid <= ranked) {
    const spared = order.terms.qdp ? paid === ranked : paid > ranked;
    return start && spared ? { held: ["qdp.ranked-only"] } : undefined;
  }
  if (start) {
    const cause = `${start.id} was ${start === qdp.cancelled ? "cancelled" : "hit"} at ${formatClock(start.time)}`;
    return {
      expected: `${order.id} trades at ${showCap(ranked)} until ${formatClock(start.time + QDP_DURATION)}, as ${cause}`,
      actual: traded(fill),
      deed: `let an MDO with QDP use discretion ${(time - start.time) / MILLISECOND} ms after ${start === qdp.cancelled ? "a cancel" : "a trade"} ${start.restart ? "restarted" : "started"} the 2 ms QDP period`,
      order,
      blame: clausesFor(start, qdp, time, order === fill.taker),
    };
  }
  if (qdp.possiblyOn(time)) return undefined;
  const ended = qdp.executed && time - qdp.executed.time <= SECOND;
  return { held: [ended && "qdp.duration", isRecent(qdp.leftSmallLot, time) && "lot.size"] };
}

/** An MDO with QDP passed up a trade that only its discretion reached. */
export function discretionWithheld({ bookSide: { qdp } }: ObservedOrder, time: Time): Ruling {
  const start = qdp.sureStart(time);
  if (!start) return undefined;
  if (start === qdp.cancelled) return { held: ["qdp.cancel", "qdp.ranked-only"] };
  return { held: ["qdp.trigger", "qdp.ranked-only", isLate(start, time) && "qdp.duration"] };
}

/** The mistake about QDP that best explains an MDO's lost discretion, if any does. */
export function periodToBlame(
  order: ObservedOrder,
  time: Time,
): { clause: string; why: string; deed: string } | undefined {
  const { qdp, far } = order.bookSide;
  if (!order.terms.qdp) {
    return qdp.possiblyOn(time)
      ? {
          clause: "qdp.ranked-only",
          why: ", as it has no QDP",
          deed: "withheld the discretion of an MDO without QDP, as if it had QDP",
        }
      : undefined;
  }
  const ended = `, as the QDP period was over by ${formatClock(Math.max(0, qdp.possibleStart + QDP_DURATION))}`;
  const justEnded = time - qdp.possibleStart <= 5 * QDP_DURATION;
  if (isRecent(qdp.leftSmallLot, time)) {
    return {
      clause: "lot.size",
      why: `, as a round lot of ${order.market.lot} was left showing`,
      deed: `withheld discretion under QDP, though a round lot of ${order.market.lot} was left showing`,
    };
  }
  if (isRecent(qdp.traded, time) || far.qdp.possiblyOn(time)) {
    return {
      clause: "qdp.trigger",
      why: ", as no execution has depleted the best displayed price on its side",
      deed: "withheld discretion under QDP, though no trade had just depleted the best displayed price on that side",
    };
  }
  if (justEnded && isRecent(qdp.idleCancel, time))
    return { clause: "qdp.cancel", why: ended, deed: "kept QDP on after a cancel that should not have restarted it" };
  return qdp.possibleStart > -Infinity
    ? { clause: "qdp.duration", why: ended, deed: "kept QDP on for longer than 2 ms" }
    : undefined;
}
