// What can be seen of a session without an experiment. It is read from the rulebook's vocabulary, and names no family.

import type { Event, OrderEvent, ReplaceEvent, Session } from "../../oracles/market/events.js";
import { termsCarried } from "../../oracles/vocabulary.js";
import { adapted } from "../generators/sendable.js";
import type { Expected } from "../judge/expected.js";
import { rejects } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { omit } from "../shrink/edits.js";

/** Something that a failure may need. Baselines store the id, and reports show the words. */
export interface Trait {
  readonly id: string;
  readonly words: string;
  /** The field of the event that gives it. */
  readonly field?: string;
}

const FRAMING = ["type", "time", "book", "depth", "id", "symbol", "symbols"];

export const isPegged = ({ kind = "limit" }: Pick<OrderEvent, "kind">): boolean =>
  kind !== "limit" && kind !== "market";

function traitsOfOrder(order: OrderEvent, scope: Scope): Trait[] {
  const { vocabulary } = scope.rulebook;
  const isForced = (name: string) => name in adapted(omit(order, name), scope);
  const terms = termsCarried(order, scope.rulebook).flatMap(({ name, value, phrase }): Trait[] => {
    const term = vocabulary.terms.get(name);
    // Text only tells one party from another, and the suite itself adds some terms for an engine that lacks a feature.
    if (term?.type === "text" || isForced(name)) return [];
    const isFigure = typeof value === "number" && value !== 0;
    const id = isFigure || value === true ? name : `${name}=${value}`;
    return [{ id, words: isFigure ? name : phrase, field: name }];
  });
  return [
    ...terms,
    ...(isPegged(order) && order.price !== undefined ? [{ id: "peg-limit", words: "a limit", field: "price" }] : []),
    ...(order.side.startsWith("sell-") ? [{ id: order.side, words: order.side }] : []),
  ];
}

const traitsOfReplace = (request: ReplaceEvent): Trait[] =>
  Object.keys(request)
    .filter((field) => !FRAMING.includes(field))
    .map((field) => ({
      id: field === "kind" ? `replace:kind=${request.kind}` : `replace:${field}`,
      words: field === "kind" ? `kind, to ${request.kind}` : field === "qty" ? "size" : field,
    }));

/** The choices and optional fields of any other event. */
function traitsOfNews(event: Event, { rulebook }: Scope): Trait[] {
  const fields = rulebook.vocabulary.events.get(event.type)?.fields ?? {};
  return Object.entries(event).flatMap(([name, value]): Trait[] => {
    const field = fields[name];
    if (!field || FRAMING.includes(name)) return [];
    if (field.type === "flag" || Array.isArray(field.type))
      return [{ id: `${event.type}:${name}=${value}`, words: `${name} ${value}`, field: name }];
    return field.optional ? [{ id: `${event.type}:${name}`, words: name }] : [];
  });
}

/** What sets an event apart from the plainest of its type. */
export function traitsOfEvent(event: Event, scope: Scope): Trait[] {
  if (event.type === "order") return traitsOfOrder(event, scope);
  return event.type === "replace" ? traitsOfReplace(event) : traitsOfNews(event, scope);
}

/** The ids of an event's traits, with its type and what the rules make of it. */
export function traitsMet(event: Event, { answer }: Expected, scope: Scope): string[] {
  return [
    event.type,
    ...traitsOfEvent(event, scope).map(({ id }) => id),
    ...("id" in event && rejects(answer.reports, event.id) ? ["rejected"] : []),
    ...(answer.reports.some(({ type }) => type === "trade") ? ["trades"] : []),
  ];
}

/** What sets the securities and the day apart from the plainest. */
export function traitsOfStart({ start }: Session, { rulebook, hello, securities }: Scope): Trait[] {
  // The securities of a test system are what they are.
  const fields = securities ? [] : start.securities.flatMap((security) => Object.entries(security));
  const ofSecurity = fields.flatMap(([name, value]): Trait[] => {
    if (name === "symbol") return [];
    const trait = { id: `security:${name}`, words: `a security with ${name} ${value}` };
    return typeof value === "string" && /^[A-Z]/.test(value)
      ? [trait, { ...trait, id: `${trait.id}=${value}` }]
      : [trait];
  });
  const settings = Object.entries(start.settings ?? {}).filter(([name]) => !(name in hello.settings));
  return [
    ...ofSecurity,
    ...settings.map(([name, value]) => ({ id: `setting:${name}`, words: `the setting ${name}=${value}` })),
    ...(start.securities.length > 1 ? [{ id: "two-securities", words: "a second security" }] : []),
    ...(start.date === rulebook.date ? [] : [{ id: "date", words: `the date ${start.date}` }]),
    ...(start.close === undefined ? [] : [{ id: "early-close", words: "an early close" }]),
  ];
}
