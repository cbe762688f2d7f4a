import type { Start } from "../../oracles/market/events.js";
import { BUILT_IN_IDS, CATALOGUED, declaredAs, rulebookNamed, whyNotComposed } from "../../oracles/rulebooks.js";
import type { Hello } from "../../properties/engine.js";
import { referenceHello } from "../../properties/reference-engine.js";
import type { CheckableRulebook } from "../../properties/scope.js";
import type { QuotingTime } from "../../reports/model.js";
import { count } from "../../reports/phrases.js";
import { UsageError } from "../errors.js";
import { errorAt } from "../files/errors.js";
import type { FixSession } from "../fix/config.js";
import type { RulebookOutcome } from "../run/outcome.js";
import { clauseFilter, type Plan } from "../run/plan.js";
import { didYouMean } from "../spelling.js";
import type { TraceItem } from "../trace.js";
import { Auditor } from "./auditor.js";
import { openInput } from "./items.js";
import { type DeclaredKind, kindOf } from "./log-kind.js";
import { asShownBy, type LogOutcome, logOutcome, TOTALS } from "./log-outcome.js";
import { QuotingTimes } from "./quoting-times.js";

export interface AuditPlan extends Pick<Plan, "clauses" | "basis" | "securities"> {
  /** The rulebooks that the user named. */
  readonly named: readonly CheckableRulebook[];
  readonly fixSession?: FixSession;
  /** Whose orders a FIX log holds, if the user has said. */
  readonly kind?: DeclaredKind;
}

export interface Audit {
  readonly hello: Hello;
  readonly rulebooks: readonly RulebookOutcome[];
  readonly quoting: readonly QuotingTime[];
  /** What the audit could not do, one sentence each. */
  readonly qualifications: readonly string[];
  readonly log?: LogOutcome;
}

/** A plain log names no rulebook, so the user does. */
function rulebookOfLog(named: readonly CheckableRulebook[]): CheckableRulebook {
  if (named.length > 1)
    throw new UsageError(
      `A plain FIX log is judged by one rulebook, and ${named.length} are named. Give one --rulebook.`,
    );
  return named[0] ?? (rulebookNamed("price-time") as CheckableRulebook);
}

/** An engine is judged only by the rulebook that it was told to follow, or by a user's change to that one. */
function rulebookOfSession({ rulebook }: Start, named: readonly CheckableRulebook[]): CheckableRulebook | undefined {
  if (named.length === 0) return rulebookNamed(rulebook);
  return named.find(({ id }) => id === rulebook) ?? named.find((each) => declaredAs(each, [rulebook]));
}

function assumedHello(rulebook: CheckableRulebook, { fixSession }: AuditPlan): Hello {
  return { ...referenceHello([rulebook], fixSession?.settings), engine: "the engine in the trace", version: "" };
}

/** Reads traces or FIX logs once, from the first line to the last. */
export async function auditFiles(files: readonly string[], plan: AuditPlan): Promise<Audit> {
  const { named, basis, securities } = plan;
  const withTotals = (each: CheckableRulebook) => ({ ...each, clauses: new Map(each.clauses).set(TOTALS.id, TOTALS) });
  const wanted = clauseFilter(plan.clauses, (named.length > 0 ? named : CATALOGUED).map(withTotals));
  const { items, log } = await openInput(files, plan.fixSession);
  /** A log's plain sessions have an auditor to themselves, since what it finds stands only if the log is a venue's. */
  const auditors = new Map<CheckableRulebook | "plain", Auditor>();
  const times = new QuotingTimes();
  const passedOver = new Set<string>();
  let current: Auditor | undefined;

  function begin(item: TraceItem & { type: "start" }): Auditor | undefined {
    const isPlain = log !== undefined && item.start.securities.length === 0;
    const rulebook = isPlain ? rulebookOfLog(named) : rulebookOfSession(item.start, named);
    if (!rulebook && named.length === 0) throw unknownRulebook(item.file, item.line, item.start.rulebook);
    if (!rulebook) {
      passedOver.add(item.start.rulebook);
      return undefined;
    }
    const hello = item.hello ?? assumedHello(rulebook, plan);
    const settings = { ...hello.settings, ...item.start.settings };
    const start = { ...item.start, settings, ...(isPlain && { rulebook: rulebook.builtOn }) };
    const key = isPlain ? "plain" : rulebook;
    const auditor = auditors.get(key) ?? new Auditor({ rulebook, wanted, basis, securities }, files.length > 1);
    auditors.set(key, auditor);
    const omissions = isPlain ? log.omissions : undefined;
    auditor.begin({ start, hello, isDeclared: item.hello !== undefined, omissions });
    if (!isPlain) times.begin(rulebook, start);
    return isPlain && plan.kind === "firm" ? undefined : auditor;
  }

  for await (const batch of items) {
    for (const item of batch) {
      if (item.type === "step") {
        times.follow(item);
        const cutting = current?.take(item);
        if (cutting) await cutting;
      } else if (item.type === "security") {
        current?.list(item.security);
      } else {
        current?.end();
        times.end();
        current = begin(item);
      }
    }
  }
  current?.end();
  times.end();

  const plain = auditors.get("plain");
  const wantsTotals = basis !== "filed" && (wanted?.(TOTALS.id) ?? true);
  const ofPlain = log && plain && asShownBy(log, plain.outcome(), plan.kind, wantsTotals);
  const outcomes = [...auditors.values()].map((each) => (each === plain && ofPlain) || each.outcome());
  const hasBook = !log || kindOf(log, plan.kind) === "venue";
  const all = [...auditors.values()];
  const left = [...passedOver].join(", ");
  const [first] = all;
  if (!first)
    throw new UsageError(`${files.join(", ")} has no session under the rulebooks named. Its own are ${left}.`);
  const rulebooks = outcomes.filter(({ clauses }) => clauses.length > 0);
  if (rulebooks.length === 0)
    throw new UsageError(`--clause and --basis leave nothing to check under the rulebooks of ${files.join(", ")}.`);
  const features = [...new Set(all.flatMap(({ declared }) => declared.features))];
  const events = outcomes.reduce((sum, each) => sum + each.events, 0);
  return {
    hello: { ...first.declared, features },
    rulebooks,
    quoting: [...times.rows.values()],
    qualifications: qualificationsOf(
      all.filter((each) => hasBook || each !== plain),
      times,
      left,
    ),
    log: log && logOutcome(log, ofPlain, plan.kind, events),
  };
}

function unknownRulebook(file: string, line: number, id: string): Error {
  const advice = didYouMean(id, BUILT_IN_IDS) || ". If it is your own, name its file with --rulebook";
  return errorAt(file, line, whyNotComposed(id) ?? `there is no rulebook ${JSON.stringify(id)}${advice}`);
}

function qualificationsOf(auditors: readonly Auditor[], times: QuotingTimes, passedOver: string): string[] {
  const uncompared = auditors.reduce((sum, auditor) => sum + auditor.uncompared, 0);
  return [
    passedOver !== "" && `The sessions under ${passedOver} were left out.`,
    auditors.some(({ mayLackQuotes }) => mayLackQuotes) &&
      "The log has no market data, so it was judged as a book with no away market. If this venue slides, routes or honours other venues' quotes, those may explain a finding: name its rulebook with --rulebook.",
    uncompared > 0 &&
      `At ${count(uncompared, "event")} the engine's state was not known well enough to compare it with the reference, so the properties alone judged.`,
    times.isCutShort &&
      "There were more quoting times or breaches than a report lists, so the later ones are left out.",
  ].filter((text) => typeof text === "string");
}
