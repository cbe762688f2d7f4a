import type { Answer } from "../../oracles/market/answers.js";
import { type Event, type OrderEvent, type Session, VIEWS } from "../../oracles/market/events.js";
import type { Settings } from "../../oracles/market/settings.js";
import { HOUR } from "../../oracles/market/time.js";
import { withDeclaredTick } from "../../oracles/rulebook.js";
import { declaredAs } from "../../oracles/rulebooks.js";
import type { Engine, Hello, Transcript } from "../engine.js";
import { adapted, rehearse } from "../generators/sendable.js";
import { compare } from "../judge/compare.js";
import { expectedFor } from "../judge/expected.js";
import { rejects } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import type { Question } from "./question.js";
import { rescaled } from "./reshape.js";

/** A question about anything, whether a setting or not. */
export type Draft = Omit<Question, "setting">;

/** A question as it is sent under one rulebook. */
export interface Posed {
  readonly scope: Scope;
  readonly session: Session;
}

export interface Asked extends Posed, Transcript {}

interface Rehearsal {
  answers?: Answer[];
  sendable?: boolean;
}

/** What the breakdowns in one batch may cost before the rest of it is left unasked. A hang is slow to find. */
const PATIENCE = 6;
const COST = { "engine.crash": 1, "engine.protocol": 1, "engine.timeout": PATIENCE };

/** Puts questions to an engine, and holds its answers against the reference's under what has been learned so far. */
export class Interview {
  /** What the engine declared, with all that has been learned laid over it. */
  hello: Hello;
  scopes: readonly Scope[];
  questions = 0;
  /** What the reference makes of each question, by the settings in force. Most are gone over several times. */
  private readonly rehearsals = new WeakMap<Session, Map<string, Rehearsal>>();

  constructor(
    private readonly engine: Engine,
    private readonly given: readonly Scope[],
  ) {
    this.hello = engine.hello;
    this.scopes = given;
  }

  learn(declarations: Partial<Hello>): void {
    const hello = { ...this.hello, ...declarations };
    this.hello = hello;
    this.scopes = this.given.map((scope) => ({
      ...scope,
      rulebook: withDeclaredTick(scope.rulebook, hello.tick),
      hello,
    }));
  }

  /** The question as a session that may be sent under at least one of some settings, rescaled if need be. */
  pose(draft: Draft, scope: Scope, alternatives: readonly Partial<Settings>[] = [{}]): Posed | undefined {
    const written = this.write(draft, scope);
    for (const session of [written, ...rescaled(written, scope)]) {
      if (!session.events.every((event) => "id" in event || scope.rulebook.events.has(event.type))) return undefined;
      if (alternatives.some((settings) => this.maySend({ scope, session }, settings))) return { scope, session };
    }
    return undefined;
  }

  /** The question exactly as written, under each rulebook that may be sent it. */
  poseExactly(draft: Draft, scopes = this.scopes): Posed[] {
    return scopes.map((scope) => ({ scope, session: this.write(draft, scope) })).filter((posed) => this.maySend(posed));
  }

  /** Whether a run under these settings could send the question. */
  maySend({ scope, session }: Posed, settings?: Partial<Settings>): boolean {
    const [known, under] = this.rehearsal(session, settings);
    if (known.sendable !== undefined) return known.sendable;
    const expected = rehearse(scope, under);
    known.answers ??= expected?.map(({ answer }) => answer);
    known.sendable = expected !== undefined;
    return known.sendable;
  }

  /** An engine that keeps breaking down is not asked the rest, so there may be fewer answers than questions. */
  async ask<P extends Posed>(questions: readonly P[]): Promise<(P & Transcript)[]> {
    const asked: (P & Transcript)[] = [];
    let patience = PATIENCE;
    for (const posed of questions) {
      const [transcript] = (await this.engine.play([posed.session])) as [Transcript];
      this.questions++;
      asked.push({ ...posed, ...transcript });
      if (transcript.breakdown) patience -= COST[transcript.breakdown.clause];
      if (patience <= 0) break;
    }
    return asked;
  }

  /** The reference's answers, under these settings and those that have been learned. */
  expected({ scope, session }: Posed, settings?: Partial<Settings>): Answer[] {
    const [known, under] = this.rehearsal(session, settings);
    known.answers ??= expectedFor(scope.rulebook, under).map(({ answer }) => answer);
    return known.answers;
  }

  /** In how many ways the reference answers a question, over some values of a setting. */
  outcomes(posed: Posed, name: string, values: readonly string[]): number {
    return new Set(values.map((value) => JSON.stringify(this.expected(posed, { [name]: value })))).size;
  }

  /** The first event that the engine did not answer as the reference does. */
  firstDifference(asked: Asked, expected: readonly Answer[] = this.expected(asked)): number | undefined {
    const { scope, session, answers, breakdown } = asked;
    const symbolOf = () => session.start.securities[0]?.symbol;
    const index = answers.findIndex((answer, place) => {
      const event = session.events[place] as Event;
      return (
        VIEWS.some((view) => event[view] && !answer[view]) ||
        compare(event, expected[place] as Answer, answer, scope, symbolOf).length
      );
    });
    return index >= 0 ? index : breakdown && answers.length;
  }

  agrees(asked: Asked, settings?: Partial<Settings>): boolean {
    return this.firstDifference(asked, this.expected(asked, settings)) === undefined;
  }

  /** Whether the engine answered as the reference would have, had one request held other terms. */
  agreesAsIf(asked: Asked, index: number, terms: Partial<OrderEvent>): boolean {
    const events = asked.session.events.with(index, { ...asked.session.events[index], ...terms } as Event);
    const expected = this.expected({ ...asked, session: { ...asked.session, events } });
    return this.firstDifference(asked, expected) === undefined;
  }

  /** Whether the engine rejected a request, and went on as if it had never come. The reference does so at size 0. */
  refusesCleanly(asked: Asked, index: number): boolean {
    return isRejected(asked, index) && this.agreesAsIf(asked, index, { qty: 0 });
  }

  /** What is known of a question under some settings, and the session that has them. */
  private rehearsal(session: Session, changes?: Partial<Settings>) {
    const settings = withSettings(this.hello.settings, changes);
    const key = JSON.stringify(settings);
    const all = this.rehearsals.get(session) ?? new Map();
    const known: Rehearsal = all.get(key) ?? {};
    this.rehearsals.set(session, all.set(key, known));
    return [known, { ...session, start: { ...session.start, settings } }] as const;
  }

  /** A `start` carries only the settings that a run would send as things stand, never those that are being tried. */
  private write({ steps, security, close }: Draft, scope: Scope): Session {
    const { rulebook, hello } = scope;
    const { settings, rulebooks } = this.engine.hello;
    const listed = scope.securities?.[0] ?? { symbol: "ABC", ...security };
    let time = 10 * HOUR;
    const events = steps.map((step) => {
      time = step.time ?? time;
      const fields = rulebook.vocabulary.events.get(step.type)?.fields ?? {};
      const event = {
        ...step,
        time,
        ...((step.type === "order" || "symbol" in fields) && { symbol: listed.symbol }),
        ...("symbols" in fields && { symbols: [listed.symbol] }),
        ...(hello.features.includes("book") && { book: true }),
      } as Event;
      return adapted(event, scope);
    });
    const start = {
      type: "start",
      rulebook: declaredAs(rulebook, rulebooks) ?? rulebook.id,
      date: rulebook.date,
      ...(close !== undefined && { close }),
      ...(Object.keys(settings).length > 0 && { settings }),
      securities: [listed],
    } as const;
    return { start, events };
  }
}

export function isRejected({ session, answers }: Pick<Asked, "session" | "answers">, index: number): boolean {
  const event = session.events[index];
  return event !== undefined && "id" in event && rejects(answers[index]?.reports ?? [], event.id);
}

/** Some settings with others laid over them. One that is given as undefined is taken away. */
export const withSettings = (base: Partial<Settings>, changes: Partial<Settings> = {}): Partial<Settings> =>
  Object.fromEntries(Object.entries({ ...base, ...changes }).filter(([, value]) => value !== undefined));
