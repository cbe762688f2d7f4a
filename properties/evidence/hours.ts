import { HOUR, MINUTE, OPEN, type Time } from "../../oracles/market/time.js";

/** Whether something holds over a stretch of time, in some honest engine and in all of them. */
export interface Likelihood {
  readonly possibly: boolean;
  readonly surely: boolean;
}

const MORNING_END: Time = 9 * HOUR + 45 * MINUTE;
const AFTERNOON_START: Time = 15 * HOUR + 35 * MINUTE;

/** The times of day that the rules name. No filing says on which side of a boundary its very instant falls. */
export class Hours {
  /** The last event's time, and this one's. */
  before: Time = -1;
  now: Time = -1;
  private readonly afternoonFrom: Time;
  private readonly afternoonBy: Time;
  private readonly triggersUntil: Time;
  private readonly boundaries: Time[];

  constructor(readonly close: Time) {
    this.afternoonFrom = Math.min(AFTERNOON_START, close - 25 * MINUTE);
    this.afternoonBy = Math.max(AFTERNOON_START, close - 25 * MINUTE);
    this.triggersUntil = Math.min(15 * HOUR, close - HOUR);
    this.boundaries = [OPEN, MORNING_END, 10 * HOUR, this.triggersUntil, this.afternoonFrom, this.afternoonBy, close];
    this.boundaries.sort((a, b) => b - a);
  }

  /** Moves the clock, and tells whether it reached or left a boundary. */
  advance(time: Time): boolean {
    const first = this.now < 0;
    this.before = first ? time : this.now;
    this.now = time;
    const next = this.boundaries.at(-1) ?? Infinity;
    if (time < next) return false;
    while ((this.boundaries.at(-1) ?? Infinity) < time) this.boundaries.pop();
    return !first && time > this.before;
  }

  get surelyRegular(): boolean {
    return this.now > OPEN && this.now < this.close;
  }

  get possiblyRegular(): boolean {
    return this.now >= OPEN && this.now <= this.close;
  }

  /** EDGX 11.20(d)(2)(D): the narrow percentages, from `since` until now. Before the open either may apply. */
  midday(since: Time): Likelihood {
    return {
      possibly: since < OPEN || (this.now >= MORNING_END && since <= this.afternoonBy),
      surely: since > MORNING_END && this.now < this.afternoonFrom,
    };
  }

  /** NSX 11.8(a)(1)(B)(iv) does not say when pause triggers are in effect, so only the heart of the day is sure. */
  triggers(since: Time): Likelihood {
    return { possibly: true, surely: since >= 10 * HOUR && this.now < this.triggersUntil };
  }
}
