import { suspect } from "../../properties/blame/blame.js";
import { explainingSettings } from "../../properties/blame/counterfactuals.js";
import { symptomOf } from "../../properties/blame/trial.js";
import { counterexampleOf } from "../../properties/triage/counterexample.js";
import { counts } from "../../properties/triage/failed-session.js";
import { type Draft, draftOf } from "../run/draft.js";
import { type Excerpt, excerptOf, type Sighting } from "./excerpt.js";

/** Failures of one kind are cut down this many times at most, in search of a plain case. The rest are more of it. */
const MOST_TRIES = 6;
/** A case this short with no flaw cannot be much bettered. */
const PLAIN_ENOUGH = 5;

interface Kind {
  /** How many events showed it. */
  occurrences: number;
  readonly flaws: number;
  /** The events in its case. */
  readonly length: number;
  readonly draft: Draft;
}

function hintFor({ flaws, isResized, trial }: Excerpt): string | undefined {
  if (!Number.isFinite(flaws))
    return "It rests on events too far back to keep, so the case may not show it. The lines are the evidence.";
  const { session, failure } = trial;
  if (session.events.some(({ type }) => type === "restart") && failure.breaches[0]?.clause !== "engine.restart")
    return "The restart may be the cause. A trace cannot tell: replay the case with it and without it.";
  return isResized ? "Sizes here leave out the shares that traded with orders that are not shown." : undefined;
}

/** The best case so far of each kind of failure under one rulebook, so that one fault is not told at every event. */
export class Findings {
  private readonly kinds = new Map<string, Kind>();

  constructor(private readonly namesFiles: boolean) {}

  /** `session` counts from 0. */
  async take(sighting: Sighting, session: number): Promise<void> {
    const { failure, scope } = sighting;
    if (!counts(scope, failure)) return;
    const signature = `${symptomOf(failure)} ${failure.breaches[0]?.clause}`;
    // With no property to name a clause, the order's kind is the best sign of another fault.
    const { event } = sighting.step;
    const key =
      failure.breaches.length > 0 ? signature : `${signature} ${event.type === "order" ? event.kind : event.type}`;
    const known = this.kinds.get(key);
    if (known && (known.occurrences++ >= MOST_TRIES || (known.flaws === 0 && known.length <= PLAIN_ENOUGH))) return;
    const excerpt = await excerptOf(sighting);
    const { trial, places, flaws } = excerpt;
    if (known && (flaws > known.flaws || (flaws === known.flaws && places.length >= known.length))) return;

    const [setting] = explainingSettings(trial, scope);
    const blamed = { clause: suspect(trial, scope), setting, cause: setting?.name, hint: hintFor(excerpt) };
    const draft = draftOf(scope, counterexampleOf(trial, blamed, scope), session);
    const sessions = draft.finding.sessions.map(({ start, steps }) => ({
      start,
      steps: steps.map((step, index) => ({
        ...step,
        line: places[index]?.line,
        ...(this.namesFiles && { file: places[index]?.file }),
      })),
    }));
    this.kinds.set(key, {
      occurrences: known?.occurrences ?? 1,
      flaws,
      length: places.length,
      draft: { ...draft, finding: { ...draft.finding, sessions } },
    });
  }

  /** A case gives way to a sounder one of its clause: one with no flaw, or a like one that both judges object to. */
  drafts(): Draft[] {
    const all = [...this.kinds.values()];
    const hasBoth = ({ fingerprint: { symptom }, finding }: Draft) =>
      finding.property !== undefined && !symptom.startsWith("breaks:");
    const betters = (other: Kind, { flaws, draft }: Kind) => {
      if (other.flaws > 0 || other.draft.finding.clause !== draft.finding.clause) return false;
      const isAlike =
        draft.fingerprint.symptom === other.draft.fingerprint.symptom ||
        draft.fingerprint.symptom.startsWith("breaks:");
      return flaws > 0 || (isAlike && hasBoth(other.draft) && !hasBoth(draft));
    };
    const best = all.filter((kind) => !all.some((other) => betters(other, kind)));
    const heirOf = (kind: Kind) => (best.includes(kind) ? kind : best.find((other) => betters(other, kind)));
    return best.map((kind) => {
      const occurrences = all.reduce((sum, each) => sum + (heirOf(each) === kind ? each.occurrences : 0), 0);
      const { draft } = kind;
      return {
        ...draft,
        finding: { ...draft.finding, occurrences },
        fingerprint: { ...draft.fingerprint, cases: occurrences, failures: occurrences },
      };
    });
  }
}
