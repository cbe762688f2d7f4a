import type { Start } from "../../oracles/market/events.js";
import { declaredAs, RULEBOOKS, rulebookNamed, whyNotComposed } from "../../oracles/rulebooks.js";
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
import { Auditor } from "./auditor.js";
import { openTrace } from "./items.js";
import { QuotingTimes } from "./quoting-times.js";

export interface AuditPlan extends Pick<Plan, "clauses" | "basis" | "securities"> {
  /** The rulebooks that the user named. */
  readonly named: readonly CheckableRulebook[];
  readonly fixSession?: FixSession;
}

export interface Audit {
  readonly hello: Hello;
  readonly rulebooks: readonly RulebookOutcome[];
  readonly quoting: readonly QuotingTime[];
  /** What the audit could not do, one sentence each. */
  readonly qualifications: readonly string[];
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

/** Reads a trace or a FIX log once, from its first line to its last. */
export async function auditFile(file: string, plan: AuditPlan): Promise<Audit> {
  const { named, basis, securities } = plan;
  const wanted = clauseFilter(plan.clauses, named.length > 0 ? named : RULEBOOKS);
  const { isFix, items } = await openTrace(file, plan.fixSession);
  const auditors = new Map<CheckableRulebook, Auditor>();
  const times = new QuotingTimes();
  const passedOver = new Set<string>();
  let current: Auditor | undefined;

  for await (const item of items) {
    if (item.type === "step") {
      times.follow(item);
      await current?.take(item);
    } else if (item.type === "security") {
      current?.list(item.security);
    } else {
      current?.end();
      times.end();
      current = undefined;
      const isPlain = isFix && item.start.securities.length === 0;
      const rulebook = isPlain ? rulebookOfLog(named) : rulebookOfSession(item.start, named);
      if (!rulebook && named.length === 0) throw unknownRulebook(file, item.line, item.start.rulebook);
      if (!rulebook) {
        passedOver.add(item.start.rulebook);
        continue;
      }
      const hello = item.hello ?? assumedHello(rulebook, plan);
      const settings = { ...hello.settings, ...item.start.settings };
      const start = { ...item.start, settings, ...(isPlain && { rulebook: rulebook.builtOn }) };
      current = auditors.get(rulebook) ?? new Auditor({ rulebook, wanted, basis, securities });
      auditors.set(rulebook, current);
      current.begin({ start, hello, isDeclared: item.hello !== undefined, isPlain });
      if (!isPlain) times.begin(rulebook, start);
    }
  }
  current?.end();
  times.end();
  return gathered(file, [...auditors.values()], times, [...passedOver].join(", "));
}

function unknownRulebook(file: string, line: number, id: string): Error {
  const ids = RULEBOOKS.map((each) => each.id);
  const advice = didYouMean(id, ids) || ". If it is your own, name its file with --rulebook";
  return errorAt(file, line, whyNotComposed(id) ?? `there is no rulebook ${JSON.stringify(id)}${advice}`);
}

function gathered(file: string, auditors: readonly Auditor[], times: QuotingTimes, passedOver: string): Audit {
  const [first] = auditors;
  if (!first) throw new UsageError(`${file} has no session under the rulebooks named. Its own are ${passedOver}.`);
  const rulebooks = auditors.map((auditor) => auditor.outcome()).filter(({ clauses }) => clauses.length > 0);
  if (rulebooks.length === 0)
    throw new UsageError(`--clause and --basis leave nothing to check under the rulebooks of ${file}.`);
  const uncompared = auditors.reduce((sum, auditor) => sum + auditor.uncompared, 0);
  const qualifications = [
    passedOver !== "" && `The sessions under ${passedOver} were left out.`,
    auditors.some(({ mayLackQuotes }) => mayLackQuotes) &&
      "The log has no market data, so it was judged as a book with no away market. If this venue slides, routes or honours other venues' quotes, those may explain a finding: name its rulebook with --rulebook.",
    uncompared > 0 &&
      `At ${count(uncompared, "event")} the engine's state was not known well enough to compare it with the reference, so the properties alone judged.`,
    times.isCutShort &&
      "There were more quoting times or breaches than a report lists, so the later ones are left out.",
  ].filter((text) => typeof text === "string");
  const features = [...new Set(auditors.flatMap(({ declared }) => declared.features))];
  return { hello: { ...first.declared, features }, rulebooks, quoting: [...times.rows.values()], qualifications };
}
