import type { Answer } from "../../oracles/market/answers.js";
import type { Session } from "../../oracles/market/events.js";
import { printAnswer, printEvent, printStart } from "../../oracles/market/printed.js";
import { lastEvent, type Trial } from "../../properties/blame/trial.js";
import { clauseNamed } from "../../properties/catalogue.js";
import { rehearse } from "../../properties/generators/sendable.js";
import { sessionAt } from "../../properties/generators/session.js";
import { expectationOf } from "../../properties/judge/expectation.js";
import { onDeclaredTick, type Scope } from "../../properties/scope.js";
import { shrink } from "../../properties/shrink/shrink.js";
import { groupBy } from "../../reports/faults.js";
import type { DiffResult, Parting } from "../../reports/model.js";
import { formatCase } from "../files/case-file.js";
import { VERSION } from "../package.js";
import { phrasesOf } from "../run/draft.js";
import { clauseFilter, type Plan } from "../run/plan.js";
import { clausesBehind, kindOf, type Parties, partingsIn } from "./parting.js";

interface Seen {
  readonly trial: Trial;
  readonly scope: Scope;
  /** The sessions in which it arose. */
  readonly sessions: Set<string>;
}

/** Each side generates in turn, so that both sides' order types and securities are met. */
function scopesFor(parties: Parties, plan: Plan): Scope[] {
  const rulebooks = [...new Set(parties.map(({ rulebook }) => rulebook))];
  const wanted = clauseFilter(plan.clauses, rulebooks);
  const [a, b] = parties;
  const shared = a.engine.hello.features.filter((feature) => b.engine.hello.features.includes(feature));
  const hellos = parties.map(({ engine }) => engine.hello);
  const least = (field: "maxPrice" | "maxQty") =>
    hellos.flatMap((hello) => hello[field] ?? []).sort((x, y) => x - y)[0];
  const { tick = b.engine.hello.tick } = a.engine.hello;
  const limits = {
    maxPrice: least("maxPrice"),
    maxQty: least("maxQty"),
    tick: tick && onDeclaredTick(tick, b.engine.hello),
    without: hellos.flatMap(({ without = [] }) => without),
  };
  return rulebooks.map((rulebook) => {
    // In a narrowed diff an order type that one side lacks would only end sessions early.
    const needed = [...rulebook.clauses.values()].flatMap(({ id, needs = [] }) => (wanted?.(id) ? needs.flat() : []));
    const fits = (feature: string) =>
      !wanted || needed.includes(feature) || rulebooks.every(({ features }) => features.has(feature));
    const hello = { ...a.engine.hello, rulebooks: [rulebook.id], features: shared.filter(fits), ...limits };
    return { rulebook, hello, wanted, securities: plan.securities };
  });
}

async function shrunk({ trial, scope, sessions }: Seen, parties: Parties): Promise<Seen> {
  const kind = kindOf(trial, parties, scope);
  const again = async (session: Session) =>
    rehearse(scope, session) &&
    (await partingsIn(session, parties, scope)).find((each) => kindOf(each, parties, scope) === kind);
  return { trial: await shrink(scope, trial, again), scope, sessions };
}

function told(
  group: readonly [Seen, ...Seen[]],
  parties: Parties,
  number: number,
): Parting & { readonly caseText: string } {
  const [{ trial, scope }] = group;
  const { session, expected, answers, failure } = trial;
  const [a, b] = parties;
  const clauses = clausesBehind(trial, parties, scope).map((id) => ({
    id,
    rule: (clauseNamed(b.rulebook, id) ?? clauseNamed(a.rulebook, id))?.rule ?? "",
  }));
  const due = expected.map(({ answer }) => answer);
  const expect = expectationOf(lastEvent(trial), due.at(-1) as Answer, answers.at(-1), scope);
  const steps = session.events.map((event, index) => (index === failure.index ? { event, expect } : { event }));
  const start = { ...session.start, rulebook: a.rulebook.id };
  return {
    clauses,
    sessions: new Set(group.flatMap(({ sessions }) => [...sessions])).size,
    breaks: failure.breaches.map(({ clause, title }) => ({ clause, title })),
    start: printStart(start),
    steps: session.events.map((event, index) => ({
      event: printEvent(event),
      a: printAnswer(due[index] as Answer),
      b: printAnswer(answers[index] as Answer),
    })),
    differences: phrasesOf(failure.differences).map((each) => ({ a: each.expected, b: each.actual })),
    case: `cases/difference-${number}.jsonl`,
    caseText: formatCase({ title: `What ${a.name} does, and ${b.name} does not.`, sessions: [{ start, steps }] }),
  };
}

/** Plays the same sessions on both sides, and gives one minimal example for each decisive clause. */
export async function diff(parties: Parties, plan: Plan): Promise<{ result: DiffResult; cases: Map<string, string> }> {
  const seen = new Map<string, Seen>();
  const totals = { sessions: 0, events: 0 };
  const scopes = scopesFor(parties, plan);
  for (const scope of scopes) {
    for (let index = 0; index < plan.sessions; index++) {
      const session = sessionAt(scope, plan.seed, index);
      totals.sessions++;
      totals.events += session.events.length;
      for (const trial of await partingsIn(session, parties, scope)) {
        const key = `${clausesBehind(trial, parties, scope)[0]} ${kindOf(trial, parties, scope)}`;
        const known = seen.get(key);
        const sessions = (known?.sessions ?? new Set<string>()).add(`${scope.rulebook.id} ${index}`);
        if (!known || trial.session.events.length < known.trial.session.events.length)
          seen.set(key, { trial, scope, sessions });
      }
    }
  }
  const examples: Seen[] = [];
  for (const each of seen.values()) examples.push(await shrunk(each, parties));
  const wanted = scopes[0]?.wanted ?? (() => true);
  // An example that breaks one of A's properties says more than one that does not.
  const isHarmless = ({ trial }: Seen) => trial.failure.breaches.length === 0;
  const plainestFirst = examples
    .filter(({ trial, scope }) => clausesBehind(trial, parties, scope).some((id) => wanted(id)))
    .sort(
      (x, y) =>
        Number(isHarmless(x)) - Number(isHarmless(y)) || x.trial.session.events.length - y.trial.session.events.length,
    );
  const size = (group: readonly Seen[]) => new Set(group.flatMap(({ sessions }) => [...sessions])).size;
  const partings = groupBy(plainestFirst, ({ trial, scope }) => `${clausesBehind(trial, parties, scope)[0]}`)
    .sort((x, y) => size(y) - size(x))
    .map((group, place) => told(group, parties, place + 1));
  const differences = partings.map(({ caseText: _, ...parting }) => parting);
  return {
    result: {
      format: 1,
      bookcheck: VERSION,
      seed: plan.seed,
      a: parties[0].name,
      b: parties[1].name,
      totals,
      differences,
    },
    cases: new Map(partings.map((parting) => [parting.case, parting.caseText])),
  };
}
