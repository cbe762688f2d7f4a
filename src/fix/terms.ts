import { isDeepStrictEqual } from "node:util";
import type { Kind, Mark, Terms } from "../../oracles/market/events.js";
import { formatPrice, type Price } from "../../oracles/market/price.js";
import { printEvent } from "../../oracles/market/printed.js";
import type { Field, Message } from "./codec.js";
import { readEvent } from "./payloads.js";
import { TAG, type VenueTags } from "./tags.js";
import { BadField, coded, escapeText, isSet, jsonObject, optional, price, text, whole, writeJson } from "./values.js";

type Draft = { -readonly [Name in keyof Terms]?: Terms[Name] };

export const SIDE_CODES: Readonly<Record<Mark, string>> = {
  buy: "1",
  sell: "2",
  "sell-short": "5",
  "sell-short-exempt": "6",
};
const TIF_CODES = { day: "0", ioc: "3", fok: "4" } as const;
const DISPLAY_CODES = { once: "S", multiple: "M", cancel: "R", hidden: "I", visible: "v", usual: "V" } as const;
const MODE_CODES = { aggregate: "A", each: "E" } as const;
const ORD_TYPES = { market: "1", limit: "2", stop: "3", "stop-limit": "4", pegged: "P" } as const;
const ISO = "f";

/** The values of ExecInst that name a peg. Each variant comes before its plain kind. */
const PEG_CODES: ReadonlyMap<string, Pick<Terms, "kind" | "midpoint" | "qdp">> = new Map([
  ["P", { kind: "market-peg" }],
  ["R", { kind: "primary-peg" }],
  ["Q", { kind: "mm-peg" }],
  ["U", { kind: "supplemental-peg" }],
  ["m", { kind: "midpoint-peg", midpoint: "no-lock" }],
  ["L", { kind: "midpoint-peg", midpoint: "alternate" }],
  ["M", { kind: "midpoint-peg" }],
  ["e", { kind: "mdo", qdp: true }],
  ["d", { kind: "mdo" }],
]);

/** What an absent term means. `hidden` is not here, since its default depends on the kind. */
export const DEFAULT_TERMS: Partial<Terms> = {
  kind: "limit",
  tif: "day",
  slide: "once",
  minQtyMode: "aggregate",
  postOnly: false,
  iso: false,
  routable: false,
  qdp: false,
  retailProgram: false,
  obligation: false,
};

const readSide = coded(SIDE_CODES);
const readTif = coded(TIF_CODES);
const readDisplay = coded(DISPLAY_CODES);
const readMode = coded(MODE_CODES);
const readOrdType = coded(ORD_TYPES);

export const isPeg = (kind: Kind = "limit"): boolean => kind !== "limit" && kind !== "market";
const printed = (amount: Price | undefined) => (amount === undefined ? undefined : formatPrice(amount));
const yes = (flag: boolean | undefined) => (flag ? "Y" : undefined);

/** An order's terms in Cboe's tags, as far as those can hold them. A plain limit order gets standard tags only. */
export function writeTerms(terms: Terms, tags: VenueTags): Field[] {
  const instructions = [pegCode(terms), terms.iso && ISO].filter(Boolean).join(" ");
  return [
    [TAG.Symbol, escapeText(terms.symbol)],
    [TAG.Side, SIDE_CODES[terms.side]],
    [TAG.OrderQty, terms.qty],
    [TAG.OrdType, ordType(terms)],
    [TAG.Price, printed(terms.price)],
    [TAG.StopPx, printed(terms.stopPrice)],
    [TAG.TimeInForce, TIF_CODES[terms.tif ?? "day"]],
    [TAG.ExecInst, instructions || undefined],
    [tags.DisplayIndicator, displayCode(terms)],
    [tags.RoutingInst, routingCode(terms)],
    [tags.MinQty, terms.minQty],
    [tags.MaxFloor, terms.maxFloor],
    [tags.PegDifference, printed(terms.offset)],
    [tags.DiscretionAmount, printed(terms.discretion)],
    [tags.Firm, terms.firm && escapeText(terms.firm)],
    [tags.MinQtyMode, terms.minQtyMode && MODE_CODES[terms.minQtyMode]],
    [tags.RetailProgram, yes(terms.retailProgram)],
    [tags.Obligation, yes(terms.obligation)],
  ];
}

function pegCode(terms: Terms): string | undefined {
  for (const [code, { kind, midpoint, qdp }] of PEG_CODES) {
    if (kind === terms.kind && (!midpoint || midpoint === terms.midpoint) && (!qdp || terms.qdp)) return code;
  }
  return undefined;
}

function ordType({ kind, stopPrice }: Terms): string {
  if (isPeg(kind)) return ORD_TYPES.pegged;
  if (stopPrice === undefined) return kind === "market" ? ORD_TYPES.market : ORD_TYPES.limit;
  return kind === "market" ? ORD_TYPES.stop : ORD_TYPES["stop-limit"];
}

function displayCode({ kind, hidden, slide }: Terms): string | undefined {
  if (hidden) return DISPLAY_CODES.hidden;
  if (hidden === false && isPeg(kind)) return DISPLAY_CODES.visible;
  return slide && DISPLAY_CODES[slide];
}

function routingCode({ postOnly, routable }: Terms): string | undefined {
  if (postOnly) return "P";
  if (routable === undefined) return undefined;
  return routable ? "R" : "B";
}

/**
 * The same for a test build, with nothing lost. What the tags cannot hold goes in OtherTerms: a user's instructions,
 * and mixtures that share one tag, such as Post Only with routing.
 */
export function writeTermsExactly(terms: Terms, tags: VenueTags): Field[] {
  // A Cboe port routes unless it is told not to.
  const fields = writeTerms({ ...terms, routable: terms.routable ?? false }, tags);
  const written = new Map<number, string>();
  for (const [tag, value] of fields) if (value !== undefined) written.set(tag, String(value));
  const carried = readTerms({ type: "", fields: written, raw: "" }, tags);
  const lost = (Object.keys(terms) as (keyof Terms)[]).filter(
    (name) => !isDeepStrictEqual(terms[name] ?? DEFAULT_TERMS[name], carried[name] ?? DEFAULT_TERMS[name]),
  );
  if (lost.length === 0) return fields;
  const wire = printEvent({ type: "order", time: 0, id: "", ...terms }) as Terms<string>;
  return [...fields, [tags.OtherTerms, writeJson(Object.fromEntries(lost.map((name) => [name, wire[name]])))]];
}

/** The terms that an order or a replace states. Whether they make a valid order is the engine's to judge. */
export function readTerms(message: Message, tags: VenueTags): Terms {
  const terms: Draft = {};
  const set = <Name extends keyof Terms>(name: Name, value: Terms[Name] | undefined) => {
    if (value !== undefined) terms[name] = value;
  };
  const tif = optional(message, TAG.TimeInForce, readTif);
  set("symbol", text(message, TAG.Symbol));
  set("side", readSide(message, TAG.Side));
  set("qty", whole(message, TAG.OrderQty));
  set("price", optional(message, TAG.Price, price));
  set("stopPrice", optional(message, TAG.StopPx, price));
  set("tif", tif === "day" ? undefined : tif);
  set("minQty", optional(message, tags.MinQty, whole));
  set("maxFloor", optional(message, tags.MaxFloor, whole));
  set("offset", optional(message, tags.PegDifference, price));
  set("discretion", optional(message, tags.DiscretionAmount, price));
  set("firm", optional(message, tags.Firm, text));
  set("minQtyMode", optional(message, tags.MinQtyMode, readMode));
  set("retailProgram", isSet(message, tags.RetailProgram) || undefined);
  set("obligation", isSet(message, tags.Obligation) || undefined);
  return Object.assign(
    terms as Terms,
    kindTerms(message),
    displayTerms(message, tags.DisplayIndicator),
    routingTerms(message, tags.RoutingInst),
    optional(message, tags.OtherTerms, otherTerms),
  );
}

function kindTerms(message: Message): Draft {
  const type = readOrdType(message, TAG.OrdType);
  if (type === "stop" || type === "stop-limit") price(message, TAG.StopPx);
  const codes = message.fields.get(TAG.ExecInst)?.replaceAll(" ", "") ?? "";
  const terms: Draft = type === "market" || type === "stop" ? { kind: "market" } : {};
  for (const code of codes) {
    const peg = PEG_CODES.get(code);
    if (code === ISO) terms.iso = true;
    else if (peg && !terms.kind) Object.assign(terms, peg);
    else throw new BadField("has an ExecInst (18) that is unknown, or at odds with the rest", TAG.ExecInst);
  }
  // A replace need not say again which peg it is.
  if (type === "pegged" && !terms.kind && !message.fields.has(TAG.OrigClOrdID)) {
    throw new BadField("is pegged, but names no peg in ExecInst (18)", TAG.ExecInst);
  }
  return terms;
}

function displayTerms(message: Message, tag: number): Draft {
  const display = optional(message, tag, readDisplay) ?? "usual";
  if (display === "usual") return {};
  return display === "hidden" || display === "visible" ? { hidden: display === "hidden" } : { slide: display };
}

function routingTerms({ fields }: Message, tag: number): Draft {
  const code = fields.get(tag)?.[0] ?? "B";
  if (code === "P") return { postOnly: true };
  if (code === "R") return { routable: true };
  if (code === "B") return {};
  throw new BadField(`has a value in tag ${tag} that begins with none of B, P, R`, tag);
}

function otherTerms(message: Message, tag: number): Draft {
  const event = readEvent({ ...jsonObject(message, tag), type: "replace", id: "-", time: 0 }, tag);
  const { type, id, time, book, ...terms } = event as Draft & Record<"type" | "id" | "time" | "book", unknown>;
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
