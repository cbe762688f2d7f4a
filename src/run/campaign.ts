import type { Engine } from "../../properties/engine.js";
import type { Scope } from "../../properties/scope.js";
import type { PlayOptions } from "../../properties/triage/play.js";
import { MOST_TIMEOUTS, type PlayedBlock } from "../../properties/triage/tally.js";
import type { RulebookOutcome } from "./outcome.js";
import { RulebookProgress } from "./rulebook-progress.js";
import { type Worker, workerFor } from "./worker.js";

/** Sessions handed to a worker at a time. */
const BLOCK = 100;
/** A run that stops at a finding splits its first block here, so that every rulebook has had a turn that much sooner. */
const EARLY_TURNS = [20, 50];

export interface Progress {
  readonly sessions: number;
  readonly events: number;
}

export interface CampaignOptions {
  readonly seed: number;
  /** The sessions to play under each rulebook: from the first number, up to but not including the second. */
  readonly range: readonly [number, number];
  /** Asked at each new kind of counterexample. True ends the run there. */
  readonly isEnough?: () => boolean;
  /** The run is to stop at the first finding that would fail it, which `isEnough` tells. */
  readonly bail?: boolean;
  /** Once a rulebook has had so many sessions, stop at the end of the first block that finds it failing. */
  readonly bailAfter?: number;
  /** Called after each block that gave a new kind of counterexample. */
  readonly onFound?: () => void;
  readonly onProgress?: (progress: Progress) => void;
  readonly onPlayed?: PlayOptions["onPlayed"];
}

/** One rulebook's blocks on their way through the workers. */
interface Lane {
  readonly progress: RulebookProgress;
  handedOut: number;
  counted: number;
  /** Played under the present steering, and waiting to be counted. */
  readonly played: Map<number, PlayedBlock>;
}

/**
 * Plays every rulebook's sessions, a block of each in turn. Any worker may play a block, but blocks are triaged in
 * order, in this thread, and one that was played under older steering is played again. So the result is the same for
 * any number of workers. It can be read at any time, for a partial report.
 */
export class Campaign {
  /** `isEnough` ended it. */
  bailed = false;
  private readonly lanes: readonly Lane[];
  /** The first session of each block of a rulebook. */
  private readonly starts: readonly number[];
  private readonly own: Worker;
  private ended = false;
  private failure: { readonly error: unknown } | undefined;
  private sleepers: (() => void)[] = [];

  constructor(
    scopes: readonly Scope[],
    engine: Engine,
    private readonly options: CampaignOptions,
  ) {
    const { seed, range, onPlayed } = options;
    this.lanes = scopes.map((scope) => ({
      progress: new RulebookProgress(scope, engine, seed),
      handedOut: 0,
      counted: 0,
      played: new Map(),
    }));
    const length = range[1] - range[0];
    this.starts = Array.from({ length: Math.ceil(length / BLOCK) }, (_, number) => number * BLOCK)
      .toSpliced(1, 0, ...(options.bail ? EARLY_TURNS.filter((turn) => turn < length) : []))
      .map((offset) => range[0] + offset);
    this.own = workerFor(scopes, seed, engine, onPlayed);
  }

  /** A worker that is still starting joins in when it is ready, and one that gives undefined is done without. */
  async run(others: readonly Promise<Worker | undefined>[]): Promise<void> {
    for (const starting of others) {
      starting
        .then((worker) => worker && Promise.all(Array.from({ length: worker.backlog ?? 1 }, () => this.help(worker))))
        .catch((error) => {
          this.failure ??= { error };
          this.wake();
        });
    }
    try {
      for (let lane = this.nextToCount(); lane && !this.bailed; lane = this.nextToCount()) {
        if (this.failure) throw this.failure.error;
        const block = lane.played.get(lane.counted);
        if (block) await this.count(lane, block);
        else if (!(await this.playOne(this.own))) await this.sleep();
      }
    } finally {
      this.ended = true;
      this.wake();
    }
  }

  outcomes(): RulebookOutcome[] {
    const [from, to] = this.options.range;
    return this.lanes.map((lane) => ({ ...lane.progress.outcome(this.gaveUp(lane)), planned: to - from }));
  }

  /** Whether the engine broke down so often that the rest of a rulebook's sessions were given up. */
  private gaveUp({ progress }: Lane): boolean {
    const timeouts = this.lanes.reduce((total, lane) => total + lane.progress.tally.timeouts, 0);
    return timeouts >= MOST_TIMEOUTS || progress.isBrokenDown;
  }

  private isOver(lane: Lane): boolean {
    const { tally, triage } = lane.progress;
    return this.gaveUp(lane) || (triage.kinds > 0 && tally.sessions >= (this.options.bailAfter ?? Infinity));
  }

  /** The first of the lanes that are furthest behind. */
  private furthestBehind(by: "counted" | "handedOut"): Lane | undefined {
    const open = this.lanes.filter((lane) => lane[by] < this.starts.length && !this.isOver(lane));
    return open.find((lane) => open.every((other) => lane[by] <= other[by]));
  }

  private nextToCount(): Lane | undefined {
    return this.furthestBehind("counted");
  }

  private async help(worker: Worker): Promise<void> {
    while (!this.ended) if (!(await this.playOne(worker)) && !this.ended) await this.sleep();
  }

  /** False if there is no block to hand out. */
  private async playOne(worker: Worker): Promise<boolean> {
    const lane = this.furthestBehind("handedOut");
    if (!lane) return false;
    const number = lane.handedOut++;
    const { steering } = lane.progress.triage;
    const played = await worker.play({
      place: this.lanes.indexOf(lane),
      from: this.starts[number] as number,
      to: this.starts[number + 1] ?? this.options.range[1],
      steering,
    });
    if (steering === lane.progress.triage.steering) lane.played.set(number, played);
    this.wake();
    return true;
  }

  private async count(lane: Lane, block: PlayedBlock): Promise<void> {
    const { isEnough, onFound, onProgress } = this.options;
    const { kinds } = lane.progress.triage;
    const isCounted = await lane.progress.take(block, () => {
      this.bailed = isEnough?.() ?? false;
      return this.bailed;
    });
    if (isCounted) {
      lane.played.delete(lane.counted++);
    } else {
      lane.played.clear();
      lane.handedOut = lane.counted;
    }
    this.wake();
    if (lane.progress.triage.kinds > kinds && !this.bailed) onFound?.();
    const sum = (field: keyof Progress) => this.lanes.reduce((total, { progress }) => total + progress.tally[field], 0);
    onProgress?.({ sessions: sum("sessions"), events: sum("events") });
  }

  private sleep(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve));
  }

  private wake(): void {
    for (const resolve of this.sleepers.splice(0)) resolve();
  }
}
