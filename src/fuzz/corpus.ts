import { createHash } from "node:crypto";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import type { Session } from "../../oracles/market/events.js";
import { rehearse, withViewsOf } from "../../properties/generators/sendable.js";
import type { Generated } from "../../properties/generators/session.js";
import type { Scope } from "../../properties/scope.js";
import { settableOf } from "../../properties/settable.js";
import { messageOf } from "../errors.js";
import { formatCase, readCase } from "../files/case-file.js";
import { writeAtomically } from "../files/write.js";

const MOST_FILES = 2_000;
const LONGEST_KEPT = 100;

/** Adds to `known` each set of clauses that decided one event of a session, and says whether any was new. */
function reachesFurther({ expected }: Generated, known: Set<string>): boolean {
  const before = known.size;
  for (const { notes } of expected) known.add([...new Set(notes.map(({ clause }) => clause))].sort().join());
  return known.size > before;
}

/** The sessions under one rulebook that failed or reached a new combination of clauses, as case files in a folder. */
export class Corpus {
  private readonly combinations = new Set<string>();
  private files = 0;

  constructor(
    private readonly scope: Scope,
    private readonly folder: string,
  ) {}

  /** The stored sessions that this engine may be sent. A file that cannot be read is reported and left alone. */
  *resume(warn: (message: string) => void): Iterable<Generated> {
    const { hello } = this.scope;
    const names = existsSync(this.folder) ? readdirSync(this.folder).filter((name) => name.endsWith(".jsonl")) : [];
    this.files = names.length;
    for (const name of names.sort()) {
      try {
        for (const { start, steps } of readCase(join(this.folder, name)).sessions) {
          const events = steps.map(({ event }) => withViewsOf(hello, event));
          const session = {
            start: {
              ...start,
              settings: { ...settableOf(start.settings, hello), ...hello.settings },
            },
            events,
          };
          const expected = hello.rulebooks.includes(start.rulebook) ? rehearse(this.scope, session) : undefined;
          if (!expected) continue;
          reachesFurther({ session, expected }, this.combinations);
          yield { session, expected };
        }
      } catch (error) {
        warn(`Left out of the corpus: ${messageOf(error)}`);
      }
    }
  }

  offer(generated: Generated): void {
    const isKeepable = generated.session.events.length <= LONGEST_KEPT && this.files < MOST_FILES;
    if (isKeepable && reachesFurther(generated, this.combinations)) this.keep(generated.session);
  }

  keep({ start, events }: Session): void {
    const text = formatCase({ sessions: [{ start, steps: events.map((event) => ({ event })) }] });
    writeAtomically(join(this.folder, `${createHash("sha256").update(text).digest("hex").slice(0, 16)}.jsonl`), text);
    this.files++;
  }
}
