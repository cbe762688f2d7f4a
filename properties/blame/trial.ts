import type { Answer } from "../../oracles/market/answers.js";
import { type Event, type OrderEvent, type Session, type Side, sideOf } from "../../oracles/market/events.js";
import type { Expected } from "../judge/expected.js";
import type { Failure } from "../judge/judge.js";

/** A session that fails at its last event, with both sets of answers. */
export interface Trial {
  readonly session: Session;
  readonly expected: readonly Expected[];
  readonly answers: readonly Answer[];
  readonly failure: Failure;
}

export function cutAt({ session, expected, answers }: Omit<Trial, "failure">, failure: Failure): Trial {
  const end = failure.index + 1;
  return {
    session: { start: session.start, events: session.events.slice(0, end) },
    expected: expected.slice(0, end),
    answers: answers.slice(0, end),
    failure,
  };
}

export const lastEvent = ({ session }: Trial): Event => session.events.at(-1) as Event;

export const entryOf = ({ events }: Session, id: string | undefined): OrderEvent | undefined =>
  events.find((event): event is OrderEvent => event.type === "order" && event.id === id);

/** How a failure shows: the comparison's first complaint, or else the first clause whose property is broken. */
export const symptomOf = ({ differences, breaches }: Failure): string =>
  differences[0]?.symptom ?? `breaks:${breaches[0]?.clause}`;

/** The side of the order or quote that a failure is most about. */
export function sideAtFault({ session, failure }: Trial): Side | undefined {
  const [difference] = failure.differences;
  const exhibit = [...(difference?.expected ?? []), ...(difference?.actual ?? [])].find(
    (each) => typeof each === "object",
  );
  if (exhibit && "side" in exhibit) return exhibit.side;
  const order = entryOf(session, difference?.orders[0]);
  return order ? sideOf(order.side) : failure.breaches[0]?.side;
}

/** Whether some order in a session passes a test. */
export const hasOrder = ({ events }: Session, test: (order: OrderEvent) => unknown): boolean =>
  events.some((event) => event.type === "order" && test(event));
