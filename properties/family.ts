import type { Exchange } from "../oracles/engine/exchange.js";
import type { Order } from "../oracles/engine/order.js";
import type { Note } from "../oracles/engine/venue.js";
import type { Family } from "../oracles/family.js";
import type { Report } from "../oracles/market/answers.js";
import type { Event, OrderEvent, Security, Session, Side, Start, Terms } from "../oracles/market/events.js";
import type { Feature } from "../oracles/market/features.js";
import type { Price } from "../oracles/market/price.js";
import type { Time } from "../oracles/market/time.js";
import type { Rulebook } from "../oracles/rulebook.js";
import type { Trial } from "./blame/trial.js";
import type { Gauge, Question, Step } from "./calibration/question.js";
import type { Observing } from "./evidence/observer.js";
import type { Property } from "./evidence/property.js";
import type { PlantedFault } from "./faults/fault.js";
import type { HonestVariant } from "./faults/variant.js";
import type { Palette } from "./generators/orders.js";
import type { RandomSource } from "./generators/random.js";
import type { Scenario } from "./generators/scenario.js";
import type { Script, SomeTerms } from "./generators/script.js";
import type { SetupHints } from "./generators/setup.js";
import type { Difference } from "./judge/difference.js";
import type { Expected } from "./judge/expected.js";
import type { Scope } from "./scope.js";
import type { Pass } from "./shrink/removals.js";

/** All that the suite needs in order to check one family. It is a plain value, and only `family` is required. */
export interface FamilyChecks {
  readonly family: Family;
  readonly properties?: readonly Property[];
  /** Where several properties object to one answer, those of the lowest number are listed first. By default, 0. */
  readonly precedence?: number;
  readonly scenarios?: readonly Scenario[];
  readonly faults?: readonly PlantedFault[];
  readonly variants?: readonly HonestVariant[];
  /** How `calibrate` tells the values of its settings apart: questions for choices, and gauges for amounts. */
  readonly questions?: readonly Question[];
  readonly gauges?: readonly Gauge[];
  /**
   * How `calibrate` sees that an engine has a feature which one order does not show: by feature, sessions whose last
   * event an engine without it would answer otherwise.
   */
  readonly demonstrations?: Readonly<Record<string, readonly (readonly Step[])[]>>;
  readonly generating?: Generating;
  readonly observing?: Observing;
  readonly tolerances?: readonly Tolerance[];
  readonly shrinking?: Shrinking;
  readonly blaming?: Blaming;
}

/** A random event, and its weight among the others. An ordinary order has 44. */
export type Move = readonly [weight: number, play: () => void];

/** A family's part in making sessions. These run where the family is in force, lowest layer first. */
export interface Generating {
  /** Adds its terms to a random order. `uses` is true by a chance in percent, if the feature is in play. */
  addTerms?(
    terms: SomeTerms,
    draw: { script: Script; side: Side; uses(feature: Feature, chance: number): boolean },
  ): void;
  /** Has the last word on each order that a script sends. */
  adjust?(order: SomeTerms, script: Script): void;
  /** The event as this engine must be sent it, if that is not as it stands. */
  adapt?(event: Event, scope: Scope): Event | undefined;
  /** The terms that let a taker get at a resting order, or at all of them. The highest layer to answer counts. */
  access?(order: Order | undefined, script: Script): SomeTerms | undefined;
  /** Its random events. `palette` has the features that are in play in this session. */
  moves?(script: Script, palette: Palette): readonly Move[];
  /** Plays an event in place of a random one, and says whether it did. */
  interrupts?(script: Script): boolean;
  /** Begins a session that has no scenario. */
  opening?(script: Script): void;
  /** The times of day at which one of its rules changes. */
  boundaries?(start: Start): readonly Time[];
  /** A date other than the rulebook's own. */
  date?(rulebook: Rulebook, random: RandomSource, hints: SetupHints): string | undefined;
  /** Its facts about an invented security. Only the first security is given the scenario's hints. */
  security?(draw: { rulebook: Rulebook; random: RandomSource; hints: SetupHints; anchor: Price }): Partial<Security>;
  /** Whether one of the user's securities suits a scenario. */
  suits?(security: Security, hints: SetupHints): boolean;
  /** Its clauses that refuse an order as malformed. Such an order goes only to an engine that declares `validation`. */
  readonly malformed?: readonly string[];
  /** Asked before an event is played. The function that it gives says whether the outcome hung on an open point. */
  unsettledOutcome?(event: Event, exchange: Exchange): ((expected: Expected) => boolean) | undefined;
  /** Whether the engine has said that it works out prices between its declared ticks as the reference does. */
  mayLeaveTick?(exchange: Exchange): boolean;

  // The rest run under every rulebook, since one that lacks the family must refuse its terms.

  /** Ways to get an order wrong. The reference, not this list, says which are refused. */
  defects?(draw: { script: Script; side: Side; price: Price; tick: Price; offStep: Price }): readonly SomeTerms[];
  /** What a replace might ask, allowed or not: changes to its terms that the order has, and changes to any order. */
  changes?(
    order: Order,
    script: Script,
  ): { readonly own?: readonly (SomeTerms | false)[]; readonly any?: readonly SomeTerms[] };
  /** Whether an event goes where no text or reading says what must happen. Such an event is never sent. */
  isUnsettled?(event: Event, exchange: Exchange): boolean;
}

/** Rewords an engine's reports as the reference words its own, where the two mean the same. */
export type Tolerance = (
  event: Event,
  reference: readonly Report[],
  reports: readonly Report[],
  rulebook: Rulebook,
) => readonly Report[];

/** A family's part in shrinking, beyond what its terms' definitions say. These run where it is in force. */
export interface Shrinking {
  /** Its own ways to simplify a short session. */
  passes?(scope: Scope): readonly Pass[];
  /** The same session in plainer securities. Leaving out each of their facts is tried anyway. */
  plainerSecurities?(session: Session): Iterable<Session>;
  /** Whether a fact about a security makes this session plainer, and so should stay. */
  keepsFact?(field: string, session: Session): boolean;
  /** Further terms for the plain limit order that stands in for another. */
  standIn?(original: OrderEvent, hidden: boolean, scope: Scope): SomeTerms | undefined;
}

export type Suspect = readonly [clause: string, weight: number];

/** Another session that the engine may have taken this one for, and the clause that says how to read it. */
export interface Misreading {
  readonly clause: string;
  /** Completes "The engine answers as if". */
  readonly meaning: string;
  readonly session: Session;
  /** It goes before a clause that a property names. */
  readonly overrides?: boolean;
}

/** A family's hints for naming the clause behind a failure that no property explains. These run where it is in force. */
export interface Blaming {
  /** Between equal suspects, the family with the higher number is the likelier. By default, its layer. */
  readonly specificity?: number;
  /** Its clauses that keep two orders from trading, beyond those with a trade check. */
  readonly bars?: readonly string[];
  /** Whether a note says that an order took a new place in its queue. */
  requeues?(note: Note): boolean;
  /** The clause that ranks two orders, if `book.priority` does not. */
  ranks?(first: Terms | undefined, second: Terms | undefined): string | undefined;
  /** The clause to blame outright, with no weighing. The highest layer to answer counts. */
  decides?(trial: Trial, difference: Difference, rulebook: Rulebook): string | undefined;
  /** The clause behind an order or replace that was wrongly let in or turned away. */
  atEntry?(trial: Trial, refusal: string | undefined): string | undefined;
  /** Clauses to add weight to. A note by the reference at the failing event weighs from 1 to 7. */
  suspects?(trial: Trial, inTrades: boolean): readonly Suspect[];
  /** If a shrunk case cannot do without the family: a clause to fall back on, and the weight for its suspects. */
  needed?(session: Session): readonly Suspect[];
  misreadings?(trial: Trial, rulebook: Rulebook): readonly Misreading[];
  /** A better clause than the one found. `named` says that a property of some family other than `book` objected. */
  refine?(clause: string, trial: Trial, rulebook: Rulebook, named: boolean): string | undefined;
  /** What a failing session has beyond its terms and types of event. Failures that differ in it are each shrunk. */
  traits?(session: Session, rulebook: Rulebook): readonly string[];
}
