import type { Kind, Mark, Terms } from "../../oracles/market/events.js";
import { formatPrice } from "../../oracles/market/price.js";
import type { Field, Message } from "./codec.js";
import { fromEastern, toEastern } from "./eastern.js";
import { readPreventMatch, writePreventMatch } from "./prevent-match.js";
import { TAG, TYPE, type VenueTags } from "./tags.js";
import { BadField, coded, escapeText, isSet, price, REJECT, required, shares, text, Unmodelled } from "./values.js";

export type Draft = { -readonly [Name in keyof Terms]?: Terms[Name] };

/** How one tag carries an order's terms. */
interface TermTag {
  /** A number, or the name of a tag that the config may renumber. */
  readonly tag: number | keyof VenueTags;
  /** Gives undefined to leave the tag out. `date` is the trading day, without which a time cannot be written. */
  write(terms: Terms, date?: string): Field[1];
  /** Called if the message has the tag. `earlier` holds what the entries above this one have read. */
  read(message: Message, tag: number, earlier: Draft): Draft;
}

/** The names of the terms whose values are of one type. */
type Holding<Value> = { [Name in keyof Terms]-?: NonNullable<Terms[Name]> extends Value ? Name : never }[keyof Terms];

export const SIDE_CODES: Readonly<Record<Mark, string>> = {
  buy: "1",
  sell: "2",
  "sell-short": "5",
  "sell-short-exempt": "6",
};
const TIF_CODES = { day: "0", ioc: "3", fok: "4", gtd: "6" } as const;
/** Good till cancelled, good till the crossing, and Cboe's regular hours only: within one day, each is a day order. */
const LIKE_DAY = ["1", "5", "R"];
const DISPLAY_CODES = { once: "S", multiple: "M", cancel: "R", hidden: "I", visible: "v", usual: "V" } as const;
const ORD_TYPES = { market: "1", limit: "2", stop: "3", "stop-limit": "4", pegged: "P" } as const;

/** The values of ExecInst that name a peg. Each variant comes before its plain kind. */
const PEG_CODES: Readonly<Record<string, Draft>> = {
  P: { kind: "market-peg" },
  R: { kind: "primary-peg" },
  Q: { kind: "mm-peg" },
  U: { kind: "supplemental-peg" },
  m: { kind: "midpoint-peg", midpoint: "no-lock" },
  L: { kind: "midpoint-peg", midpoint: "alternate" },
  M: { kind: "midpoint-peg" },
  e: { kind: "mdo", qdp: true },
  d: { kind: "mdo" },
};
/** Cboe takes OrdType `P` with these alone. Its other pegs are limit orders with an ExecInst. */
export const PEGGED_ORD_TYPE_CODES = /[LMmPQR]/;
/** The values of ExecInst that may join any other. */
const INSTRUCTION_CODES: Readonly<Record<string, Draft>> = { f: { iso: true }, G: { allOrNone: true } };
/** Those that are read but never written: not held, held, and FIX's own word for Post Only. */
const READ_ONLY_CODES: Readonly<Record<string, Draft>> = { 1: {}, 5: {}, 6: { postOnly: true } };

export const isPeg = (kind: Kind = "limit"): boolean => kind !== "limit" && kind !== "market";

const asText = (name: Holding<string>) => ({
  write: (terms: Terms) => (terms[name] === undefined ? undefined : escapeText(terms[name])),
  read: (message: Message, tag: number): Draft => ({ [name]: text(message, tag) }),
});

const asPrice = (name: Holding<number>) => ({
  write: (terms: Terms) => (terms[name] === undefined ? undefined : formatPrice(terms[name])),
  read: (message: Message, tag: number): Draft => ({ [name]: price(message, tag) }),
});

/** A number of shares for which zero, as on a Cboe port, is the same as leaving the tag out. */
const asSize = (name: Holding<number>) => ({
  write: (terms: Terms) => terms[name],
  read: (message: Message, tag: number): Draft => (shares(message, tag) === 0 ? {} : { [name]: shares(message, tag) }),
});

const asFlag = (name: Holding<boolean>) => ({
  write: (terms: Terms) => (terms[name] ? "Y" : undefined),
  read: (message: Message, tag: number): Draft => (isSet(message, tag) ? { [name]: true } : {}),
});

function asCode<Name extends Holding<string>>(name: Name, codes: Readonly<Record<NonNullable<Terms[Name]>, string>>) {
  const readCode = coded<string>(codes);
  return {
    write: (terms: Terms) => (terms[name] === undefined ? undefined : codes[terms[name]]),
    read: (message: Message, tag: number): Draft => ({ [name]: readCode(message, tag) }),
  };
}

/** Every tag that carries a term, in the order in which they are written and read. A new term is one entry. */
export const TERM_TAGS: readonly TermTag[] = [
  { tag: TAG.Symbol, ...asText("symbol") },
  { tag: TAG.Side, ...asCode("side", SIDE_CODES) },
  { tag: TAG.OrderQty, write: ({ qty }) => qty, read: (message, tag) => ({ qty: shares(message, tag) }) },
  { tag: TAG.OrdType, write: writeOrdType, read: readOrdType },
  { tag: TAG.Price, ...asPrice("price") },
  { tag: TAG.StopPx, ...asPrice("stopPrice") },
  { tag: TAG.TimeInForce, write: ({ tif }) => TIF_CODES[tif ?? "day"], read: readTimeInForce },
  { tag: TAG.ExpireTime, write: writeExpireTime, read: readExpireTime },
  { tag: TAG.ExecInst, write: writeExecInst, read: readExecInst },
  { tag: "DisplayIndicator", write: writeDisplay, read: readDisplay },
  { tag: "RoutingInst", write: writeRouting, read: readRouting },
  { tag: "MinQty", ...asSize("minQty") },
  { tag: TAG.DisplayQty, write: () => undefined, read: readDisplayQty },
  { tag: "MaxFloor", ...asSize("maxFloor") },
  { tag: "PegDifference", ...asPrice("offset") },
  { tag: "DiscretionAmount", ...asPrice("discretion") },
  { tag: "Firm", ...asText("firm") },
  { tag: "PreventMatch", write: writePreventMatch, read: readPreventMatch },
  { tag: "MinQtyMode", ...asCode("minQtyMode", { aggregate: "A", each: "E" }) },
  { tag: "RetailProgram", ...asFlag("retailProgram") },
  { tag: "Obligation", ...asFlag("obligation") },
];

export const termTagNumbers = (tags: VenueTags): number[] =>
  TERM_TAGS.map(({ tag }) => (typeof tag === "number" ? tag : tags[tag]));

const ordTypeIn = coded(ORD_TYPES);
const tifIn = coded(TIF_CODES);
const displayIn = coded(DISPLAY_CODES);

const codesFor = (terms: Terms, codes: Readonly<Record<string, Draft>>): string[] =>
  Object.keys(codes).filter((code) =>
    Object.entries(codes[code] as Draft).every(([name, value]) => terms[name as keyof Terms] === value),
  );

function writeOrdType(terms: Terms): string {
  const { kind, stopPrice } = terms;
  if (isPeg(kind) && PEGGED_ORD_TYPE_CODES.test(codesFor(terms, PEG_CODES)[0] ?? "")) return ORD_TYPES.pegged;
  if (stopPrice === undefined) return kind === "market" ? ORD_TYPES.market : ORD_TYPES.limit;
  return kind === "market" ? ORD_TYPES.stop : ORD_TYPES["stop-limit"];
}

function readOrdType(message: Message, tag: number): Draft {
  const type = ordTypeIn(message, tag);
  // A replace need not say again which peg it is, or what its stop price is.
  if (message.type !== TYPE.OrderCancelReplaceRequest) {
    if (type === "stop" || type === "stop-limit") required(message, TAG.StopPx);
    if (type === "pegged" && ![...(message.fields.get(TAG.ExecInst) ?? "")].some((code) => PEG_CODES[code])) {
      throw new Unmodelled("is pegged, but names no peg that we know in ExecInst (18)", TAG.ExecInst);
    }
  }
  return type === "market" || type === "stop" ? { kind: "market" } : {};
}

function readTimeInForce(message: Message, tag: number): Draft {
  const tif = LIKE_DAY.includes(required(message, tag)) ? "day" : tifIn(message, tag);
  // An order that is good till a date, and no time, lasts all of that day.
  const isDated = tif === "gtd" && message.fields.has(TAG.ExpireDate) && !message.fields.has(TAG.ExpireTime);
  return tif === "day" || isDated ? {} : { tif };
}

function writeExpireTime({ expireTime: time }: Terms, date?: string): string | undefined {
  return time === undefined || date === undefined ? undefined : fromEastern({ date, time });
}

/** Gives the time of day in New York. Whoever knows the trading day must look at the date. */
function readExpireTime(message: Message, tag: number): Draft {
  const moment = toEastern(required(message, tag));
  if (!moment) throw new BadField(`has no UTC timestamp in tag ${tag}`, tag, REJECT.format);
  return { expireTime: moment.time };
}

function writeExecInst(terms: Terms): string | undefined {
  const peg = isPeg(terms.kind) ? codesFor(terms, PEG_CODES).slice(0, 1) : [];
  return [...peg, ...codesFor(terms, INSTRUCTION_CODES)].join(" ") || undefined;
}

function readExecInst(message: Message, tag: number, earlier: Draft): Draft {
  const terms: Draft = {};
  for (const code of required(message, tag).replaceAll(" ", "")) {
    const meant = PEG_CODES[code] ?? INSTRUCTION_CODES[code] ?? READ_ONLY_CODES[code];
    if (!meant) throw new Unmodelled(`has the ExecInst (18) ${escapeText(code)}, which is not modelled`, tag);
    if (meant.kind && (terms.kind ?? earlier.kind)) {
      throw new BadField("names a peg in ExecInst (18), but is a market order or another peg", tag);
    }
    Object.assign(terms, meant);
  }
  return terms;
}

function writeDisplay({ kind, hidden, slide }: Terms): string | undefined {
  if (hidden) return DISPLAY_CODES.hidden;
  if (hidden === false && isPeg(kind)) return DISPLAY_CODES.visible;
  return slide && DISPLAY_CODES[slide];
}

function readDisplay(message: Message, tag: number): Draft {
  const display = displayIn(message, tag);
  if (display === "usual") return {};
  return display === "hidden" || display === "visible" ? { hidden: display === "hidden" } : { slide: display };
}

/** FIX 5.0's successor to MaxFloor. Here zero means what it says: nothing is displayed. */
function readDisplayQty(message: Message, tag: number, { qty = Number.POSITIVE_INFINITY }: Draft): Draft {
  const displayed = shares(message, tag);
  if (displayed === 0) return { hidden: true };
  return displayed >= qty && message.type === TYPE.NewOrderSingle ? {} : { maxFloor: displayed };
}

function writeRouting({ postOnly, routable }: Terms): string | undefined {
  if (postOnly) return "P";
  if (routable === undefined) return undefined;
  return routable ? "R" : "B";
}

function readRouting(message: Message, tag: number): Draft {
  const code = required(message, tag)[0];
  if (code === "P") return { postOnly: true };
  if (code === "R") return { routable: true };
  if (code === "B") return {};
  throw new Unmodelled(`has a value in tag ${tag} that begins with none of B, P, R`, tag);
}
