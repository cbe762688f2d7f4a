import { match } from "ts-pattern";
import type { EventPhrase } from "../oracles/family.js";
import type { Answer, BookRow, DepthLevel, Report } from "../oracles/market/answers.js";
import type { TermDefinition } from "../oracles/market/definitions.js";
import type { Event, Kind, Security, Start, Terms } from "../oracles/market/events.js";
import { formatClock, HOUR, MINUTE, SECOND } from "../oracles/market/time.js";
import { defaultsUnder } from "../oracles/rulebooks.js";
import { DEFAULT_SETTINGS, FAMILIES, termPhrase, VOCABULARY } from "../oracles/vocabulary.js";

// Phrases are plain text, with outside text in them as it came. Each renderer escapes them for its medium.

const MAX_PHRASES = 12;
const PRICES = VOCABULARY.fieldsOf("price");

export const figure = (value: number): string => value.toLocaleString("en-US");

export const count = (value: number, noun: string, plural = `${noun}s`): string =>
  `${figure(value)} ${value === 1 ? noun : plural}`;

export const clip = (text: string, length: number): string =>
  text.length > length ? `${text.slice(0, length).replace(/\p{Cs}$/u, "")}...` : text;

/** An id, a firm or a symbol, in quotes if it could be mistaken for part of the sentence. */
export const named = (name: string): string => (/^[\w.$/-]{1,40}$/.test(name) ? name : `"${clip(name, 60)}"`);

/** The first few phrases, and how many more there are. */
export const fewOf = (phrases: readonly string[], most = MAX_PHRASES): string[] =>
  phrases.length > most + 1 ? [...phrases.slice(0, most), `and ${figure(phrases.length - most)} more`] : [...phrases];

const present = (parts: readonly (string | false | undefined)[]) => parts.filter((part) => !!part) as string[];

export const kindName = (kind: Kind): string => VOCABULARY.kinds.get(kind)?.phrase ?? named(kind);

/** Every term but the side, size, kind, price and symbol. A flag that is given as false is told too. */
export function modifiers(terms: Partial<Terms<string>>): string[] {
  const { tif, instructions = {} } = terms;
  const told = ([name, term]: [string, TermDefinition]) => {
    const value = terms[name as keyof Terms];
    return value !== undefined && termPhrase(term, value, named);
  };
  const isFirm = ([name]: [string, unknown]) => name === "firm";
  const defined = [...VOCABULARY.terms];
  return present([
    ...defined.filter((each) => !isFirm(each)).map(told),
    ...Object.entries(instructions).map(([name, value]) => `${named(name)}=${named(String(value))}`),
    tif && (VOCABULARY.timesInForce.get(tif)?.phrase ?? tif),
    ...defined.filter(isFirm).map(told),
  ]);
}

/** "buy 100 @ 10.05 hidden IOC". The symbol is told only where there is more than one. */
function termsPhrase(terms: Partial<Terms<string>>, withSymbol: boolean): string {
  const { side, qty, symbol, kind, price } = terms;
  const pegged = kind !== undefined && kind !== "limit";
  return present([
    side?.replaceAll("-", " "),
    qty !== undefined && figure(qty),
    withSymbol && symbol !== undefined && named(symbol),
    pegged && kindName(kind),
    price !== undefined && (pegged ? `limit ${price}` : `@ ${price}`),
    ...modifiers(terms),
  ]).join(" ");
}

export function changesPhrase(terms: Partial<Terms<string>>): string {
  const changes = present([
    terms.symbol !== undefined && `symbol ${named(terms.symbol)}`,
    terms.side && `side ${terms.side}`,
    terms.qty !== undefined && `size ${figure(terms.qty)}`,
    terms.kind && `kind ${kindName(terms.kind)}`,
    terms.price !== undefined && `price ${terms.price}`,
    ...modifiers(terms),
  ]);
  return changes.join(", ") || "no change";
}

export function eventPhrase(event: Event<string>, withSymbol = false): string {
  return match(event)
    .with({ type: "order" }, (order) => {
      const unpriced =
        PRICES.every((field) => order[field as "price"] === undefined) && (order.kind ?? "limit") === "limit";
      return `${named(order.id)}: ${termsPhrase(order, withSymbol)}${unpriced ? " (no price)" : ""}`;
    })
    .with({ type: "cancel" }, ({ id }) => `cancel ${named(id)}`)
    .with({ type: "replace" }, (replace) => `replace ${named(replace.id)}: ${changesPhrase(replace)}`)
    .otherwise((other) => {
      const phrase = FAMILIES.map(({ phrases }) => phrases?.[other.type]).find(Boolean) as
        | EventPhrase<typeof other>
        | undefined;
      const where = withSymbol && "symbol" in other ? ` ${named(other.symbol)}` : "";
      return phrase?.(other, { where, named, fewOf }) ?? other.type + where;
    });
}

/** One report. The order that the event is about, if given, goes unnamed. */
export function reportPhrase(report: Report<string>, subject?: string): string {
  const who = (id: string) => (id === subject ? "" : `${named(id)} `);
  return match(report)
    .with({ type: "accepted" }, { type: "replaced" }, ({ type, id }) => `${who(id)}${type}`)
    .with({ type: "rejected" }, ({ id, reason }) => `${who(id)}rejected${reason ? ` (${clip(reason, 200)})` : ""}`)
    .with({ type: "cancelled" }, { type: "routed" }, ({ type, id, qty }) => `${who(id)}${type} ${figure(qty)}`)
    .with(
      { type: "trade" },
      ({ maker, taker, price, qty }) => `${who(taker)}takes ${figure(qty)} @ ${price} from ${named(maker)}`,
    )
    .with(
      { type: "obligation" },
      ({ firm, symbol, side, status }) =>
        `${named(firm)} ${named(symbol)} ${side === "buy" ? "bid" : "offer"} ${status}`,
    )
    .with({ type: "standing" }, ({ firm, grounds }) => `${named(firm)} grounds: ${grounds.join(", ") || "none"}`)
    .exhaustive();
}

/** The reports that answered an event, a phrase each. */
export function answerPhrases(answer: Answer<string> | undefined, event: Event<string>): string[] {
  if (!answer) return ["no answer"];
  return fewOf(answer.reports.map((report) => reportPhrase(report, "id" in event ? event.id : undefined)));
}

/** How a resting order shows, if not in full at its ranked price: "hidden", "showing 100 @ 10.04". */
export function displayPhrase({ qty, price, displayPrice, displayQty }: BookRow<string>): string {
  if (displayPrice === null) return "hidden";
  const parts = present([displayQty !== qty && figure(displayQty), displayPrice !== price && `@ ${displayPrice}`]);
  return parts.length ? `showing ${parts.join(" ")}` : "";
}

/** "a rests: buy 100 @ 10.05 hidden". */
export const rowPhrase = (row: BookRow<string>): string =>
  `${named(row.id)} rests: ${row.side} ${figure(row.qty)} @ ${row.price} ${displayPhrase(row)}`.trimEnd();

/** "depth: buy 300 @ 10.00; sell 100 @ 10.05". */
export const depthPhrase = (levels: readonly DepthLevel<string>[]): string =>
  `depth: ${fewOf(levels.map(({ side, qty, price }) => `${side} ${figure(qty)} @ ${price}`)).join("; ") || "empty"}`;

function securityPhrase({ symbol, tier, roundLot, pilotGroup, pauseTrigger, previousClose }: Security<string>): string {
  const facts = present([
    tier === 2 && "tier 2",
    roundLot !== undefined && roundLot !== 100 && `round lot ${figure(roundLot)}`,
    pilotGroup && `pilot group ${pilotGroup}`,
    pauseTrigger && `pause trigger ${pauseTrigger}%`,
    previousClose && `previous close ${previousClose}`,
  ]);
  return named(symbol) + (facts.length ? ` (${facts.join(", ")})` : "");
}

/** The settings that are not at their defaults: "qdpCancel=none". */
export function settingPhrases(settings: object = {}, usual: object = DEFAULT_SETTINGS): string[] {
  const defaults = new Map<string, unknown>(Object.entries(usual));
  return Object.entries(settings).flatMap(([name, value]) => (value === defaults.get(name) ? [] : `${name}=${value}`));
}

/** The securities that the events name, the day, and whatever else of `start` is not the default. */
export function setupPhrase(start: Start<string>, events: readonly Event<string>[]): string {
  const used = new Set(
    events.flatMap((event) => ("symbols" in event ? event.symbols : "symbol" in event ? event.symbol : [])),
  );
  const securities = start.securities.filter(({ symbol }) => used.size === 0 || used.has(symbol));
  return present([
    `${fewOf(securities.map(securityPhrase)).join(", ")} on ${start.date}`,
    start.close !== undefined &&
      start.close !== 16 * HOUR &&
      `closing at ${formatClock(start.close).replace(/\.000$/, "")}`,
    ...settingPhrases(start.settings, defaultsUnder([start.rulebook])),
  ]).join("; ");
}

/** Whether the events name more than one security. */
export const spansSymbols = (events: readonly Event<string>[]): boolean =>
  new Set(events.flatMap((event) => ("symbol" in event ? (event.symbol ?? []) : []))).size > 1;

/** "6h 29m 59.5s", to the nanosecond, so that a short breach never reads as none. */
export function durationPhrase(ns: number): string {
  const fraction = String(ns % SECOND)
    .padStart(9, "0")
    .replace(/0+$/, "");
  const seconds = `${Math.floor((ns % MINUTE) / SECOND)}${fraction && `.${fraction}`}s`;
  const [hours, minutes] = [Math.floor(ns / HOUR), Math.floor((ns % HOUR) / MINUTE)];
  return present([
    hours > 0 && `${hours}h`,
    minutes > 0 && `${minutes}m`,
    (ns === 0 || ns % MINUTE > 0) && seconds,
  ]).join(" ");
}
