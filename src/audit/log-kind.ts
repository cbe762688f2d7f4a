import type { LogFacts } from "../../reports/model.js";
import { count } from "../../reports/phrases.js";
import type { LogRecord } from "../fix/log/record.js";

export type Kind = LogFacts["kind"];

/** The kinds that a user may declare. A drop copy is plain to see. */
export const DECLARABLE_KINDS = ["venue", "firm"] as const;
export type DeclaredKind = (typeof DECLARABLE_KINDS)[number];

/** So many trades with both sides in the log show that it leaves out no session. */
const CONVINCING_TRADES = 20;

const JUDGED_ALONE =
  "Each order was held to its own limit, size, time in force, cancels, replaces and totals. Priority, trade prices and missed trades need the whole book, and were not judged.";

/** The fills that have no other side and that no damaged line accounts for. */
const unexplained = ({ census, lostReports }: LogRecord): number => Math.max(0, census.lone.count - lostReports);

/** A log is one firm's if most of its fills were against parties that it does not show. */
export function kindOf(log: LogRecord, declared: DeclaredKind | undefined): Kind {
  if (log.requests === 0 && log.reports > 0) return "drop-copy";
  const { all, routed, disagreeing } = log.census;
  const oneSided = Math.max(0, unexplained(log) - disagreeing);
  return declared ?? (oneSided * 2 > all - routed || (routed > 0 && routed === all) ? "firm" : "venue");
}

/** Whether the fills with no other side can be laid to the engine, rather than to a session that was left out. */
export function accusesLoneFills(log: LogRecord, declared: DeclaredKind | undefined): boolean {
  const { all, lone, disagreeing, hasTradeThrough } = log.census;
  if (lone.count === 0 || log.lostReports > 0 || kindOf(log, declared) !== "venue") return false;
  const isWhole = hasTradeThrough || all - lone.count >= 2 * CONVINCING_TRADES;
  return declared === "venue" || (disagreeing === lone.count && isWhole);
}

/** Why a log that is taken for a venue's cannot pass, if its fills leave that in doubt. */
export function doubtAbout(log: LogRecord, declared: DeclaredKind | undefined): string | undefined {
  if (kindOf(log, declared) !== "venue" || unexplained(log) === 0 || accusesLoneFills(log, declared)) return undefined;
  const { lone } = log.census;
  return `${count(lone.count, "fill has", "fills have")} no equal fill for the other side, the first at ${lone.first}. Either the log leaves out a session or the engine misreported a trade, so it cannot pass. Say which with --kind firm or --kind venue.`;
}

export function kindSentence(log: LogRecord, declared: DeclaredKind | undefined): string {
  const kind = kindOf(log, declared);
  const { all, lone, routed } = log.census;
  if (kind === "drop-copy") return `This is a drop copy: it has reports and no requests. ${JUDGED_ALONE}`;
  if (kind === "firm") {
    const cause = declared
      ? "as --kind says"
      : `since the other side is missing for ${count(lone.count + routed, "fill")} of ${all}`;
    return `This is read as one firm's log, ${cause}. ${JUDGED_ALONE}`;
  }
  if (declared) return "This is read as a venue's log, as --kind says.";
  return all === 0
    ? "This is read as a venue's log, though it has no fill to show that. If it is one firm's, give --kind firm."
    : "This is read as a venue's log, since it has both sides of its trades. If it is one firm's, give --kind firm.";
}
