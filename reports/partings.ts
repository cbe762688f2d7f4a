import type { Answer } from "../oracles/market/answers.js";
import { isOwnName } from "../oracles/market/own-names.js";
import { formatClock } from "../oracles/market/time.js";
import { elided } from "./faults.js";
import type { DiffResult, Parting } from "./model.js";
import { answerPhrases, count, eventPhrase, figure, named, setupPhrase, spansSymbols } from "./phrases.js";
import { triedPhrase } from "./verdict.js";

// What both renderers of a diff say.

export function diffVerdict({ differences, totals }: DiffResult): { word: string; sentence: string } {
  return differences.length === 0
    ? { word: "NO DIFFERENCE", sentence: `A and B gave identical answers to all ${triedPhrase(totals)}.` }
    : {
        word: "DIFFERENT",
        sentence: `A and B part in ${count(differences.length, "way")}, from ${triedPhrase(totals)}.`,
      };
}

export const partingTitle = ({ clauses, rejectedBy }: Parting): string =>
  (clauses[0]?.id ?? "no clause named") + (rejectedBy ? `: ${rejectedBy.toUpperCase()} rejects such orders` : "");

function withoutPhrase({ without }: Parting): string {
  if (!without) return "";
  const plain = without.features.some(isOwnName)
    ? "a limit order in place of each such peg, at the price where the peg arrives"
    : `the same orders without ${without.features.length === 1 ? "it" : "them"}`;
  return `${without.side.toUpperCase()} has no ${without.features.map(named).join(" or ")}, so it was sent ${plain}.`;
}

export function partingFacts(parting: Parting, { totals }: DiffResult): [string, string][] {
  const [decisive, ...others] = parting.clauses;
  const breaks = parting.breaks.map(({ clause, title }) => `${clause}: ${title}`);
  const facts: [string, string][] = [
    ["Rule", decisive?.rule ?? ""],
    ["Change", parting.changes?.join(", ") ?? ""],
    ["Compared", withoutPhrase(parting)],
    ["Involves", others.map(({ id }) => id).join(", ")],
    ["Arose", `in ${figure(parting.sessions)} of ${count(totals.sessions, "session")}`],
    ...(breaks.length ? breaks : ["none of A's properties"]).map((text): [string, string] => ["B breaks", text]),
    [
      "Setup",
      setupPhrase(
        parting.start,
        parting.steps.map(({ event }) => event),
      ),
    ],
  ];
  return facts.filter(([, text]) => text !== "");
}

/** The example's events, with both sides' answers. */
export function partingRows({ steps }: Parting, most: number) {
  const withSymbol = spansSymbols(steps.map(({ event }) => event));
  const rows = steps.map(({ event, a, b }, index) => {
    const last = index === steps.length - 1;
    const told = (answer: Answer<string>) =>
      last && answer.reports.length === 0 ? ["no report"] : answerPhrases(answer, event);
    return {
      number: index + 1,
      time: formatClock(event.time),
      event: eventPhrase(event, withSymbol),
      a: told(a),
      b: told(b),
      last,
    };
  });
  return elided(rows, most);
}
