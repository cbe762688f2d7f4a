import type { ClauseResult, Finding } from "../../reports/model.js";
import { summaryOf } from "../../reports/summary.js";
import { CHECKS } from "../fix/checked-order.js";
import { SOH, shown } from "../fix/codec.js";
import { unframed } from "../fix/log/lines.js";
import { placeName } from "../fix/log/omissions.js";
import type { LogRecord, Quote } from "../fix/log/record.js";
import { TAG } from "../fix/tags.js";
import type { Mismatch } from "../fix/totals.js";
import { unescapeText } from "../fix/values.js";

/** A finding in a few FIX messages. Its case is those messages, as a log of their own. */
export interface LogFinding {
  readonly finding: Finding;
  readonly caseText: string;
}

interface Shown extends Mismatch {
  readonly clause: string;
  readonly title: string;
  readonly deed: string;
  readonly quotes: readonly Quote[];
  readonly occurrences: number;
  readonly hint?: string;
}

/** They are the same on every line of a finding, or say nothing of its order. */
const UNTOLD_TAGS: readonly number[] = [TAG.BeginString, TAG.SenderCompID, TAG.TargetCompID, TAG.HandlInst];

/** Each field, with any password masked. */
const fieldsOf = ({ raw }: Quote): string[] => unframed(raw).split(SOH).slice(0, -1).map(shown);

function findingOf(example: Shown, clause: ClauseResult): LogFinding {
  const { title, deed, expected, actual, quotes, occurrences, hint } = example;
  const told = (quote: Quote) => fieldsOf(quote).filter((field) => !UNTOLD_TAGS.includes(Number.parseInt(field, 10)));
  return {
    finding: {
      clause: clause.id,
      rulebook: clause.rulebook,
      severity: "defect",
      summary: summaryOf({ ...clause, clause: clause.id, differences: [], sessions: [] }, { deed }),
      basis: clause.basis,
      events: quotes.length,
      case: `cases/${clause.id}.log`,
      key: `${clause.id} ${title}`,
      fingerprints: [],
      citation: clause.citation,
      rule: clause.rule,
      property: title,
      alsoBreaks: [],
      differences: [{ expected, actual }],
      hint,
      occurrences,
      messages: quotes.map((quote) => `${placeName(quote)}  ${unescapeText(told(quote).join("|"))}`),
      sessions: [],
      expected: { reports: [] },
      firstSession: 1,
      replay: "",
    },
    caseText: quotes.map((quote) => `${Buffer.from(fieldsOf(quote).join("|"), "latin1")}|\n`).join(""),
  };
}

function loneFills({ census }: LogRecord): Shown {
  const sides = census.example.map(({ fields }) => `${fields.get(TAG.LastShares)} at ${fields.get(TAG.LastPx)}`);
  return {
    clause: "book.quantity",
    title: "Both sides of a trade are reported, with one size and price",
    deed: "reported a fill that no fill on the other side matches in size and price",
    expected: "two fills that agree",
    actual: sides.length > 1 ? `a fill of ${sides.join(", and one of ")}` : `a fill of ${sides[0]} with no equal`,
    quotes: census.example,
    occurrences: census.lone.count - Math.floor(census.disagreeing / 2),
    hint: "The case has the fills alone, so it does not show that the log lacks nothing.",
  };
}

/** One finding for each clause in scope that the orders' own messages break. */
export function logFindings(log: LogRecord, clauses: readonly ClauseResult[], withLoneFills: boolean): LogFinding[] {
  const examples = [...log.failed.values()].map(
    ({ check, orders, isWhole, ...rest }): Shown => ({
      ...CHECKS[check],
      ...rest,
      occurrences: orders,
      hint: isWhole ? undefined : "Some of the order's earlier messages are left out, so the case may not show it.",
    }),
  );
  if (withLoneFills) examples.push(loneFills(log));
  return clauses.flatMap((clause) => {
    const example = examples.find((each) => each.clause === clause.id);
    return example ? [findingOf(example, clause)] : [];
  });
}
