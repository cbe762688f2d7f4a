import type { Event } from "../../oracles/market/events.js";
import type { Trial } from "../blame/trial.js";
import type { Expected } from "../judge/expected.js";
import { rejects, tradesIn } from "../judge/tolerances.js";
import type { Trait } from "./traits.js";

const listed = (parts: readonly string[]) =>
  parts.length < 2 ? parts.join("") : `${parts.slice(0, -1).join(", ")} and ${parts.at(-1)}`;

const wordsOf = (traits: readonly Trait[] = []) => traits.map(({ words }) => words).filter((words) => words !== "");

const bracketed = (traits?: readonly Trait[]) => (wordsOf(traits).length > 0 ? ` (${wordsOf(traits).join(", ")})` : "");

/** A word with no vowel is read as its letters. */
const an = (noun: string) => `${/^([aeiou]|[fhlmnrsx][^aeiouy ]*( |$))/.test(noun) ? "an" : "a"} ${noun}`;

/**
 * A trigger as a sentence or two: "A replace of the price of an order (post-only), which would trade. It also needs
 * one plain order." `needed` has each event's needed traits, and `conditions` what is needed beyond the events.
 */
export function triggerWords(
  { session: { events }, expected }: Pick<Trial, "session" | "expected">,
  needed: readonly (readonly Trait[])[],
  conditions: Iterable<string>,
): string {
  const last = events.length - 1;
  const entryOf = (event: Event) =>
    events.findIndex((each) => each.type === "order" && "id" in event && each.id === event.id);
  const reportsAt = (index: number) => (expected[index] as Expected).answer.reports;
  const isRefused = (event: Event, index: number) => "id" in event && rejects(reportsAt(index), event.id);
  const told = (event: Event, index: number): string => {
    if (event.type === "order") return `an order${bracketed(needed[index])}`;
    if (event.type === "restart") return "a restart";
    if (event.type !== "replace" && event.type !== "cancel")
      return an(`${event.type} event${bracketed(needed[index])}`);
    const changes = wordsOf(needed[index]);
    const request = `${an(event.type)}${changes.length > 0 ? ` of the ${listed(changes)}` : ""}`;
    return index === last ? `${request} of an order${bracketed(needed[entryOf(event)])}` : request;
  };
  const failing = events[last] as Event;
  const trades = tradesIn(reportsAt(last)).length;
  const outcome = isRefused(failing, last)
    ? ", which should be rejected"
    : trades > 0
      ? `, which would bring about ${trades === 1 ? "a trade" : `${trades} trades`}`
      : "";
  const named = failing.type === "order" ? -1 : entryOf(failing);
  const earlier = events
    .slice(0, last)
    .flatMap((event, index) =>
      index === named ? [] : told(event, index) + (isRefused(event, index) ? " that is rejected" : ""),
    );
  const counted = [...new Set(earlier)].map((words) => {
    const times = earlier.filter((each) => each === words).length;
    if (words === "an order") return times === 1 ? "a plain order" : `${times} plain orders`;
    return times === 1 ? words : `${words} ${times === 2 ? "twice" : `${times} times`}`;
  });
  const traded = events.some((_, index) => index < last && tradesIn(reportsAt(index)).length > 0) ? ["a trade"] : [];
  const before = earlier.length + traded.length > 0 ? ` It comes after ${listed([...counted, ...traded])}.` : "";
  const more = [...conditions];
  const head = told(failing, last).replace(/^an order$/, "a plain order");
  return `A${head.slice(1)}${outcome}.${before}${more.length > 0 ? ` It needs ${listed(more)}.` : ""}`;
}
