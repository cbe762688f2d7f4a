import type { Unjudged } from "../../../reports/model.js";
import type { Place } from "../../trace.js";
import { NOT_A_MESSAGE } from "./lines.js";

/** A reason may quote a value from the log, so there could be any number of them. */
const MOST_REASONS = 50;

export const placeName = ({ file, line }: Place): string => `${file}:${line}`;

/** How often something happened, and where it first did. */
export class Tally {
  count = 0;
  first = "";

  add(place: Place): void {
    if (this.count++ === 0) this.first = placeName(place);
  }
}

/** Things of one sort that were not judged, by reason. */
class Reasons {
  total = 0;
  readonly #tallies = new Map<string, Tally>();

  constructor(
    private readonly unit: Unjudged["unit"],
    /** Makes a reason a sentence about one such thing, without its full stop. */
    private readonly phrase: (reason: string) => string,
  ) {}

  add(reason: string, place: Place): void {
    const key = this.#tallies.size < MOST_REASONS || this.#tallies.has(reason) ? reason : "";
    let tally = this.#tallies.get(key);
    if (!tally) {
      tally = new Tally();
      this.#tallies.set(key, tally);
    }
    tally.add(place);
    this.total++;
  }

  get listed(): Unjudged[] {
    return [...this.#tallies].map(([reason, { count, first }]) => ({
      unit: this.unit,
      count,
      reason: reason ? this.phrase(reason) : "other causes",
      first,
    }));
  }
}

/** All that an audit of a log passes over. */
export class Omissions {
  readonly damaged = new Reasons("line", (problem) => `the line ${problem}`);
  readonly remarks = new Reasons("line", (problem) => `the line ${problem}`);
  /** Requests that never reached the book, or whose answers the log lacks. */
  readonly requests = new Reasons("event", (reason) => `the request ${reason}`);
  /** Events that were not held to the book. Their orders' own checks were still made. */
  readonly paused = new Reasons("event", (reason) => `the security was paused, since ${reason}`);
  /** Refusals that the rules of matching would not have made, and that something else may explain. */
  readonly excused = new Reasons("event", (reason) => `the request ${reason}`);
  readonly reports = new Reasons("report", (reason) => `the report ${reason}`);
  readonly wrongCheckSums = new Tally();

  /** Tells whether a message was lost with the line. */
  skipLine(problem: string, place: Place): boolean {
    (problem === NOT_A_MESSAGE ? this.remarks : this.damaged).add(problem, place);
    return problem !== NOT_A_MESSAGE;
  }
}
