import type { Start } from "../../oracles/market/events.js";
import { Examiner } from "../../properties/evidence/examiner.js";
import type { Property } from "../../properties/evidence/property.js";
import { Hits } from "../../properties/judge/hits.js";
import type { Scope } from "../../properties/scope.js";
import type { Omissions } from "../fix/log/omissions.js";
import type { Step } from "../trace.js";
import type { UsedIds } from "../used-ids.js";
import { Doubts } from "./doubts.js";
import type { Sighting } from "./excerpt.js";
import { History } from "./history.js";
import { Shadow } from "./shadow.js";

/** A log may have thousands of securities. The comparison remembers ids for longer, where there is room. */
const IDS_A_SECURITY = 64;

/** How a session is to be judged. */
export interface Judging {
  readonly scope: Scope;
  readonly properties: readonly Property[];
  /** A plain log has orders and answers alone: no market data, and the engine was told of no rulebook. */
  readonly isPlain: boolean;
  /** The rulebook has an away market, which the log does not show. */
  readonly isBlind: boolean;
  readonly usedIds: UsedIds;
  readonly omissions?: Omissions;
}

/** Follows one session, or one security of a plain log, with the properties and the comparison. */
export class Lane {
  readonly hits = new Hits();
  /** The events at which the engine's book was not known well enough for the comparison. */
  uncompared = 0;
  private readonly shadow: Shadow;
  private readonly examiner: Examiner;
  private readonly history = new History();
  private readonly doubts: Doubts | undefined;

  constructor(
    private readonly judging: Judging,
    private readonly start: Start,
  ) {
    const { scope, properties, isPlain } = judging;
    this.shadow = new Shadow(scope, start, isPlain);
    this.doubts = judging.omissions && new Doubts(scope.rulebook, judging.omissions, (id) => this.holds(id));
    const features = new Set(scope.hello.features);
    this.examiner = new Examiner(start, {
      clauses: scope.rulebook.clauses,
      features,
      properties,
      defaultSettings: scope.rulebook.vocabulary.defaultSettings,
      rememberedIds: isPlain ? IDS_A_SECURITY : undefined,
    });
  }

  private holds(id: string): boolean {
    return this.shadow.held.has(id);
  }

  /** Judges a step. It has no `clauses` if it was not judged, and its sighting is good until `remember` is called. */
  judge(step: Step): { sighting?: Sighting; clauses?: readonly string[] } {
    const { shadow, history, start, doubts } = this;
    const { scope, isPlain, isBlind, usedIds } = this.judging;
    const { event, answer } = step;
    if (!isPlain) usedIds.remind(shadow.exchange.venue, step);
    const compared = shadow.follow(step, doubts?.before(step, shadow.steps));
    const { held, breaches } = this.examiner.examine(event, answer);
    const compares = scope.basis !== "filed" && !isBlind;
    const differences = compares ? compared.differences : [];
    if (doubts?.setsAside(step, compared, differences, breaches)) return {};

    if (compares && !compared.isWhole) this.uncompared++;
    const notes = compares && compared.isWhole ? compared.expected.notes : [];
    const clauses = notes.length === 0 ? held : [...held, ...notes.map(({ clause }) => clause)];
    if (differences.length === 0 && breaches.length === 0) {
      this.hits.add(step.confirms ? [...held, step.confirms] : held, notes, answer);
      return { clauses };
    }
    const failure = { index: history.steps.length, differences, breaches };
    return { sighting: { scope, start, history, step, failure, due: compared.expected }, clauses };
  }

  /** `recent` is how many of the latest steps this lane may keep in full. */
  remember(step: Step, recent: number): void {
    this.history.add(step);
    if (!this.history.isOver(recent)) return;
    this.history.trim(recent, (id) => this.holds(id));
    if (!this.judging.isPlain) this.judging.usedIds.relieve(this.shadow.exchange.venue);
  }
}
