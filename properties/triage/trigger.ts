// A trigger is what a shrunk case cannot do without. Shrinking has already taken away all that it could, so the
// events and terms that are left are needed. The rest is found by varying the case and playing it again.

import { type Event, type Kind, type OrderEvent, type Session, sideOf } from "../../oracles/market/events.js";
import { lastEvent, type Trial } from "../blame/trial.js";
import { rehearse } from "../generators/sendable.js";
import type { Expected } from "../judge/expected.js";
import { rejects, tradesIn } from "../judge/tolerances.js";
import type { Scope } from "../scope.js";
import { LEVELS, mapEvents, omit, SIZES, withEvent } from "../shrink/edits.js";
import { LONGEST_TO_SIMPLIFY } from "../shrink/shrink.js";
import { isPegged, type Trait, traitsOfEvent, traitsOfStart } from "./traits.js";
import { triggerWords } from "./trigger-words.js";
import { mirrors, nudged, priceVariations, sizeVariations, stepOf, timeVariations } from "./variations.js";

export interface Trigger {
  /** The traits that the failure needs, by id. */
  readonly needs: readonly string[];
  /** Circumstances that this case needs, though another case of the same fault may well come about in other ones. */
  readonly circumstances: readonly string[];
  /** Traits that it has, and that no experiment showed to be needed. */
  readonly incidental: readonly string[];
  readonly words: string;
}

/** Plays a changed case, and tells whether it fails as the case does. */
export type FailsAlike = (session: Session) => Promise<boolean>;

/** Events that most cases need in order to set the scene, whatever the fault. */
const SCENERY = ["order", "quote", "clock", "firm"];

export async function generalise(scope: Scope, trial: Trial, failsAlike: FailsAlike): Promise<Trigger> {
  const { events } = trial.session;
  if (events.length > LONGEST_TO_SIMPLIFY)
    return { needs: ["long"], circumstances: [], incidental: [], words: `A session of ${events.length} events.` };
  const study = new Study(scope, trial, failsAlike);
  const described: Trait[][] = [];
  for (const index of events.keys()) described.push(await study.event(index));
  await study.side();
  await study.figures();
  return {
    needs: [...study.needs].sort(),
    circumstances: [...study.circumstances].sort(),
    incidental: [...study.incidental].sort(),
    words: triggerWords(trial, described, study.conditions),
  };
}

/** The reference's reports, with the figures left out. A variation that changes these is another situation. */
const shapeOf = (expected: readonly Expected[]) =>
  JSON.stringify(
    expected.map(({ answer }) => answer.reports),
    ["type", "id", "maker", "status"],
  );

class Study {
  readonly needs = new Set<string>();
  readonly circumstances = new Set<string>();
  readonly incidental = new Set<string>();
  /** What is needed beyond the events, in words. */
  readonly conditions = new Set<string>();
  private readonly session: Session;
  private readonly shape: string;

  constructor(
    private readonly scope: Scope,
    private readonly trial: Trial,
    private readonly failsAlike: FailsAlike,
  ) {
    this.session = trial.session;
    this.shape = shapeOf(trial.expected);
    for (const trait of traitsOfStart(trial.session, scope)) this.require(trait);
  }

  /** Takes in one event, and gives those of its traits that are needed. */
  async event(index: number): Promise<Trait[]> {
    const { session, expected, answers } = this.trial;
    const event = session.events[index] as Event;
    const { answer } = expected[index] as Expected;
    if ([answer, answers[index]].every((each) => "id" in event && rejects(each?.reports ?? [], event.id))) {
      this.needs.add("rejected");
      return [];
    }
    if (tradesIn(answer.reports).length > 0 && event !== lastEvent(this.trial))
      this.count(this.circumstances, "traded");
    if (!SCENERY.includes(event.type)) this.needs.add(event.type);
    const needed = event.type === "order" ? await this.order(event, index) : await this.news(event);
    for (const { id } of needed) {
      if (event.type !== "order" || id.startsWith("kind=") || id === "peg") this.needs.add(id);
      else this.count(this.needs, id);
    }
    return needed;
  }

  private async order(order: OrderEvent, index: number): Promise<Trait[]> {
    const earlier = this.session.events.slice(0, index);
    const isReused = earlier.some((event) => event.type === "order" && event.id === order.id);
    const needed: Trait[] = isReused ? [{ id: "used-id", words: "an id used before" }] : [];
    for (const trait of traitsOfEvent(order, this.scope)) {
      const isKind = trait.field === "kind" && isPegged(order);
      const isFree = isKind ? await this.anyFails(this.withOtherPegs(order)) : this.onlyAdmits(order, index, trait);
      if (isKind) needed.push({ id: "peg", words: isFree ? "any peg" : "" });
      if (isFree) this.incidental.add(trait.id);
      else needed.push(trait);
    }
    return needed;
  }

  /** A choice in any other event is not needed if the failure survives swapping it for another. */
  private async news(event: Event): Promise<Trait[]> {
    const needed: Trait[] = [];
    for (const trait of traitsOfEvent(event, this.scope)) {
      const field = trait.field as keyof Event;
      const choices = this.scope.rulebook.vocabulary.events.get(event.type)?.fields[field]?.type;
      const swapped = (Array.isArray(choices) ? choices : [])
        .filter((other) => other !== event[field])
        .map((other) =>
          mapEvents(this.session, (each) => {
            const value = each[field] === other ? event[field] : each[field] === event[field] ? other : each[field];
            return each.type === event.type ? { ...each, [field]: value } : each;
          }),
        );
      if (await this.anyFails(this.alike(swapped))) this.incidental.add(trait.id);
      else needed.push(trait);
    }
    return needed;
  }

  private withOtherPegs({ kind }: OrderEvent): Session[] {
    const { vocabulary, features } = this.scope.rulebook;
    return ([...vocabulary.kinds.keys()] as Kind[])
      .filter((other) => other !== kind && isPegged({ kind: other }) && features.has(other))
      .map((other) =>
        mapEvents(this.session, (each) => ("kind" in each && each.kind === kind ? { ...each, kind: other } : each)),
      );
  }

  /** Whether a term is there only because the order's other terms would be refused without it. */
  private onlyAdmits(order: OrderEvent, index: number, { field }: Trait): boolean {
    if (field !== "hidden" && field !== "tif") return false;
    const isRefused = (expected: readonly Expected[]) => rejects(expected[index]?.answer.reports ?? [], order.id);
    const without = rehearse(this.scope, withEvent(this.session, index, omit(order, field)));
    return !isRefused(this.trial.expected) && (!without || isRefused(without));
  }

  async side(): Promise<void> {
    const orders = this.session.events.filter((event) => event.type === "order");
    const special = orders.find((order) => traitsOfEvent(order, this.scope).length > 0) ?? orders.at(-1);
    if (!special) return;
    const mirrored = orders.some(({ side }) => side.startsWith("sell-"))
      ? []
      : this.alike(mirrors(this.session, this.scope));
    const side = sideOf(special.side);
    if (mirrored.length === 0) this.incidental.add("side=buy").add("side=sell");
    else if (!(await this.anyFails(mirrored)))
      this.require({ id: `side=${side}`, words: `${special.id} as a ${side} (the mirror image passes)` });
  }

  async figures(): Promise<void> {
    const { session, scope } = this;
    for (const variation of [...timeVariations(session), ...sizeVariations(session, scope)]) {
      if (!(await this.anyFails(variation.without))) this.require(variation);
    }
    for (const variation of priceVariations(session)) {
      if (!(await this.anyFails(variation.without))) this.require(variation, this.circumstances);
    }
    await this.exactly("exact-price", nudged(session, LEVELS, stepOf(session)));
    await this.exactly("exact-size", nudged(session, SIZES, 1));
  }

  /** A boundary: a figure matters to the last digit, though the rules make nothing of the change. */
  private async exactly(id: string, nudges: readonly Session[]): Promise<void> {
    const alike = this.alike(nudges);
    if (alike.length === 0) this.incidental.add(id);
    for (const session of alike) {
      if (await this.failsAlike(session)) continue;
      this.circumstances.add(id);
      return;
    }
  }

  private require({ id, words }: Trait, among = this.needs): void {
    among.add(id);
    this.conditions.add(words);
  }

  private count(among: Set<string>, id: string): void {
    among.add(among.has(id) ? `${id}*2` : id);
  }

  private alike(sessions: readonly Session[]): Session[] {
    return sessions.filter((session) => shapeOf(rehearse(this.scope, session) ?? []) === this.shape);
  }

  private async anyFails(sessions: readonly Session[]): Promise<boolean> {
    for (const session of sessions) if (await this.failsAlike(session)) return true;
    return false;
  }
}
