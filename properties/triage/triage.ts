import type { Session } from "../../oracles/market/events.js";
import type { SettingValue } from "../blame/counterfactuals.js";
import { cutAt, type Trial } from "../blame/trial.js";
import type { Engine } from "../engine.js";
import { sessionAt } from "../generators/session.js";
import { expectedFor } from "../judge/expected.js";
import { covers, judgeSession } from "../judge/judge.js";
import { RELATIONS, RESTARTING, type Relation } from "../judge/relations.js";
import type { Scope } from "../scope.js";
import { withStart } from "../shrink/edits.js";
import { fatalTraits, shrinkBreakdown, steerAround, UNREPEATABLE } from "./breakdowns.js";
import { bareCounterexample, type Counterexample } from "./counterexample.js";
import { faultBehindDepth } from "./depth.js";
import { explain, unshrunk } from "./explain.js";
import { counts, type FailedSession, type Held, heldAsShown, heldBreach, isFiled, keeps } from "./failed-session.js";
import { type Found, FoundCases } from "./found.js";
import { explainLeak } from "./leaks.js";
import { attempt, heldIn, minimise } from "./minimise.js";
import { Sampler } from "./sampler.js";
import { followsSetting } from "./settings.js";
import { answersOtherwise } from "./slips.js";
import { type Steering, steeredEngine, steeredScope, withoutSettings } from "./steering.js";
import { shrinkTwins } from "./twins.js";

/** How far back to look for the session that left something behind. */
const HISTORY = 64;
/** Each of these costs restarts of the engine. */
const MOST = { leakSearches: 6, breakdowns: 4, twins: 8, confirmations: 40 };

/** Turns one rulebook's failures into counterexamples, block by block, and learns how to play on round them. */
export class Triage {
  steering: Steering = {};
  private readonly cases = new FoundCases();
  private readonly sampler = new Sampler((key) => this.cases.casesOf(key));
  private readonly spent = { leakSearches: 0, breakdowns: 0, twins: 0, confirmations: 0 };
  private readonly settingsFollowed = new Map<string, boolean>();
  /** The clauses of which a case has also failed in a new process. */
  private readonly confirmed = new Set<string>();
  /** The last shrunk case that a new process passed. */
  private unconfirmed: Session | undefined;
  private pending: FailedSession | undefined;

  constructor(
    private readonly declared: Scope,
    private readonly direct: Engine,
    private readonly seed: number,
  ) {}

  private get scope(): Scope {
    return steeredScope(this.declared, this.steering);
  }

  private get engine(): Engine {
    return steeredEngine(this.direct, this.declared, this.steering);
  }

  /** How many kinds of counterexample it has found. */
  get kinds(): number {
    return this.cases.size;
  }

  /** One counterexample of each kind. If the run was cut short before any was shrunk, a failure as it was seen. */
  found(): Found[] {
    if (this.cases.size > 0 || !this.pending) return this.cases.all();
    const cases = new FoundCases();
    cases.add(unshrunk(this.scope, this.pending), this.pending.index);
    return cases.all();
  }

  /**
   * Looks into a block's failures, the shortest first. It stops if the steering changes, since the block is then to be
   * played again, or once `isEnough` says so, which is asked at each new kind of counterexample.
   */
  async take(failures: readonly FailedSession[], isEnough = () => false): Promise<void> {
    const { steering } = this;
    for (const failure of this.sampler.choose(failures)) {
      const kinds = this.cases.size;
      this.pending = failure;
      this.sampler.record(failure, await this.follow(failure));
      this.pending = undefined;
      if ((this.cases.size > kinds && isEnough()) || this.steering !== steering) return;
    }
    for (const [key, presumed] of this.sampler.takePresumed()) this.cases.presume(key, presumed);
  }

  /** Keeps the rest of the run clear of the crashes that are known. False if that changes nothing. */
  avoidCrashes(): boolean {
    const { steering } = this;
    const crashes = this.cases.all().filter(({ counterexample }) => counterexample.breakdown);
    this.steering = crashes.reduce((next, { counterexample }) => steerAround(counterexample, next), steering);
    return this.steering !== steering;
  }

  /** Gives the key of the kind that the failure turned out to be of. */
  private async follow(failure: FailedSession): Promise<string | undefined> {
    const { held } = failure;
    if (held.by === "breakdown") return this.followBreakdown(failure);
    if (held.by === "relation") return this.followTwins(failure, held.clause);
    const first = await attempt(this.scope, this.engine, failure.session, keeps(held));
    if (!first) return this.followLeak(failure);
    const key = await this.shrink(first, held, failure);
    if (key === undefined) return this.followLeak(failure, this.unconfirmed);
    // The plainest case may lose what made the filed text certain, and a finding shows the firmest case that there is.
    for (const breach of first.failure.breaches) {
      const { clause } = breach;
      if (covers(this.scope, clause) && isFiled(breach, first, this.scope) && !this.cases.hasDefect(clause))
        await this.shrink(first, heldBreach(breach), failure, key);
    }
    this.cases.alsoBreaks(key, failure.breaks);
    return key;
  }

  /** Undefined if a new process passes the shrunk case. `plainer` is the kind that the same answer has shrunk to before. */
  private async shrink(first: Trial, held: Held, seen: FailedSession, plainer?: string): Promise<string | undefined> {
    const { steering } = this;
    const { trial, slipped } = await minimise(this.scope, this.engine, first, held);
    const slipsTo = slipped && (await this.keep(slipped, held, seen, { plainer }));
    // A setting that has just been taken on may explain the other case too, and the block is played again.
    return this.steering === steering ? this.keep(trial, held, seen, { plainer, slipsTo }) : slipsTo;
  }

  private async keep(
    trial: Trial,
    held: Held,
    seen: FailedSession,
    { plainer, slipsTo }: { readonly plainer?: string; readonly slipsTo?: string },
  ): Promise<string | undefined> {
    const { scope, engine } = this;
    const behind = await faultBehindDepth(scope, engine, trial);
    if (behind) return this.shrink(behind, heldAsShown(behind.failure), seen);
    const shown = heldIn(trial, held);
    const counterexample = await explain(scope, engine, trial, shown, (setting) => this.follows(setting));
    if (!(await this.failsAfresh(counterexample, shown))) {
      this.unconfirmed = trial.session;
      return undefined;
    }
    const follows = plainer ?? (await this.rootOf(trial, held, seen));
    const key = this.cases.add(this.withAssumptions(counterexample), seen.index, { follows, slipsTo });
    if (counterexample.setting) await this.takeOn(counterexample.setting);
    return key;
  }

  /**
   * The kind of the plainer failure that a breach's case contains, if any. It may come at an earlier answer, or be what is left of
   * this one once the breach is no longer held.
   */
  private async rootOf(trial: Trial, held: Held, seen: FailedSession): Promise<string | undefined> {
    const { scope, engine } = this;
    const { session, expected, answers, failure } = trial;
    const [difference] = failure.differences;
    if (!difference) {
      const earliest = judgeSession(scope, session, expected, answers).failures.find((each) => counts(scope, each));
      const isEarlier = earliest !== undefined && earliest.index < failure.index;
      return isEarlier ? this.shrink(cutAt(trial, earliest), heldAsShown(earliest), seen) : undefined;
    }
    if (held.by !== "breach") return undefined;
    const freed: Held = { by: "difference", symptom: difference.symptom };
    const { trial: plainer } = await minimise(scope, engine, trial, freed);
    const isRoot = !keeps(held)(plainer.failure) && !answersOtherwise(trial, plainer);
    return isRoot ? this.keep(plainer, freed, seen, {}) : undefined;
  }

  private async follows(setting: SettingValue): Promise<boolean> {
    // One setting has one value, so a second that seems to fit is another fault.
    if (setting.name in (this.steering.settings ?? {})) return false;
    const key = `${setting.name}=${setting.value}`;
    if (!this.settingsFollowed.has(key))
      this.settingsFollowed.set(key, await followsSetting(this.scope, this.engine, this.seed, setting));
    return this.settingsFollowed.get(key) === true;
  }

  /** Judges the rest of the run by the setting, and forgets the earlier cases that it turns out to explain. */
  private async takeOn({ name, value }: { name: string; value: string }): Promise<void> {
    // Such an engine is told its settings anew in each session, so no one value is its own.
    if (this.declared.hello.features.includes("settings")) return;
    this.steering = { ...this.steering, settings: { ...this.steering.settings, [name]: value } };
    const { scope, engine } = this;
    for (const { counterexample, fingerprint } of this.cases.all()) {
      const [session, second] = counterexample.sessions as [Session, Session?];
      if (counterexample.setting || counterexample.breakdown || second) continue;
      const under = withStart(session, { settings: { ...session.start.settings, ...this.steering.settings } });
      if (await attempt(scope, engine, under, (failure) => counts(scope, failure))) continue;
      this.cases.fold(fingerprint.key, name);
    }
  }

  /** A case keeps a setting that was taken on only if its right answers depend on it. */
  private withAssumptions(counterexample: Counterexample): Counterexample {
    const answersTo = (session: Session) =>
      JSON.stringify(expectedFor(this.scope.rulebook, session).map(({ answer }) => answer));
    const { settings: own } = this.declared.hello;
    let { sessions } = counterexample;
    const assumes = Object.keys(this.steering.settings ?? {}).filter((name) => {
      const plainer = sessions.map((session) => {
        const without = withoutSettings(session, [name]);
        return name in own ? withStart(without, { settings: { ...own, ...without.start.settings } }) : without;
      });
      const matters = plainer.some((session, place) => answersTo(session) !== answersTo(sessions[place] as Session));
      if (!matters) sessions = plainer;
      return matters;
    });
    return { ...counterexample, sessions, ...(assumes.length > 0 && { assumes }) };
  }

  /**
   * Whether a new process fails a case too, as it must for the case file to be of any use. A restart is slow, so one
   * case of each clause is tried, with any that other names would save, and every new kind only once something has been
   * seen to outlive `start`.
   */
  private async failsAfresh(counterexample: Counterexample, held: Held): Promise<boolean> {
    const { clause, sessions } = counterexample;
    const isDoubted = this.spent.leakSearches > 0;
    const failsOn = async (steering: Steering) => {
      const engine = steeredEngine(this.direct, this.declared, { settings: this.steering.settings, ...steering });
      return (await attempt(this.scope, engine, sessions[0] as Session, keeps(held))) !== undefined;
    };
    const isSure = async () => this.confirmed.has(clause) && (await failsOn({ freshNames: true }));
    if (this.cases.has(counterexample) || (!isDoubted && (await isSure()))) return true;
    if (isDoubted && this.spent.confirmations++ >= MOST.confirmations) return false;
    await this.direct.restart();
    const fails = await failsOn({});
    if (fails) this.confirmed.add(clause);
    return fails;
  }

  private async followBreakdown(failure: FailedSession): Promise<string | undefined> {
    const { breakdown } = failure.transcript;
    const traits = fatalTraits(this.scope, failure.session);
    const earlier = this.cases
      .all()
      .filter(({ counterexample }) => counterexample.breakdown?.clause === breakdown?.clause);
    const known = earlier.find(
      ({ counterexample: { breakdown: other, trigger } }) =>
        breakdown?.clause === "engine.timeout" ||
        (other?.message === breakdown?.message && (trigger?.needs ?? []).every((each) => traits.includes(each))),
    );
    const taken = known ?? (this.spent.breakdowns >= MOST.breakdowns ? earlier[0] : undefined);
    if (taken) {
      this.cases.presume(taken.fingerprint.key, 1);
      return undefined;
    }
    this.spent.breakdowns++;
    return this.cases.add(this.withAssumptions(await shrinkBreakdown(this.scope, this.engine, failure)), failure.index);
  }

  private async followTwins(failure: FailedSession, clause: string): Promise<string | undefined> {
    if (clause === "engine.repeat") return this.followLeak(failure);
    if (this.spent.twins++ >= MOST.twins) return undefined;
    const relation = [...RELATIONS, RESTARTING].find(({ id }) => id === clause) as Relation;
    const shrunk = await shrinkTwins(this.scope, this.engine, failure.session, relation);
    if (!shrunk) return this.followLeak(failure);
    if ("both" in shrunk) return this.cases.add(this.withAssumptions(shrunk.both), failure.index);
    const key = await this.shrink(shrunk.alone, heldAsShown(shrunk.alone.failure), failure);
    if (key !== undefined) this.cases.alsoBreaks(key, [clause]);
    return key;
  }

  /** A failure that does not come back, or whose `shrunk` case does not in a new process. */
  private async followLeak(
    { session, index, transcript }: FailedSession,
    shrunk?: Session,
  ): Promise<string | undefined> {
    const { scope } = this;
    if (this.steering.freshNames || this.spent.leakSearches++ >= MOST.leakSearches) return undefined;
    const first = Math.max(0, index - HISTORY);
    const history = Array.from({ length: index - first + 1 }, (_, offset) =>
      sessionAt(scope, this.seed, first + offset),
    );
    const leak = await explainLeak(scope, this.engine, session, history, shrunk);
    if (leak) this.steering = { ...this.steering, freshNames: true };
    const unexplained = { ...bareCounterexample("engine.repeat", session, transcript.answers), hint: UNREPEATABLE };
    return this.cases.add(this.withAssumptions(leak ?? unexplained), index);
  }
}
