// A finding in one sentence: what the engine did, and not what the rule says.

import type { Finding } from "./model.js";
import { clip } from "./phrases.js";
import { deedOf, type WrongAnswer } from "./wrong-answer.js";

type Told = Pick<Finding, "clause" | "basis" | "citation" | "differences" | "sessions" | "setting">;

/** What is known of a failure while its finding is written, and is not stored with it. */
interface Evidence {
  /** A broken property's own words. */
  readonly deed?: string;
  readonly wrong?: WrongAnswer;
}

/** What the engine did, where no one answer is wrong. */
const OUTRIGHT = new Map([
  ["engine.crash", "crashed"],
  ["engine.timeout", "stopped answering"],
  ["engine.protocol", "sent a malformed reply"],
  ["engine.repeat", "answered one session differently at different times"],
]);

/** What should change no answer, and did: the words for two sessions that part, and for the end of a wrong answer's. */
const INTERFERENCE = new Map([
  ["engine.renaming", ["its orders had other ids", "and does not with other order ids"]],
  ["engine.idle", ["events that should change nothing were added", "in a case that needs an idle event"]],
  ["engine.isolation", ["another security's events were left out", "in a case that needs a second security"]],
  ["engine.restart", ["it was restarted along the way", "once it had been restarted"]],
]);

const DEPTH = new Map([
  ["depth-extra", "published a level of depth at which it displays no shares"],
  ["depth-missing", "left a displayed level out of its depth"],
  ["depth-size", "published a level of depth with the wrong number of shares"],
  ["depth-order", "listed its depth out of order"],
]);

function whatItDid({ clause, differences: [first], sessions }: Told, { deed, wrong }: Evidence): string {
  const told = OUTRIGHT.get(clause);
  if (told) return told;
  const story = sessions.at(-1);
  const [between, need] = INTERFERENCE.get(clause) ?? [];
  if (between && sessions.length > 1) return `answered a session differently when ${between}`;
  const answered = deed ?? (wrong && story && (deedOf(wrong, story) ?? DEPTH.get(wrong.symptom)));
  if (answered) return need ? `${answered}, ${need}` : answered;
  if (!first) return "answered two equivalent sessions differently";
  return `answered so that "${clip(first.actual, 160)}", where "${clip(first.expected, 160)}" was due`;
}

/** A citation stands alone only where its filed text is broken. Of a publication's, the name is enough. */
function sourceOf({ clause, basis, citation }: Told): string {
  if (citation && basis === "filed") return citation;
  const [source] = citation.replace(/^The /, "the ").split(/; |, as /);
  return source ? `${clause}, modelled on ${source}` : clause;
}

export function summaryOf(finding: Told, evidence: Evidence = {}): string {
  const { setting } = finding;
  const cause = setting ? `, as if ${setting.name} were "${setting.value}"` : "";
  return `The engine ${whatItDid(finding, evidence)}${cause} (${sourceOf(finding)}).`;
}

/** A finding's summary. One of release 0.1.0 has none stored. */
export const headlineOf = (finding: Finding): string => clip(finding.summary ?? summaryOf(finding), 1000);

/** A clause's own sentence says what is forbidden, which misleads where the engine failed to do what is allowed. */
export function ruleFor(clause: string, symptom: string): string | undefined {
  if (clause === "book.valid" && symptom !== "admitted")
    return "A request that breaks no rule is accepted, and acknowledged once.";
  if (clause === "book.limit-price" && symptom.startsWith("row-"))
    return "A limit order rests at exactly the price that it states.";
  return undefined;
}
