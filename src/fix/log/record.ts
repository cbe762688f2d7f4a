import type { Place } from "../../trace.js";
import type { Check, Failed } from "../checked-order.js";
import { OrderChecker } from "../order-checker.js";
import type { VenueTags } from "../tags.js";
import { FillCensus } from "./lone-fills.js";
import { Omissions } from "./omissions.js";
import type { Logged } from "./source.js";

/** A message as the log has it. */
export interface Quote extends Place {
  readonly raw: string;
}

/** The plainest example of a check that failed, and how many orders failed it. */
export interface FailedCheck extends Failed {
  readonly quotes: readonly Quote[];
  /** Whether the quotes are all of the order's messages. */
  readonly isWhole: boolean;
  readonly orders: number;
}

/** All that the reading of a log shows beyond its steps. It is complete once the last of them has been read. */
export class LogRecord {
  readonly omissions = new Omissions();
  readonly census = new FillCensus();
  readonly failed = new Map<Check, FailedCheck>();
  readonly checker: OrderChecker<Quote>;
  messages = 0;
  /** These leave out the sessions of a test build. An event is a request, or a change that nobody asked for. */
  requests = 0;
  reports = 0;
  events = 0;
  /** The reports to parties that had sent no request. */
  copies = 0;
  lostReports = 0;

  constructor(tags: VenueTags) {
    this.checker = new OrderChecker<Quote>(tags, {
      quote: (message) => ({ raw: message.raw, file: (message as Logged).file, line: (message as Logged).line }),
      skipped: (report, reason) => this.omissions.reports.add(reason, report as Logged),
      failed: (failed, quotes, isWhole) => {
        const known = this.failed.get(failed.check);
        const example = known && known.quotes.length <= quotes.length ? known : { ...failed, quotes, isWhole };
        this.failed.set(failed.check, { ...example, orders: (known?.orders ?? 0) + 1 });
      },
    });
  }
}
