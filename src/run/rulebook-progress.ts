import type { Engine } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import { followedUp } from "../../properties/triage/answer-digest.js";
import { addTally, emptyTally, isBrokenDown, type PlayedBlock } from "../../properties/triage/tally.js";
import { Triage } from "../../properties/triage/triage.js";
import { type RulebookOutcome, rulebookOutcome } from "./outcome.js";

/** A run steers round crashes once it has had this many, and so well before it would give up. */
const CRASHES_TO_AVOID = 8;

/** What has been counted and found under one rulebook. */
export class RulebookProgress {
  readonly tally = emptyTally();
  readonly triage: Triage;

  constructor(
    readonly scope: Scope,
    engine: Engine,
    seed: number,
  ) {
    this.triage = new Triage(scope, followedUp(engine, this.tally.answers), seed);
  }

  /** Looks into a block's failures and counts it. False if the steering changed, so that it must be played again. */
  async take(block: PlayedBlock, isEnough?: () => boolean): Promise<boolean> {
    const { triage, tally } = this;
    const { steering } = triage;
    await triage.take(block.failures, isEnough);
    if (tally.breakdowns + block.breakdowns >= CRASHES_TO_AVOID && triage.avoidCrashes()) tally.breakdowns = 0;
    if (triage.steering !== steering) return false;
    addTally(tally, block);
    return true;
  }

  get isBrokenDown(): boolean {
    return isBrokenDown(this.tally);
  }

  outcome(gaveUp = this.isBrokenDown): RulebookOutcome {
    return rulebookOutcome(this.scope, this.tally, this.triage, gaveUp);
  }
}
