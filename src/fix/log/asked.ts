import type { Pause } from "../../trace.js";
import type { Entry } from "../ledger.js";
import { Queue } from "../queue.js";
import { TAG } from "../tags.js";
import type { Book } from "./books.js";
import { givesOwnReason, isOutsideTheRules } from "./requests.js";
import type { Logged, Route } from "./source.js";

const OWN_REASON = "was refused for a reason of the venue's own, such as risk or a halt";

/** A client, on one day. */
export class Sender {
  /** Its requests in the order sent, back to the oldest that is not yet told. */
  readonly requests = new Queue<Asked>();
  logons = 0;
  /** The latest of its requests that has been answered, by its place among those sent. */
  answered = 0;

  /** `prefix` keeps its ClOrdIDs apart from other senders'. The first sender has none. */
  constructor(
    readonly route: Route,
    readonly prefix: string,
  ) {}

  /** The request with no answer yet that a Reject or a BusinessMessageReject names. */
  refusedBy({ fields }: Logged): Asked | undefined {
    const [seq, key] = [Number(fields.get(TAG.RefSeqNum)), this.prefix + fields.get(TAG.BusinessRejectRefID)];
    const asked = this.requests.findLast((each) => each.seq === seq || each.entry.key === key);
    return asked?.isUnanswered ? asked : undefined;
  }
}

/** What is known of a logged request beyond its event. */
export class Asked {
  sender: Sender | undefined;
  seq = Number.NaN;
  /** The ClOrdID by which it named its order. */
  origKey = "";
  /** Whether every engine must take it. */
  isPlain = true;
  /** The engine has said that its answer is pending. */
  isPending = false;
  /** What its order has that is not modelled. That matters only if the engine takes it. */
  unmodelled: string | undefined;
  /** Its order cannot even be followed to its end. */
  isOpaque = false;
  /** Why it is no event. It completes "the request ...". */
  dismissal: string | undefined;
  /** How often its sender had lost touch with the engine, or the log had lost a report, when it was sent. */
  breaks = 0;
  /** The first place among the answers that its own could have. */
  earliest = 0;
  // The rest go into its step.
  excuse: string | undefined;
  pause: Pause | undefined;
  losses: number | undefined;
  mayBeCut = false;
  confirms: string | undefined;

  constructor(
    readonly entry: Entry,
    readonly book: Book | undefined,
    readonly file: string,
    readonly line: number,
  ) {
    entry.origin = this;
  }

  get isUnanswered(): boolean {
    return this.entry.place === undefined && !this.dismissal;
  }

  /** Pauses its security from this step until an order has ended. */
  pauseFor(id: string, reason: string): void {
    this.pause = { reason: this.pause?.reason ?? reason, orders: [...(this.pause?.orders ?? []), id] };
  }

  /** Decides whether a rejection says anything about matching. `knowsFeatures` is whether the config lists them. */
  takeRefusal(message: Logged, knowsFeatures: boolean): void {
    const { order } = this.entry;
    // A cancel or replace that was sent on the heels of a refused replace names the order by a ClOrdID it never got.
    const isMisnamed = order !== undefined && order.open > 0 && order.key !== this.origKey;
    if (!this.isPlain && (this.unmodelled !== undefined || !knowsFeatures))
      this.dismissal = "was refused, and asks for more than every engine must offer";
    else if (isMisnamed) this.dismissal = "was refused, and names its order by an outdated ClOrdID";
    else if (isOutsideTheRules(message)) this.dismissal = OWN_REASON;
    else if (givesOwnReason(message)) this.excuse = OWN_REASON;
  }
}

/** Every entry of a log's ledger has one. */
export const askedOf = (entry: Entry): Asked => entry.origin as Asked;
