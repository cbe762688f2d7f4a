import { suspect } from "../../properties/blame/blame.js";
import { explainingSetting } from "../../properties/blame/counterfactuals.js";
import { symptomOf } from "../../properties/blame/trial.js";
import { counts } from "../../properties/campaign/explore.js";
import { specimenOf } from "../../properties/campaign/specimen.js";
import type { Kept } from "../run/station.js";
import { tell } from "../run/told.js";
import { type Excerpt, excerptOf, type Sighting } from "./excerpt.js";

/** Failures of one kind are cut down this many times at most, in search of a plain case. The rest are more of it. */
const MOST_TRIES = 6;
/** A case this short with no flaw cannot be much bettered. */
const PLAIN_ENOUGH = 5;

interface Kind {
  /** How many events showed it. */
  occurrences: number;
  readonly flaws: number;
  readonly kept: Kept;
}

function hintFor({ flaws, isResized }: Excerpt): string | undefined {
  if (!Number.isFinite(flaws))
    return "It rests on events too far back to keep, so the case may not show it. The lines are the evidence.";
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
    if (known && (known.occurrences++ >= MOST_TRIES || (known.flaws === 0 && known.kept.lead.length <= PLAIN_ENOUGH)))
      return;
    const excerpt = await excerptOf(sighting);
    const { trial, places, flaws } = excerpt;
    if (known && (flaws > known.flaws || (flaws === known.flaws && places.length >= known.kept.lead.length))) return;

    const setting = explainingSetting(trial, scope);
    const blamed = { clause: suspect(trial, scope), setting, cause: setting?.name, hint: hintFor(excerpt) };
    const told = tell(scope, specimenOf(trial, blamed, scope), session);
    const sessions = told.finding.sessions.map(({ start, steps }) => ({
      start,
      steps: steps.map((step, index) => ({
        ...step,
        line: places[index]?.line,
        ...(this.namesFiles && { file: places[index]?.file }),
      })),
    }));
    const lead = { signature: key, index: session, length: places.length };
    this.kinds.set(key, {
      occurrences: known?.occurrences ?? 1,
      flaws,
      kept: { ...told, finding: { ...told.finding, sessions }, lead },
    });
  }

  /** A case gives way to a sounder one of its clause: one with no flaw, or a like one that both judges object to. */
  specimens(): Kept[] {
    const all = [...this.kinds.values()];
    const hasBoth = ({ symptom, finding }: Kept) => finding.property !== undefined && !symptom.startsWith("breaks:");
    const betters = (other: Kind, { flaws, kept }: Kind) => {
      if (other.flaws > 0 || other.kept.finding.clause !== kept.finding.clause) return false;
      const isAlike = kept.symptom === other.kept.symptom || kept.symptom.startsWith("breaks:");
      return flaws > 0 || (isAlike && hasBoth(other.kept) && !hasBoth(kept));
    };
    const best = all.filter((kind) => !all.some((other) => betters(other, kind)));
    const heirOf = (kind: Kind) => (best.includes(kind) ? kind : best.find((other) => betters(other, kind)));
    return best.map((kind) => {
      const occurrences = all.reduce((sum, each) => sum + (heirOf(each) === kind ? each.occurrences : 0), 0);
      return { ...kind.kept, finding: { ...kind.kept.finding, occurrences } };
    });
  }
}
