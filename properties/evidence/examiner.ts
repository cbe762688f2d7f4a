import type { Answer } from "../../oracles/market/answers.js";
import type { Event, Start } from "../../oracles/market/events.js";
import { memoized } from "../../oracles/market/memoized.js";
import type { Settings } from "../../oracles/market/settings.js";
import { CHECKS } from "../checks.js";
import type { FamilyChecks } from "../family.js";
import type { Breach } from "./breach.js";
import { Observer } from "./observer.js";
import type { Complaint, Property } from "./property.js";
import type { Moment, Subjects } from "./step.js";
import { walk } from "./walk.js";

export interface ExaminerContext {
  /** The clauses of the rulebook in force. */
  readonly clauses: { has(id: string): boolean };
  /** What the engine declares. */
  readonly features: ReadonlySet<string>;
  readonly properties: readonly Property[];
  /** The rulebook's, for each setting that the session does not give. */
  readonly defaultSettings: Settings;
  /** Whose watchers follow the session. By default, those of the built-in families. */
  readonly checks?: readonly FamilyChecks[];
  /** How many finished ids to remember at least, where many examiners must share the memory. */
  readonly rememberedIds?: number;
}

export interface Examination {
  /** The clauses that decided something in this answer, which the engine got right. */
  readonly held: readonly string[];
  /** The most specific first. */
  readonly breaches: readonly Breach[];
}

type ByMoment = Partial<Record<Moment, Property[]>>;

const NOTHING: readonly never[] = Object.freeze([]);
const NOTHING_SEEN: Examination = { held: NOTHING, breaches: NOTHING };
const sorted = new WeakMap<readonly Property[], ByMoment>();

function byMoment(properties: readonly Property[]): ByMoment {
  let groups = sorted.get(properties);
  if (!groups) {
    groups = {};
    for (const property of properties) groups[property.on] = [...(groups[property.on] ?? []), property];
    sorted.set(properties, groups);
  }
  return groups;
}

const observingIn = memoized((checks: readonly FamilyChecks[]) => checks.flatMap(({ observing }) => observing ?? []));

/** Judges one session's answers by the properties. Call `examine` for each event in order. */
export class Examiner {
  private readonly observer: Observer;
  private readonly properties: ByMoment;
  private held: string[] = [];
  private complaints: [Property, Complaint][] = [];

  constructor(start: Start, context: ExaminerContext) {
    const { clauses, features, properties, defaultSettings, checks = CHECKS, rememberedIds } = context;
    this.properties = byMoment(properties);
    this.observer = new Observer(
      start,
      { ...defaultSettings, ...start.settings },
      clauses,
      features,
      (moment, subject) => this.judge(moment, subject),
      observingIn(checks),
      rememberedIds,
    );
  }

  examine(event: Event, answer: Answer): Examination {
    walk(this.observer, event, answer);
    const { held, complaints } = this;
    if (held.length === 0 && complaints.length === 0) return NOTHING_SEEN;
    this.held = [];
    if (complaints.length === 0) return { held, breaches: NOTHING };
    this.complaints = [];
    const breaches = complaints
      .toSorted(([, a], [, b]) => Number(a.secondary ?? false) - Number(b.secondary ?? false))
      .map(([property, complaint]): Breach => {
        const { expected, actual, order, side = order?.side, deed = property.deed } = complaint;
        const { clause, title } = property;
        return {
          clause,
          title,
          ...(deed && { deed }),
          expected,
          actual,
          ...(side && { side }),
          ...(isInvariant(property, complaint) && { invariant: true }),
        };
      });
    return { held: held.filter((clause) => !breaches.some((breach) => breach.clause === clause)), breaches };
  }

  private judge<M extends Moment>(moment: M, subject: Subjects[M]): void {
    const properties = this.properties[moment];
    if (!properties) return;
    for (const property of properties) {
      const verdict = property.judge(subject, this.observer);
      if (!verdict) continue;
      if (verdict !== "held") this.complain(property, verdict);
      else if (!this.held.includes(property.clause)) this.held.push(property.clause);
    }
  }

  /** An answer has one complaint under each clause, and an order one from each property. An invariant is always heard. */
  private complain(property: Property, complaint: Complaint): void {
    const { order } = complaint;
    const invariant = isInvariant(property, complaint);
    const topic = invariant ? `${property.title}!` : property.title;
    if (order?.told?.has(topic)) return;
    if (order) order.told = (order.told ?? new Set()).add(topic);
    const earlier = this.complaints.find(([other]) => other.clause === property.clause);
    if (!earlier) this.complaints.push([property, complaint]);
    else if (invariant && !isInvariant(...earlier)) [earlier[0], earlier[1]] = [property, complaint];
  }
}

const isInvariant = (property: Property, complaint: Complaint) => complaint.invariant ?? property.invariant ?? false;
