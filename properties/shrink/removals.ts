import type { Event, Session } from "../../oracles/market/events.js";
import { idsIn } from "../judge/relations.js";

const leaving = (session: Session, gone: (event: Event, index: number) => boolean): Session => ({
  start: session.start,
  events: session.events.filter((event, index) => !gone(event, index)),
});

/** A way of making a session simpler. Each call gives its candidates for the session as it then stands. */
export type Pass = (session: Session) => Iterable<Session>;

/** Leaves out each run of so many events in turn, the last first. */
export const runsOf = (length: number): Pass =>
  function* (session) {
    for (let end = session.events.length; end > 0; end -= length) {
      yield leaving(session, (_, index) => index >= end - length && index < end);
    }
  };

/** Leaves out every event that names one order: an order and its cancel can often go only together. */
export const wholeOrders: Pass = function* (session) {
  for (const id of idsIn(session)) {
    const shorter = leaving(session, (event) => "id" in event && event.id === id);
    if (shorter.events.length < session.events.length - 1) yield shorter;
  }
};

/** Leaves out any two events: two orders that trade with each other leave the book as they found it. */
export const pairs: Pass = function* (session) {
  const last = session.events.length - 1;
  for (let first = 0; first < last; first++) {
    for (let second = first + 1; second < last; second++)
      yield leaving(session, (_, index) => index === first || index === second);
  }
};

/** Keeps only the last event and those that name its order. It is the answer so often that it is tried first. */
export const lastOrderAlone: Pass = function* (session) {
  const last = session.events.at(-1);
  const alone = leaving(
    session,
    (event) => event !== last && !(last && "id" in last && "id" in event && event.id === last.id),
  );
  if (alone.events.length < session.events.length) yield alone;
};
