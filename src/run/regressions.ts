import type { Engine } from "../../properties/engine.js";
import { judgeSession } from "../../properties/judge/judge.js";
import type { Scope } from "../../properties/scope.js";
import { unshrunk } from "../../properties/triage/explain.js";
import { brokenSession, type FailedSession, failedSessions } from "../../properties/triage/failed-session.js";
import { steeredEngine } from "../../properties/triage/steering.js";
import { Triage } from "../../properties/triage/triage.js";
import type { Baseline } from "./baseline.js";
import { type Draft, draftOf, draftsOf } from "./draft.js";
import { hundredsFor, isWorse, type Passed, type Played, play, sessionsOf } from "./passed-sessions.js";
import type { Plan } from "./plan.js";

/** What became of the sessions that a baseline records under one rulebook. */
export interface Rechecked {
  /** The failures that are new in them. No entry waives these. */
  readonly regressions: readonly Draft[];
  /** All were compared, and no entry has been deleted since: a fault that is no longer waived is in the record too. */
  readonly isWhole: boolean;
  /** Why they could not all be played again, as a qualification. */
  readonly caveat?: string;
}

const MOST_TO_SHRINK = 8;
const ALIKE =
  "The engine did not make this mistake when the baseline was written. The case is left whole, since shrinking it leads to a known failure.";

/** Plays a baseline's sessions again, as many as the budget calls for. Shards share them out. */
export async function recheck(
  scope: Scope,
  engine: Engine,
  { sessions: budget, shard = { index: 1, of: 1 } }: Plan,
  { entries }: Baseline,
  passed: Passed,
  hasStale: boolean,
): Promise<Rechecked> {
  // Once a fault is fixed, another that is known may show in its place.
  const worseAmong = (played: readonly Played[]) => played.filter((each) => isWorse(each, passed, !hasStale));
  const worse: Played[] = [];
  let problem: string | undefined;
  for (const [hundred, recorded] of passed.hundreds.slice(0, hundredsFor(budget)).entries()) {
    if (hundred % shard.of !== shard.index - 1) continue;
    const { sessions, digest } = sessionsOf(scope, passed, hundred);
    const played = digest === recorded.digest && (await play(scope, engine, sessions));
    if (!played) {
      problem =
        played === false
          ? "they depend on the version of bookcheck and on what the engine declares, and one of those has changed. Run with --waive to record them afresh"
          : "the engine broke down in too many of them";
      break;
    }
    worse.push(...worseAmong(played));
  }
  const listed = entries.flatMap(({ fingerprints }) => fingerprints);
  let found = await regressionsIn(scope, engine, passed.seed, worse, listed);
  if (found.leaks) {
    // What outlives `start` makes an answer depend on the sessions before it, unless they share no id or symbol.
    const apart = steeredEngine(engine, scope, { freshNames: true });
    const again = await play(scope, apart, worse);
    if (again) found = await regressionsIn(scope, apart, passed.seed, worseAmong(again), listed);
  }
  const hasEveryEntry = entries.filter(({ rulebook }) => rulebook === passed.rulebook).length >= passed.clauses.length;
  return {
    regressions: found.drafts.map((draft) => ({ ...draft, isRegression: true })),
    isWhole: !problem && !found.leaks && hasEveryEntry,
    caveat: problem && `The baseline's sessions under ${passed.rulebook} could not be played again, since ${problem}.`,
  };
}

function failureOf(scope: Scope, played: Played): FailedSession[] {
  const { index, session, expected, transcript, wrong } = played;
  const { answers, breakdown } = transcript;
  const failures = judgeSession(scope, session, expected, answers).failures.filter((each) => each.index === wrong?.at);
  if (!breakdown || failures.length > 0) return failedSessions(scope, played, answers, failures).slice(0, 1);
  return [brokenSession(index, session, transcript)];
}

/** `leaks`: some of the failures are owed to earlier sessions. Those are no regressions, and the run itself tells of them. */
async function regressionsIn(
  scope: Scope,
  engine: Engine,
  seed: number,
  worse: readonly Played[],
  listed: readonly string[],
): Promise<{ readonly drafts: readonly Draft[]; readonly leaks: boolean }> {
  const failures = worse
    .toSorted((a, b) => (a.wrong?.at ?? 0) - (b.wrong?.at ?? 0))
    .slice(0, MOST_TO_SHRINK)
    .flatMap((each) => failureOf(scope, each));
  const triage = new Triage(scope, engine, seed);
  await triage.take(failures);
  const drafts = draftsOf(scope, triage.found());
  const [shortest] = failures;
  const isLeak = ({ finding }: Draft) => finding.clause === "engine.repeat";
  const leaks = drafts.some(isLeak);
  const unlisted = drafts.filter((draft) => !isLeak(draft) && !listed.includes(draft.fingerprint.key));
  if (!shortest || leaks || unlisted.length > 0) return { drafts: unlisted, leaks };
  const whole = draftOf(scope, { ...unshrunk(scope, shortest), hint: ALIKE }, shortest.index);
  return {
    drafts: [{ ...whole, fingerprint: { ...whole.fingerprint, key: `${whole.fingerprint.key} whole` } }],
    leaks,
  };
}
