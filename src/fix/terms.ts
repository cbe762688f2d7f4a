import { isDeepStrictEqual } from "node:util";
import type { Terms, Views } from "../../oracles/market/events.js";
import { printEvent } from "../../oracles/market/printed.js";
import type { Field, Message } from "./codec.js";
import { readEvent } from "./payloads.js";
import { TAG, TYPE, type VenueTags } from "./tags.js";
import { type Draft, isPeg, TERM_TAGS } from "./term-tags.js";
import { jsonObject, optional, required, writeJson } from "./values.js";

export { isPeg, SIDE_CODES } from "./term-tags.js";

/** What an absent term means. `hidden` is not here, since its default depends on the kind. */
export const DEFAULT_TERMS: Partial<Terms> = {
  kind: "limit",
  tif: "day",
  slide: "once",
  minQtyMode: "aggregate",
  postOnly: false,
  allOrNone: false,
  iso: false,
  routable: false,
  qdp: false,
  retailProgram: false,
  obligation: false,
};

const REQUIRED_OF_AN_ORDER = [TAG.Symbol, TAG.Side, TAG.OrderQty, TAG.OrdType];

/** An order's terms in Cboe's tags, as far as those can hold them. A plain limit order gets standard tags only. */
export const writeTerms = (terms: Terms, tags: VenueTags, date?: string): Field[] =>
  TERM_TAGS.map(({ tag, write }) => [typeof tag === "number" ? tag : tags[tag], write(terms, date)]);

/**
 * The same for a test build, with nothing lost. What the tags cannot hold goes in OtherTerms: a user's instructions,
 * and mixtures that share one tag, such as Post Only with routing.
 */
export function writeTermsExactly(terms: Terms, tags: VenueTags, date?: string): Field[] {
  // A Cboe port routes unless it is told not to.
  const fields = writeTerms({ ...terms, routable: terms.routable ?? false }, tags, date);
  const written = new Map<number, string>();
  for (const [tag, value] of fields) if (value !== undefined) written.set(tag, String(value));
  const carried = readStatedTerms({ type: TYPE.NewOrderSingle, fields: written, raw: "" }, tags);
  const lost = (Object.keys(terms) as (keyof Terms)[]).filter(
    (name) => !isDeepStrictEqual(terms[name] ?? DEFAULT_TERMS[name], carried[name] ?? DEFAULT_TERMS[name]),
  );
  if (lost.length === 0) return fields;
  const wire = printEvent({ type: "order", time: 0, id: "", ...terms }) as Terms<string>;
  return [...fields, [tags.OtherTerms, writeJson(Object.fromEntries(lost.map((name) => [name, wire[name]])))]];
}

/** The terms of an order. Whether they make a valid order is the engine's to judge. */
export function readTerms(message: Message, tags: VenueTags): Terms {
  for (const tag of REQUIRED_OF_AN_ORDER) required(message, tag);
  return readStatedTerms(message, tags) as Terms;
}

/** The terms that a message states. A replace may leave out any that it does not change. */
export function readStatedTerms(message: Message, tags: VenueTags): Partial<Terms> {
  const terms: Draft = {};
  for (const entry of TERM_TAGS) {
    const tag = typeof entry.tag === "number" ? entry.tag : tags[entry.tag];
    if (!message.fields.has(tag)) continue;
    // A standard tag that the config has given another meaning keeps that meaning alone.
    if (tag === TAG.DisplayQty && entry.tag === tag && Object.values(tags).includes(tag)) continue;
    Object.assign(terms, entry.read(message, tag, terms));
  }
  return Object.assign(terms, optional(message, tags.OtherTerms, otherTerms));
}

function otherTerms(message: Message, tag: number): Draft {
  const event = readEvent({ ...jsonObject(message, tag), type: "replace", id: "-", time: 0 }, tag);
  const { type, id, time, book, depth, ...terms } = event as Draft & Views & Record<"type" | "id" | "time", unknown>;
  return terms;
}

/**
 * An order's terms once a replace is accepted. A term that may not change is kept: the engine either ignored the
 * change, or has a finding already.
 */
export function replaced(terms: Terms, change: Partial<Terms>): Terms {
  const next: Draft = { ...terms, qty: change.qty ?? terms.qty, price: change.price ?? terms.price };
  for (const name of ["stopPrice", "maxFloor", "minQty"] as const) {
    if (terms[name] !== undefined) next[name] = change[name] ?? terms[name];
  }
  if (change.side && change.side !== "buy" && terms.side !== "buy") next.side = change.side;
  if (change.kind === "market" && !isPeg(terms.kind)) Object.assign(next, { kind: "market", price: undefined });
  return next as Terms;
}
