import { match } from "ts-pattern";
import type { Session } from "../../oracles/market/events.js";
import { HOUR } from "../../oracles/market/time.js";
import type { Rulebook } from "../../oracles/rulebook.js";
import { lastEvent, type Trial } from "../blame/trial.js";
import type { Blaming } from "../family.js";

export const percentClause = ({ clauses }: Rulebook): string =>
  clauses.has("quoting.percent-trigger") ? "quoting.percent-trigger" : "quoting.percent-tiers";

/** Whether a session needs other percentages than those of an ordinary stock in the middle of the day. */
export function hasOddBand({ start, events }: Session, rulebook: Rulebook): boolean {
  if (!events.some((event) => event.type === "order" && (event.obligation || event.kind === "mm-peg"))) return false;
  if (!events.some(({ type }) => type === "quote" || type === "sale")) return false;
  const trigger = rulebook.clauses.has("quoting.percent-trigger") ? "10" : undefined;
  const oddStock = start.securities.some(({ tier, pauseTrigger }) => tier === 2 || pauseTrigger !== trigger);
  return oddStock || events.some(({ time }) => time < 10 * HOUR || time >= 12 * HOUR);
}

/** The clause behind a wrong status that no property objects to, going by what the shrunk case still holds. */
function quotingClause(trial: Trial, rulebook: Rulebook): string {
  const { events } = trial.session;
  const states = events.flatMap((event) => (event.type === "status" ? event.state : []));
  const quotes = events.filter((event) => event.type === "order" && (event.obligation || event.kind === "mm-peg"));
  // A Market Maker Peg always qualifies, so a wrong status for one alone says that its price is wrong.
  const pricing = trial.expected
    .flatMap(({ notes }) => notes)
    .filter(({ clause }) => /^(mmpeg\.|pilot\.mm)/.test(clause));
  const pegsAlone = quotes.every((quote) => "kind" in quote && quote.kind === "mm-peg") && states.length === 0;
  const priced = pricing.find(({ clause }) => clause.startsWith("pilot.")) ?? pricing.at(-1);
  if (priced && pegsAlone) return priced.clause;
  const gone = trial.expected.at(-1)?.answer.reports.some(({ type }) => type === "trade" || type === "cancelled");
  const clause = match({
    excused: events.some(({ type }) => type === "excuse"),
    halted: states.includes("halted"),
    limited: states.length > 0,
    quoted: quotes.length > 0,
    measured: events.some(
      (event) => event.type === "quote" || event.type === "sale" || (event.type === "order" && !quotes.includes(event)),
    ),
    oddSize: quotes.some((quote) => "qty" in quote && quote.qty !== 100),
    gone,
    entering: quotes.includes(lastEvent(trial)) || ["replace", "firm"].includes(lastEvent(trial).type),
  })
    .with({ excused: true }, () => "quoting.excused")
    .with({ halted: true }, () => "quoting.halt")
    .with({ limited: true }, () => "quoting.luld")
    .with({ quoted: true, gone: true }, () => "quoting.replenish")
    .with({ quoted: true, measured: true, entering: false }, () => "quoting.drift")
    .with({ quoted: true, measured: true }, () => "quoting.entry")
    .with({ oddSize: true }, () => "quoting.size")
    .otherwise(() => "quoting.two-sided");
  return rulebook.clauses.has(clause) ? clause : "quoting.two-sided";
}

/** A clause about a price in the band gives way to the percentages, if the case needs odd ones. */
export const orPercentages = (clause: string, { session }: Trial, rulebook: Rulebook): string =>
  hasOddBand(session, rulebook) ? percentClause(rulebook) : clause;

export const QUOTING_BLAMING: Blaming = {
  decides: (trial, { symptom }, rulebook) => (symptom === "obligation" ? quotingClause(trial, rulebook) : undefined),
  refine(clause, trial, rulebook) {
    if (clause !== "quoting.entry" && clause !== "quoting.drift") return undefined;
    return trial.session.events.some(({ type }) => type === "sale")
      ? "quoting.reference"
      : orPercentages(clause, trial, rulebook);
  },
  traits: (session, rulebook) => (hasOddBand(session, rulebook) ? ["band"] : []),
};
