import type {
  Definitions,
  EventDefinition,
  SettingDefinition,
  TermDefinition,
  ValueDefinition,
} from "./definitions.js";
import type { FullTerms, Terms } from "./events.js";
import type { Feature } from "./features.js";
import type { Settings } from "./settings.js";

/** The definitions of some families, as one. Users' text is looked up in it, so it holds maps and not objects. */
export class Vocabulary {
  readonly features: readonly Feature[];
  readonly kinds: ReadonlyMap<string, ValueDefinition>;
  readonly timesInForce: ReadonlyMap<string, ValueDefinition>;
  /** Every term but those that each order has: symbol, side, size, price, kind and time in force. */
  readonly terms: ReadonlyMap<string, TermDefinition>;
  readonly events: ReadonlyMap<string, EventDefinition>;
  readonly settings: ReadonlyMap<string, SettingDefinition>;
  readonly defaultSettings: Settings;
  private readonly blank: Readonly<Record<string, unknown>>;
  private readonly sizeConditions: readonly (keyof Terms)[];

  constructor(readonly sources: readonly Definitions[]) {
    this.features = [...new Set(sources.flatMap(({ features = [] }) => features))];
    this.kinds = merged(sources.map(({ kinds }) => kinds));
    this.timesInForce = merged(sources.map(({ timesInForce }) => timesInForce));
    this.terms = widened(merged(sources.map(({ terms }) => terms)), this.kinds);
    this.events = merged(sources.map(({ events }) => events));
    this.settings = merged(sources.map(({ settings }) => settings));
    const defaults = merged(sources.map((source) => source.defaults));
    this.defaultSettings = Object.fromEntries(
      [...this.settings].map(([name, setting]) => [
        name,
        defaults.get(name) ?? (setting.type === "decimal" ? setting.default : setting.type[0]),
      ]),
    ) as Settings;
    this.blank = Object.fromEntries([
      ...["symbol", "side", "qty", "price", "instructions"].map((name) => [name, undefined]),
      ["kind", "limit"],
      ["tif", "day"],
      ...[...this.terms].map(([name, term]) => [name, term.default]),
    ]);
    this.sizeConditions = this.termsWhere(({ sizeCondition }) => sizeCondition);
  }

  termsWhere(test: (term: TermDefinition) => unknown): (keyof Terms)[] {
    return [...this.terms].filter(([, term]) => test(term)).map(([name]) => name as keyof Terms);
  }

  /** The names of the fields of a type, among all terms and events. */
  fieldsOf(type: "price" | "amount" | "shares" | "time"): string[] {
    const fields = [...this.terms, ...[...this.events.values()].flatMap((event) => Object.entries(event.fields))];
    const common = type === "price" ? ["price"] : type === "shares" ? ["qty"] : [];
    return [...new Set([...common, ...fields.filter(([, field]) => field.type === type).map(([name]) => name)])];
  }

  /** Always the same fields in the same order, which keeps the matching loops fast. */
  withDefaults(terms: Terms): FullTerms {
    const full = { ...this.blank };
    for (const name in terms) {
      const value = terms[name as keyof Terms];
      if (value !== undefined && Object.hasOwn(full, name)) full[name] = value;
    }
    return full as unknown as FullTerms;
  }

  /** Whether a test holds for each defined term that asks for something. A default, false or a zero amount does not. */
  everyAsked(terms: Partial<Terms>, test: (term: TermDefinition, value: unknown) => boolean): boolean {
    for (const name in terms) {
      const value = terms[name as keyof Terms];
      const term = value === undefined || value === false ? undefined : this.terms.get(name);
      if (!term || value === term.default || (value === 0 && term.type === "amount")) continue;
      if (!test(term, value)) return false;
    }
    return true;
  }

  /** The features that some terms call for. */
  featuresOf(terms: Partial<Terms>): Feature[] {
    const features: Feature[] = terms.instructions ? Object.keys(terms.instructions) : [];
    if (terms.kind !== undefined && terms.kind !== "limit") features.push(terms.kind);
    if (terms.tif !== undefined && terms.tif !== "day") features.push(terms.tif);
    this.everyAsked(terms, ({ feature }, value) => {
      const needed = typeof feature === "object" ? feature[String(value)] : feature;
      if (needed !== undefined && !features.includes(needed)) features.push(needed);
      return true;
    });
    return features;
  }

  /** Whether an order with these terms may pass up a trade for its size. */
  hasSizeCondition(terms: Partial<Terms>): boolean {
    for (const name of this.sizeConditions) if (terms[name] !== undefined && terms[name] !== false) return true;
    return false;
  }
}

function merged<T>(sections: readonly (Readonly<Record<string, T>> | undefined)[]): Map<string, T> {
  const all = new Map<string, T>();
  for (const [name, definition] of sections.flatMap((section) => Object.entries(section ?? {}))) {
    if (all.has(name)) throw new RangeError(`Two families define ${JSON.stringify(name)}`);
    all.set(name, definition);
  }
  return all;
}

/** Lets each kind have the terms that it says it takes. */
function widened(terms: Map<string, TermDefinition>, kinds: ReadonlyMap<string, ValueDefinition>) {
  for (const [kind, { takes = [] }] of kinds) {
    for (const name of takes) {
      const term = terms.get(name);
      if (term?.onlyOn)
        terms.set(name, {
          ...term,
          onlyOn: [...term.onlyOn, kind],
          sentWith: term.sentWith && [...term.sentWith, kind],
        });
    }
  }
  return terms;
}
