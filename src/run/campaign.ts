import { unshrunk } from "../../properties/campaign/investigate.js";
import {
  addTally,
  choose,
  emptyTally,
  isBrokenDown,
  MOST_TIMEOUTS,
  rankOf,
  type Tally,
} from "../../properties/campaign/tally.js";
import type { Scope } from "../../properties/scope.js";
import type { Kept, Station } from "./station.js";
import { tell } from "./told.js";

/** Sessions handed to a station at a time. */
const BLOCK = 100;

export interface Progress {
  readonly phase: "checking" | "shrinking";
  readonly rulebook: string;
  readonly sessions: number;
  readonly events: number;
  readonly failing: boolean;
}

export interface CampaignOptions {
  /** The sessions to play under each rulebook: from the first number, up to but not including the second. */
  readonly range: readonly [number, number];
  /** Once a rulebook has had so many sessions, stop at the end of the first block that finds it failing. */
  readonly bailAfter?: number;
  readonly onProgress?: (progress: Progress) => void;
}

/**
 * Plays every rulebook's sessions, and then shrinks what failed. Blocks are counted in order, whichever station
 * ends first, so the result is the same for any number of stations. It can be read at any time, for a partial report.
 */
export class Campaign {
  readonly tallies: readonly Tally[];
  private readonly kept: (readonly Kept[] | undefined)[] = [];
  private readonly waiting = new Map<number, Tally>();
  private readonly blocksEach: number;
  private handedOut = 0;
  private counted = 0;
  private investigated = 0;

  constructor(
    readonly scopes: readonly Scope[],
    private readonly options: CampaignOptions,
  ) {
    this.tallies = scopes.map(emptyTally);
    this.blocksEach = Math.ceil((options.range[1] - options.range[0]) / BLOCK);
  }

  /** A station that is still starting joins in when it is ready, and one that gives undefined is done without. */
  async run(stations: readonly (Station | Promise<Station | undefined>)[]): Promise<void> {
    await this.together(
      stations,
      (station) => Promise.all(Array.from({ length: station.backlog ?? 1 }, () => this.explore(station))),
      () => this.counted === this.blocksEach * this.scopes.length,
    );
    const failing = this.tallies.flatMap(({ leads }, place) => (leads.size > 0 ? [place] : []));
    await this.together(
      stations,
      (station) => this.investigate(station, failing),
      () => failing.every((place) => this.kept[place]),
    );
  }

  /** A rulebook's specimens. If the run was cut short before they were shrunk, its best lead as it stands. */
  specimens(place: number): readonly Kept[] {
    const scope = this.scopes[place] as Scope;
    const raw = () =>
      this.leads(place)
        .slice(0, 1)
        .map((lead) => ({ ...tell(scope, unshrunk(scope, lead), lead.index), lead: rankOf(lead) }));
    return this.kept[place] ?? raw();
  }

  /** Whether the engine broke down so often that the rest of a rulebook's sessions were given up. */
  gaveUp(place: number): boolean {
    const timeouts = this.tallies.slice(0, place + 1).reduce((total, tally) => total + tally.timeouts, 0);
    return timeouts >= MOST_TIMEOUTS || isBrokenDown(this.tallies[place] as Tally);
  }

  private together(
    stations: Parameters<Campaign["run"]>[0],
    work: (station: Station) => Promise<unknown>,
    isDone: () => boolean,
  ): Promise<void> {
    return new Promise((resolve, reject) => {
      let busy = 0;
      const join = async (starting: (typeof stations)[number]) => {
        const station = await starting;
        if (!station) return;
        busy++;
        await work(station);
        if (--busy === 0 && isDone()) resolve();
      };
      for (const station of stations) join(station).catch(reject);
    });
  }

  private isOver(place: number): boolean {
    const { leads, sessions } = this.tallies[place] as Tally;
    return this.gaveUp(place) || (leads.size > 0 && sessions >= (this.options.bailAfter ?? Number.POSITIVE_INFINITY));
  }

  private async explore(station: Station): Promise<void> {
    const [first, end] = this.options.range;
    while (this.handedOut < this.blocksEach * this.scopes.length) {
      const block = this.handedOut++;
      const place = Math.floor(block / this.blocksEach);
      const from = first + (block % this.blocksEach) * BLOCK;
      this.waiting.set(
        block,
        this.isOver(place) ? emptyTally() : await station.explore(place, from, Math.min(end, from + BLOCK)),
      );
      for (let next = this.waiting.get(this.counted); next; next = this.waiting.get(this.counted)) {
        const owner = Math.floor(this.counted / this.blocksEach);
        if (!this.isOver(owner)) addTally(this.tallies[owner] as Tally, next);
        this.waiting.delete(this.counted++);
      }
      this.tellProgress("checking", place);
    }
  }

  private async investigate(station: Station, failing: readonly number[]): Promise<void> {
    for (let place = failing[this.investigated++]; place !== undefined; place = failing[this.investigated++]) {
      this.tellProgress("shrinking", place);
      this.kept[place] = await station.investigate(place, this.leads(place));
    }
  }

  private leads(place: number) {
    return choose([...(this.tallies[place] as Tally).leads.values()], rankOf);
  }

  private tellProgress(phase: Progress["phase"], place: number): void {
    const sum = (of: (tally: Tally) => number) => this.tallies.reduce((total, tally) => total + of(tally), 0);
    this.options.onProgress?.({
      phase,
      rulebook: (this.scopes[place] as Scope).rulebook.id,
      sessions: sum(({ sessions }) => sessions),
      events: sum(({ events }) => events),
      failing: sum(({ leads }) => leads.size) > 0,
    });
  }
}
