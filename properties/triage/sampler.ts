import type { FailedSession } from "./failed-session.js";
import { RECURRING } from "./likeness.js";

/** Failures with each look are shrunk this often, since one of them may slip to another fault that it also has. */
const SHRINKS = { broad: 5, detail: 2 };
/** A few more of each block are shrunk, for a rare fault that looks just like a common one. */
const SHRINKS_A_BLOCK = 1;
/** What a run may spend on the details of looks. A failure whose broadest look is new is shrunk regardless. */
const ALLOWANCE = { first: 60, aBlock: 5, overdraft: 200 };

interface Look {
  seen: number;
  shrunk: number;
  /** The kind that the last failure with this look turned out to be of. */
  key?: string;
}

/** Chooses which failures to shrink. A common fault fails thousands of sessions, and a rare one must not be lost among them. */
export class Sampler {
  private readonly looks = new Map<string, Look>();
  private readonly clausesBroken = new Set<string>();
  private presumed = new Map<string, number>();
  private allowance = ALLOWANCE.first;

  /** `casesOf` tells how many failures have been shrunk to a kind. */
  constructor(private readonly casesOf: (key: string) => number) {}

  /** Gives the failures to shrink, the shortest first. `record` each before taking the next. */
  *choose(failures: readonly FailedSession[]): Iterable<FailedSession> {
    this.allowance += ALLOWANCE.aBlock;
    const passedOver: FailedSession[] = [];
    for (const failure of failures.toSorted((a, b) => a.session.events.length - b.session.events.length)) {
      for (const look of this.looksOf(failure)) look.seen++;
      if (this.looksNew(failure)) yield failure;
      else passedOver.push(failure);
    }
    const ordinary = passedOver.filter(({ looks }) => looks.length > 1);
    const extra = this.allowance > 0 ? ordinary.sort((a, b) => a.index - b.index).slice(0, SHRINKS_A_BLOCK) : [];
    yield* extra;
    for (const failure of passedOver) if (!extra.includes(failure)) this.presume(failure);
  }

  record(failure: FailedSession, key: string | undefined): void {
    this.allowance--;
    for (const clause of failure.breaks) this.clausesBroken.add(clause);
    for (const look of this.looksOf(failure)) {
      look.shrunk++;
      look.key = key ?? look.key;
    }
  }

  /** By kind, how many failures have been passed over since the last call. */
  takePresumed(): Map<string, number> {
    const { presumed } = this;
    this.presumed = new Map();
    return presumed;
  }

  private looksNew(failure: FailedSession): boolean {
    const [broad, ...details] = this.looksOf(failure);
    if (!broad || failure.breaks.some((clause) => !this.clausesBroken.has(clause))) return true;
    // A long session costs much to shrink, so a look with no details is tried again only as it grows ten times as common.
    if (details.length === 0) return broad.seen >= 10 ** broad.shrunk;
    // A kind with few cases may be a fault of its own or an accident of shrinking, and more of the same look will tell.
    const isOpen = ({ key }: Look) => key !== undefined && this.casesOf(key) < RECURRING;
    const isUntold = [broad, ...details].some((look) => look.shrunk === 0 || isOpen(look));
    if (broad.shrunk < SHRINKS.broad || (isUntold && this.allowance > -ALLOWANCE.overdraft)) return true;
    return this.allowance > 0 && details.some(({ shrunk }) => shrunk < SHRINKS.detail);
  }

  /** A failure that is not shrunk is taken to be what the last one with its rarest look was. */
  private presume(failure: FailedSession): void {
    const [rarest] = this.looksOf(failure)
      .filter(({ key }) => key !== undefined)
      .sort((a, b) => a.seen - b.seen);
    if (rarest?.key) this.presumed.set(rarest.key, (this.presumed.get(rarest.key) ?? 0) + 1);
  }

  private looksOf({ looks }: FailedSession): Look[] {
    return looks.map((name) => {
      const look = this.looks.get(name) ?? { seen: 0, shrunk: 0 };
      this.looks.set(name, look);
      return look;
    });
  }
}
