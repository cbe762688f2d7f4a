import type { Event, Security, Session, Start } from "../../oracles/market/events.js";
import type { Price } from "../../oracles/market/price.js";
import { HOUR, SECOND } from "../../oracles/market/time.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";

// Ways to make a changed copy of a session.

export function omit<T extends object>(value: T, ...fields: readonly string[]): T {
  return Object.fromEntries(Object.entries(value).filter(([field]) => !fields.includes(field))) as T;
}

export const mapEvents = ({ start, events }: Session, change: (event: Event, index: number) => Event): Session => ({
  start,
  events: events.map(change),
});

export const withStart = (session: Session, change: Partial<Start>): Session => ({
  ...session,
  start: { ...session.start, ...change },
});

export const withSecurities = (session: Session, change: (security: Security) => Security): Session =>
  withStart(session, { securities: session.start.securities.map(change) });

export const withEvent = (session: Session, at: number, event: Event) =>
  mapEvents(session, (each, index) => (index === at ? event : each));

export const SIZES = VOCABULARY.fieldsOf("shares");
export const LEVELS = VOCABULARY.fieldsOf("price");
export const AMOUNTS = VOCABULARY.fieldsOf("amount");

export function mapFields(session: Session, fields: readonly string[], change: (value: number) => number): Session {
  return mapEvents(session, (event) => {
    const changed = Object.entries(event).map(([field, value]) => [
      field,
      fields.includes(field) && typeof value === "number" ? change(value) : value,
    ]);
    return Object.fromEntries(changed) as Event;
  });
}

export const mapSizes = (session: Session, change: (size: number) => number) => mapFields(session, SIZES, change);

export const valuesIn = ({ events }: Session, fields: readonly string[]): number[] =>
  events.flatMap((event) =>
    Object.entries(event).flatMap(([field, value]) =>
      fields.includes(field) && typeof value === "number" ? value : [],
    ),
  );

export const pricesIn = (session: Session): Price[] => valuesIn(session, LEVELS);

export const withoutFact = (session: Session, field: string): Session =>
  withSecurities(session, (security) => omit(security, field));

export const tenOClockPlus = (seconds: number): number => 10 * HOUR + seconds * SECOND;
