import { type Fingerprint, joined } from "../../properties/triage/fingerprint.js";
import { RECURRING } from "../../properties/triage/likeness.js";
import { isSameFault } from "../../properties/triage/same-fault.js";
import { groupBy } from "../../reports/faults.js";
import type { Finding } from "../../reports/model.js";
import type { Draft } from "./draft.js";
import { replayCommand } from "./replay-command.js";

/** The drafts of one fault under one rulebook, the commonest kind first. */
export type Fault = readonly [Draft, ...Draft[]];

const STRENGTH = { filed: 0, published: 1, assumed: 2 };

const firmness = ({ finding }: Draft) => (finding.severity === "defect" ? 0 : 10) + STRENGTH[finding.basis];

/** A defect before a difference, filed text before the rest, and then the shorter case. */
const byFirmness = (a: Draft, b: Draft): number =>
  firmness(a) - firmness(b) || a.finding.events - b.finding.events || a.finding.firstSession - b.finding.firstSession;

/** Drafts from several sources, such as shards, with those of one kind joined. */
export const oneOfEachKind = (all: readonly Draft[]): Draft[] =>
  groupBy(all, ({ fingerprint }) => fingerprint.key).map((drafts) => {
    const [best, ...others] = drafts.toSorted(byFirmness) as [Draft, ...Draft[]];
    return {
      ...best,
      finding: { ...best.finding, firstSession: Math.min(...drafts.map(({ finding }) => finding.firstSession)) },
      fingerprint: others.map(({ fingerprint }) => fingerprint).reduce(joined, best.fingerprint),
      breaks: [...new Set(drafts.flatMap(({ breaks = [] }) => breaks))],
      ...(drafts.some(({ isRegression }) => isRegression) && { isRegression: true }),
    };
  });

/**
 * The draft that tells a fault: its commonest kind, unless another is a defect, breaks filed text or keeps breaking an
 * invariant. A rare breach may be two faults meeting, so it goes among the finding's other cases instead.
 */
export function shownFor(fault: Fault): Draft {
  const [commonest] = fault;
  const rank = (draft: Draft) => {
    const { finding, fingerprint } = draft;
    const isSettled = draft === commonest || fingerprint.cases >= RECURRING;
    return (
      (finding.severity === "defect" ? 0 : 16) +
      (fingerprint.invariant && isSettled ? 0 : 8) +
      (finding.basis === "filed" ? 0 : 4) +
      (finding.clause === commonest.finding.clause ? 0 : 2) +
      (draft === commonest ? 0 : 1)
    );
  };
  return fault.toSorted((a, b) => rank(a) - rank(b) || b.fingerprint.cases - a.fingerprint.cases)[0] as Draft;
}

/** Turns faults into findings, and gives each its case file and its key. */
export class FindingWriter {
  /** The text of each case file, and the fingerprint of what it shows, by its path within the report's folder. */
  readonly cases = new Map<string, string>();
  readonly shown = new Map<string, Fingerprint>();
  private readonly keyed: { readonly key: string; readonly clause: string; readonly faults: Fault[] }[] = [];

  /** `accounted` tells whether some finding's own case breaks a clause, so that no other need answer for it. */
  constructor(
    private readonly replayFlags: readonly string[],
    private readonly accounted: (rulebook: string, clause: string) => boolean,
  ) {}

  findingOf(fault: Fault): Finding {
    const { finding, caseText, fingerprint } = shownFor(fault);
    const { clause, rulebook, severity, summary, basis, events, ...rest } = finding;
    const path = this.freePath(finding);
    this.cases.set(path, caseText);
    this.shown.set(path, fingerprint);
    const otherCases = this.casesOfOtherInvariants(fault, fingerprint.invariant);
    const broken = fault.flatMap((draft) => [
      ...clausesBrokenBy(draft),
      ...(draft.breaks ?? []).filter((id) => !this.accounted(rulebook, id)),
    ]);
    return {
      clause,
      rulebook,
      severity,
      summary,
      basis,
      events,
      case: path,
      key: this.keyOf(fault),
      fingerprints: [...new Set(fault.map((draft) => draft.fingerprint.key))].sort(),
      replay: replayCommand(this.replayFlags, path),
      ...rest,
      ...(finding.occurrences && {
        occurrences: fault.reduce((sum, each) => sum + (each.finding.occurrences ?? 0), 0),
      }),
      alsoBreaks: [...new Set(broken)].filter((id) => id !== clause).sort(),
      ...(otherCases.length > 0 && { otherCases }),
      firstSession: Math.min(...fault.map((draft) => draft.finding.firstSession)),
    };
  }

  private casesOfOtherInvariants(fault: Fault, shown: string | undefined): NonNullable<Finding["otherCases"]> {
    const invariants = new Set(fault.flatMap(({ fingerprint }) => fingerprint.invariant ?? []));
    return [...invariants]
      .filter((clause) => clause !== shown)
      .map((clause) => {
        const { finding, caseText } = fault.find(({ fingerprint }) => fingerprint.invariant === clause) as Draft;
        const path = this.freePath({ ...finding, clause });
        this.cases.set(path, caseText);
        return { clause, case: path };
      });
  }

  /** One fault has one key under all rulebooks. */
  private keyOf(fault: Fault): string {
    const { clause, rulebook } = shownFor(fault).finding;
    const isAlike = (other: Fault) =>
      other.some(({ fingerprint: a }) => fault.some(({ fingerprint: b }) => a.key === b.key)) ||
      isSameFault(other[0].fingerprint, fault[0].fingerprint);
    const known = this.keyed.find(
      ({ faults }) => faults.every(([other]) => other.finding.rulebook !== rulebook) && faults.some(isAlike),
    );
    known?.faults.push(fault);
    if (known) return known.key;
    const key = `${clause}#${this.keyed.filter((each) => each.clause === clause).length + 1}`;
    this.keyed.push({ key, clause, faults: [fault] });
    return key;
  }

  /** Ids may come from a user's rulebook, so only their harmless characters go into a file name. */
  private freePath({ clause, rulebook }: Draft["finding"]): string {
    const path = (name: string) => `cases/${name.replace(/[^\w.-]|^\./g, "_").slice(0, 120)}`;
    const isFree = (name: string) => !this.cases.has(`${name}.jsonl`);
    const names = [path(clause), path(`${clause}.${rulebook}`)];
    for (let number = 2; !names.some(isFree); number++) names.push(`${names[1]}.${number}`);
    return `${names.find(isFree)}.jsonl`;
  }
}

/** The clauses whose properties a draft's own case breaks. */
export const clausesBrokenBy = ({ finding }: Draft): string[] => [
  ...(finding.property ? [finding.clause] : []),
  ...finding.alsoBreaks,
];
