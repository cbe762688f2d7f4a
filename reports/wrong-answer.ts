// How an answer differs from the reference's, in words that complete "The engine". They come from the answers and from
// the definitions of the orders' terms, so they serve every family, a user's own included.

import type { BookRow, Report, Trade } from "../oracles/market/answers.js";
import type { Event, Terms } from "../oracles/market/events.js";
import { HOUR } from "../oracles/market/time.js";
import type { Story } from "./model.js";
import { changesPhrase, clip, count, eventPhrase, figure, kindName, modifiers } from "./phrases.js";

type Exhibit = Report<string> | BookRow<string> | string;

/** The first way in which a case's last answer differs. */
export interface WrongAnswer {
  readonly symptom: string;
  readonly orders: readonly string[];
  readonly expected: readonly Exhibit[];
  readonly actual: readonly Exhibit[];
}

/** In a longer case, an earlier event is no likelier than any other to matter. */
const SHORT_CASE = 8;

/** An order's terms as the case leaves them. */
function termsOf({ steps }: Story, id: string | undefined): Terms<string> | undefined {
  let terms: Terms<string> | undefined;
  for (const { event, answer } of steps) {
    if (!("id" in event) || event.id !== id) continue;
    const isRejected = answer?.reports.some((report) => report.type === "rejected" && report.id === id);
    if (event.type === "order" && !(terms && isRejected)) terms = event;
    else if (event.type === "replace" && terms && !isRejected) terms = { ...terms, ...event };
  }
  return terms;
}

/** "a buy order (hidden, IOC)". `figures` goes before the brackets. */
function orderPhrase(terms: Terms<string> | undefined, figures = ""): string {
  if (!terms) return "an order that was never sent";
  const kind = terms.kind === undefined || terms.kind === "limit" ? "" : kindName(terms.kind);
  const noun = /[A-Z]/.test(kind) ? kind : `${kind} order`.trim();
  const others = modifiers({ ...terms, firm: undefined });
  return `a ${terms.side} ${noun}${figures}${others.length > 0 ? ` (${clip(others.join(", "), 120)})` : ""}`;
}

function requestPhrase(event: Event<string>, story: Story): string {
  if (event.type === "order")
    return orderPhrase(
      event,
      ` for ${count(event.qty, "share")}${event.price === undefined ? "" : ` at ${event.price}`}`,
    );
  if (event.type === "cancel") return `a cancel of ${orderPhrase(termsOf(story, event.id))}`;
  if (event.type !== "replace") return `the event "${eventPhrase(event)}"`;
  const before = termsOf({ ...story, steps: story.steps.slice(0, -1) }, event.id);
  return `a replace (${changesPhrase(event)}) of ${orderPhrase(before)}`;
}

const shown = ({ displayPrice, displayQty }: BookRow<string>) =>
  displayPrice === null ? "nothing" : `${figure(displayQty)} at ${displayPrice}`;

const isA = <T>(exhibit: Exhibit | undefined, field: string): T | undefined =>
  typeof exhibit === "object" && field in exhibit ? (exhibit as T) : undefined;

type Removal = Extract<Report, { type: "cancelled" | "routed" }>;

function tradeDeed({ symptom, expected, actual }: WrongAnswer, story: Story): string | undefined {
  const [due, given] = [isA<Trade<string>>(expected[0], "maker"), isA<Trade<string>>(actual[0], "maker")];
  const order = (id: string) => orderPhrase(termsOf(story, id));
  const pair = ({ taker, maker }: Trade<string>) => `${order(taker)} with ${order(maker)}`;
  if (due && !given) return `did not trade ${pair(due)} at ${due.price}`;
  if (!given) return undefined;
  if (!due) return `traded ${pair(given)} at ${given.price}, where no such trade was due`;
  if (symptom === "trade-price") return `traded ${pair(given)} at ${given.price} instead of ${due.price}`;
  if (symptom === "trade-size")
    return `traded ${figure(given.qty)} shares instead of ${figure(due.qty)} between ${order(given.taker)} and ${order(given.maker)}`;
  if (due.maker === given.taker && due.taker === given.maker)
    return `made ${order(given.taker)} the taker in a trade where it should be the maker`;
  const role = due.maker === given.maker ? "taker" : "maker";
  const at = ({ price }: Trade<string>) => (due.price === given.price ? "" : ` at ${price}`);
  const [first, second] = [given, due].map((trade) => order(trade[role]) + at(trade));
  return first === second
    ? `filled ${first} ahead of a like one that should trade first`
    : `filled ${first} ahead of ${second}, which should trade first`;
}

function removalDeed({ expected, actual }: WrongAnswer, story: Story): string | undefined {
  const [due, given] = [isA<Removal>(expected[0], "id"), isA<Removal>(actual[0], "id")];
  const shares = ({ id, qty }: Removal) => `${count(qty, "share")} of ${orderPhrase(termsOf(story, id))}`;
  const verb = ({ type }: Removal) => (type === "routed" ? "route" : "cancel");
  if (!due) return given && `${given.type} ${shares(given)}, which it should not ${verb(given)}`;
  if (given?.id !== due.id)
    return given ? `${given.type} ${shares(given)} instead of ${shares(due)}` : `did not ${verb(due)} ${shares(due)}`;
  return `${given.type} ${shares(given)}, where it should ${verb(due)} ${figure(due.qty)}`;
}

function rowDeed({ symptom, orders, expected, actual }: WrongAnswer, story: Story): string | undefined {
  const [due, given] = [expected[0], actual[0]].map((each) => isA<BookRow<string>>(each, "displayQty"));
  const order = orderPhrase(termsOf(story, orders[0]));
  if (!given) return due && `did not have ${order} on its book, where it should rest at ${due.price}`;
  if (!due) return `had ${order} on its book at ${given.price}, where it should not be`;
  if (symptom === "row-size") return `rested ${order} with ${figure(given.qty)} shares instead of ${figure(due.qty)}`;
  if (symptom === "row-price") return `rested ${order} at ${given.price} instead of ${due.price}`;
  if (symptom === "row-display") return `displayed ${shown(given)} of ${order}, instead of ${shown(due)}`;
  return `rested ${order} on the wrong side or in the wrong security`;
}

function queueDeed({ orders }: WrongAnswer, story: Story): string {
  const [due, jumper] = orders.map((id) => orderPhrase(termsOf(story, id)));
  return `queued ${jumper} ahead of ${due === jumper ? "a like one that has priority" : `${due}, which has priority`}`;
}

function statusDeed({ expected, actual }: WrongAnswer): string | undefined {
  const [due, given] = [expected[0], actual[0]].map((each) => isA<Report<string>>(each, "firm"));
  const told = (report: Report<string>) => {
    if (report.type === "obligation")
      return `a market maker's duty to ${report.side === "buy" ? "bid" : "offer"} as ${report.status}`;
    const grounds = report.type === "standing" ? report.grounds.join(" and ") : "";
    return grounds ? `a market maker as open to suspension for ${grounds}` : "a market maker as in good standing";
  };
  if (!given) return due && `did not report ${told(due)}`;
  return `reported ${told(given)}${due ? `, and not ${told(due)}` : ", where no such change was due"}`;
}

const WORDINGS: readonly (readonly [RegExp, (wrong: WrongAnswer, story: Story) => string | undefined])[] = [
  [/\btrade\b/, tradeDeed],
  [/\bremoval\b/, removalDeed],
  [/\brow\b/, rowDeed],
  [/^queue$/, queueDeed],
  [/^(obligation|standing)$/, statusDeed],
];

/** What had happened in the market, as far as a short case shows it. */
function circumstances({ start, steps }: Story, isAboutTheEvent: boolean): string {
  const events = steps.map(({ event }) => event);
  const candidates = events.slice(events.length > SHORT_CASE ? -1 : 0, isAboutTheEvent ? -1 : undefined);
  const event = candidates.findLast(({ type }) => !["order", "clock", "restart"].includes(type));
  const group = start.securities.length === 1 && start.securities[0]?.pilotGroup;
  const where = group ? `, in a security listed in pilot group ${group}` : "";
  if ((events.at(-1)?.time ?? 0) >= (start.close ?? 16 * HOUR)) return `${where}, at or after the close`;
  if (!event) return where;
  if (event.type === "replace") return `${where}, after a replace (${changesPhrase(event)})`;
  return `${where}, after ${event.type === "cancel" ? "a cancel" : `"${clip(eventPhrase(event), 80)}"`}`;
}

/** Undefined for a symptom that has no words here. */
export function deedOf(wrong: WrongAnswer, story: Story): string | undefined {
  const event = story.steps.at(-1)?.event;
  if (!event) return undefined;
  const request = requestPhrase(event, story);
  const { symptom } = wrong;
  const atEntry = new Map([
    ["refused", `rejected ${request} instead of accepting it`],
    ["admitted", `did not reject ${request}`],
    ["acknowledgement", `sent the wrong acknowledgements for ${request}`],
  ]).get(symptom);
  const deed = atEntry ?? WORDINGS.find(([symptoms]) => symptoms.test(symptom))?.[1](wrong, story);
  return deed && deed + circumstances(story, atEntry !== undefined);
}
