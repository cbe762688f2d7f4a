import type { Answer } from "../../oracles/market/answers.js";
import type { Session } from "../../oracles/market/events.js";
import { printAnswer, printEvent, printStart } from "../../oracles/market/printed.js";
import { lastEvent } from "../../properties/blame/trial.js";
import { clauseNamed } from "../../properties/catalogue.js";
import { rehearse } from "../../properties/generators/sendable.js";
import { wholeSessionAt } from "../../properties/generators/session.js";
import { expectationOf } from "../../properties/judge/expectation.js";
import { onDeclaredTick, type Scope } from "../../properties/scope.js";
import { shrink } from "../../properties/shrink/shrink.js";
import type { DiffResult, Parting } from "../../reports/model.js";
import { formatCase } from "../files/case-file.js";
import { VERSION } from "../package.js";
import { phrasesOf } from "../run/draft.js";
import { clauseFilter, type Plan } from "../run/plan.js";
import { clausesBehind, kindOf, leftOut } from "./headings.js";
import { type Parted, type Parties, partingsIn, sideLacking } from "./parting.js";
import { unknownTo } from "./without.js";

interface Seen {
  readonly trial: Parted;
  readonly scope: Scope;
  /** The sessions in which it arose. */
  readonly sessions: Set<string>;
}

type Group = [Seen, ...Seen[]];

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
    (await partingsIn(session, parties, scope, trial.plainFor)).find((each) => kindOf(each, parties, scope) === kind);
  return { trial: await shrink(scope, trial, again), scope, sessions };
}

/** The side that rejects the last order only for having a user's instruction or kind. */
const rejecting = (trial: Parted, parties: Parties) =>
  trial.oneSided === undefined
    ? undefined
    : parties.find(({ rulebook }) => unknownTo(rulebook, lastEvent(trial)).length > 0);

function told(group: Group, parties: Parties, number: number): Parting & { readonly caseText: string } {
  const [{ trial, scope }] = group;
  const { session, expected, answers, failure } = trial;
  const [a, b] = parties;
  const clauses = clausesBehind(trial, parties, scope).map((id) => ({
    id,
    rule: (clauseNamed(b.rulebook, id) ?? clauseNamed(a.rulebook, id))?.rule ?? "",
  }));
  const due = expected.map(({ answer }) => answer);
  // A would refuse the orders that it was not sent, so that case is B's.
  const [owner, other] = trial.plainFor === a ? [b, a] : [a, b];
  const [right, wrong] = owner === a ? [due, answers] : [answers, due];
  const expect = expectationOf(lastEvent(trial), right.at(-1) as Answer, wrong.at(-1), scope);
  const steps = session.events.map((event, index) => (index === failure.index ? { event, expect } : { event }));
  const start = { ...session.start, rulebook: owner.rulebook.id };
  const rejecter = rejecting(trial, parties);
  const changes = [...new Set(trial.causes.map(({ name }) => name))];
  return {
    clauses,
    ...(changes.length > 0 && { changes }),
    ...(rejecter && { rejectedBy: rejecter === a ? "a" : "b" }),
    ...(trial.plainFor && { without: { side: trial.plainFor === a ? "a" : "b", features: leftOut(trial) } }),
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
    caseText: formatCase({
      title: `What ${owner.name} does, and ${other.name} does not.`,
      sessions: [{ start, steps }],
    }),
  };
}

/** Examples show one difference if they have one heading, and come about in one way. */
function grouped(examples: readonly Seen[], parties: Parties): Group[] {
  const wayOf = ({ trial, scope }: Seen) => {
    const isRefusal =
      lastEvent(trial).type === "order" &&
      ["refused", "admitted"].includes(trial.failure.differences[0]?.symptom ?? "");
    return [clausesBehind(trial, parties, scope)[0], ...leftOut(trial), trial.plainFor && isRefusal].join();
  };
  const shareCause = ({ trial: x }: Seen, { trial: y }: Seen) =>
    !!x.plainFor || x.causes.length + y.causes.length === 0 || x.causes.some((cause) => y.causes.includes(cause));
  const groups: Group[] = [];
  for (const example of examples) {
    const way = wayOf(example);
    const group = groups.find((each) => wayOf(each[0]) === way && each.some((other) => shareCause(other, example)));
    if (group) group.push(example);
    else groups.push([example]);
  }
  return groups;
}

/** Plays the same sessions on both sides, and gives one minimal example of each difference. */
export async function diff(parties: Parties, plan: Plan): Promise<{ result: DiffResult; cases: Map<string, string> }> {
  const seen = new Map<string, Seen>();
  const totals = { sessions: 0, events: 0 };
  const scopes = scopesFor(parties, plan);
  for (const scope of scopes) {
    for (let index = 0; index < plan.sessions; index++) {
      const session = wholeSessionAt(scope, plan.seed, index);
      totals.sessions++;
      totals.events += session.events.length;
      const lacking = sideLacking(session, parties);
      const asSent = await partingsIn(session, parties, scope);
      for (const trial of [...asSent, ...(lacking ? await partingsIn(session, parties, scope, lacking) : [])]) {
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
  // An example says more if it shows the user's own logic, and then if it breaks one of A's properties.
  // A replace means one thing to a peg and another to the limit order that stands in for it, so that says least.
  const dullness = ({ trial }: Seen) =>
    (trial.plainFor && trial.session.events.some(({ type }) => type === "replace") ? 4 : 0) +
    (trial.causes.length === 0 ? 2 : 0) +
    (trial.failure.breaches.length === 0 ? 1 : 0);
  const plainestFirst = examples
    .filter(({ trial, scope }) => clausesBehind(trial, parties, scope).some((id) => wanted(id)))
    .sort((x, y) => dullness(x) - dullness(y) || x.trial.session.events.length - y.trial.session.events.length);
  const size = (group: readonly Seen[]) => new Set(group.flatMap(({ sessions }) => [...sessions])).size;
  // That one side refuses a user's new instruction is no news, so it comes after what the instruction does.
  const isForegone = ([{ trial }]: Group) => rejecting(trial, parties) !== undefined;
  const partings = grouped(plainestFirst, parties)
    .sort((x, y) => Number(isForegone(x)) - Number(isForegone(y)) || size(y) - size(x))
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
