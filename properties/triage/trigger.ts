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
import {
  mirrors,
  nudged,
  priceVariations,
  sizeVariations,
  stepOf,
  timeVariations,
  type Variation,
} from "./variations.js";

export interface Trigger {
  /** The traits that the failure needs, by id. */
  readonly needs: readonly string[];
  /** Circumstances that this case needs, though another case of the same fault may well come about in other ones. */
  readonly circumstances: readonly string[];
  /** Traits that it has, and that no experiment showed to be needed. */
  readonly incidental: readonly string[];
  readonly words: string;
}

interface Leeway {
  /** Each value of an instruction may have a clause of its own, so with another value a sibling clause may break instead. */
  readonly orSibling?: boolean;
}

/** Plays a changed case. It fails as the case does, or does not, or is spoilt by an earlier failure and so shows nothing. */
export type Experiment = (session: Session, leeway?: Leeway) => Promise<"alike" | "passes" | "spoilt">;

/** Events that most cases need in order to set the scene, whatever the fault. */
const SCENERY = ["order", "quote", "clock", "firm"];

export async function generalise(scope: Scope, trial: Trial, experiment: Experiment): Promise<Trigger> {
  const { events } = trial.session;
  if (events.length > LONGEST_TO_SIMPLIFY)
    return { needs: ["long"], circumstances: [], incidental: [], words: `A session of ${events.length} events.` };
  const study = new Study(scope, trial, experiment);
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
    private readonly experiment: Experiment,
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
    // Most pegs are hidden without asking, so a fault of hidden orders shows in them too.
    if (isPegged(order)) this.incidental.add("hidden");
    for (const trait of traitsOfEvent(order, this.scope)) {
      const choice = this.choiceOf(order, trait);
      const isFree = choice
        ? await this.anyFails(choice.others, { orSibling: true })
        : this.onlyAdmits(order, index, trait);
      if (choice) needed.push({ id: choice.id, words: isFree ? choice.words : "" });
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

  /** For a kind of peg, or a term with several values: the trait that they share, and the case with each of the others. */
  private choiceOf(order: OrderEvent, trait: Trait): (Trait & { readonly others: Session[] }) | undefined {
    const { vocabulary, features } = this.scope.rulebook;
    const field = trait.field as keyof OrderEvent;
    const swapped = (values: readonly string[]) =>
      values
        .filter((other) => other !== order[field])
        .map((other) =>
          mapEvents(this.session, (each) =>
            (each as OrderEvent)[field] === order[field] ? { ...each, [field]: other } : each,
          ),
        );
    if (field === "kind" && isPegged(order)) {
      const pegs = ([...vocabulary.kinds.keys()] as Kind[]).filter((kind) => isPegged({ kind }) && features.has(kind));
      return { id: "peg", words: "any peg", others: swapped(pegs) };
    }
    const term = vocabulary.terms.get(field);
    const values = Array.isArray(term?.type) ? term.type.filter((value) => value !== term.default) : [];
    return values.length > 1 ? { id: field, words: `any ${field}`, others: swapped(values) } : undefined;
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
    const result = mirrored.length === 0 ? "spoilt" : await this.tryAll(mirrored);
    if (result === "spoilt") this.incidental.add("side=buy").add("side=sell");
    else if (result === "passes")
      this.require({ id: `side=${side}`, words: `order ${special.id} to be a ${side} (the mirror image passes)` });
  }

  async figures(): Promise<void> {
    const { session, scope } = this;
    for (const variation of [...timeVariations(session), ...sizeVariations(session, scope)])
      await this.vary(variation, this.needs);
    for (const variation of priceVariations(session)) await this.vary(variation, this.circumstances);
    await this.exactly("exact-price", nudged(session, LEVELS, stepOf(session)));
    await this.exactly("exact-size", nudged(session, SIZES, 1));
  }

  private async vary(variation: Variation, among: Set<string>): Promise<void> {
    const result = await this.tryAll(variation.without);
    if (result === "passes") this.require(variation, among);
    else if (result === "spoilt") this.incidental.add(variation.id);
  }

  /** A boundary: a figure matters to the last digit, though the rules make nothing of the change. */
  private async exactly(id: string, nudges: readonly Session[]): Promise<void> {
    const alike = this.alike(nudges);
    if (alike.length === 0) this.incidental.add(id);
    for (const session of alike) {
      if ((await this.experiment(session)) !== "passes") continue;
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

  private async anyFails(sessions: readonly Session[], leeway?: Leeway): Promise<boolean> {
    return (await this.tryAll(sessions, leeway)) === "alike";
  }

  /** Alike if any is, and spoilt if all are. */
  private async tryAll(sessions: readonly Session[], leeway?: Leeway): ReturnType<Experiment> {
    let spoilt = 0;
    for (const session of sessions) {
      const result = await this.experiment(session, leeway);
      if (result === "alike") return result;
      if (result === "spoilt") spoilt++;
    }
    return spoilt > 0 && spoilt === sessions.length ? "spoilt" : "passes";
  }
}
