// How a family defines its terms, events and settings. A definition is plain data. The TypeScript types, the wire's
// schemas, case files, shrinking, the phrases of a report and the manual all derive from it.

/**
 * What a field holds. A `price` is a level in the market, and an `amount` is a distance between prices. A `decimal`
 * stays a string. A list of strings is a choice among them, and `each` is a list of records.
 */
export type FieldType = keyof Scalars<never> | readonly string[] | { readonly each: FieldDefinitions };

interface Scalars<P> {
  flag: boolean;
  text: string;
  shares: number;
  price: P;
  amount: P;
  decimal: string;
  time: number;
  symbols: readonly string[];
}

export interface FieldDefinition {
  readonly type: FieldType;
  readonly optional?: true;
  readonly nullable?: true;
}
export type FieldDefinitions = Readonly<Record<string, FieldDefinition>>;

/** Something that an order may ask for. */
export interface TermDefinition {
  readonly type: FieldType;
  /** Stating this value asks for nothing. */
  readonly default?: string | number | boolean;
  /** What a rulebook must offer, and an engine declare, for an order to ask for it: one feature, or one for each value. */
  readonly feature?: string | Readonly<Record<string, string>>;
  /** For a term with no feature of its own: it is sent only to an engine that declares one of these. */
  readonly sentWith?: readonly string[];
  /** The clauses that govern it, the most specific first. The first that is in force counts. */
  readonly clauses?: readonly string[];
  /** The clause that says which orders may have it, if `book.valid` does not. */
  readonly entryClause?: string;
  /** In a report, with `{}` for its value. A flag that is given as false is told as "not" and the phrase. */
  readonly phrase: string;
  /** The kinds of order that may have it, and the terms that it may not go with. `book.valid` refuses the rest. */
  readonly onlyOn?: readonly string[];
  readonly notWith?: readonly string[];
  /** Shrinking tries to leave the term out, then to leave it out with those it depends on, then these values in turn. */
  readonly dependsOn?: readonly string[];
  readonly plainer?: readonly (string | number | boolean)[];
  /** It bears on where the order stands, so it goes when shrinking puts a plain limit order at that price. */
  readonly placesOrder?: true;
  /** An order with it may pass up a trade for its size. */
  readonly sizeCondition?: true;
}

/** A kind of order, or a time in force. Its name is also its feature. */
export interface ValueDefinition extends Pick<TermDefinition, "phrase" | "entryClause"> {
  readonly clause: string;
  /** Terms of lower layers that an order of this kind may have, though their `onlyOn` does not name it. */
  readonly takes?: readonly string[];
}

export interface EventDefinition {
  /** Its fields beyond `type` and `time`. One with a `symbol` is given to the rule `observe`. */
  readonly fields: FieldDefinitions;
  /** It is sent only to an engine that declares one of these. */
  readonly sentWith?: readonly string[];
}

/** A point on which venues differ, or on which the filed text allows two readings. */
export type SettingDefinition = {
  readonly meaning: string;
  /** The values that sessions try on an engine that has the `settings` feature. By default, all of a choice's. */
  readonly tried?: readonly string[];
} /** A choice, whose first value is the default. */ & (
  | { readonly type: readonly [string, ...string[]] }
  /** An amount. `guesses` are the values by which a failure might be explained. */
  | { readonly type: "decimal"; readonly default: string; readonly guesses: readonly string[] }
);

/** All that one family adds to the protocol. */
export interface Definitions {
  readonly features?: readonly string[];
  readonly terms?: Readonly<Record<string, TermDefinition>>;
  readonly kinds?: Readonly<Record<string, ValueDefinition>>;
  readonly timesInForce?: Readonly<Record<string, ValueDefinition>>;
  readonly events?: Readonly<Record<string, EventDefinition>>;
  readonly settings?: Readonly<Record<string, SettingDefinition>>;
  /** Other defaults for settings that are defined elsewhere. */
  readonly defaults?: Readonly<Record<string, string>>;
}

/** Each family adds the type of its definitions here, with `declare module`. */
// biome-ignore lint/suspicious/noEmptyInterface: the families merge their members into it.
export interface Defined {}

type Intersection<U> = (U extends unknown ? (each: U) => void : never) extends (all: infer I) => void ? I : never;

/** One section of every family's definitions. */
export type All<Section extends keyof Definitions> = Intersection<
  { [Name in keyof Defined]: Defined[Name] extends Record<Section, infer Part> ? Part : never }[keyof Defined]
>;

/** The value of a defined field. `P` is how a price is held. */
export type ValueOf<Field, P> = Field extends { readonly type: infer Type }
  ?
      | (Type extends keyof Scalars<P>
          ? Scalars<P>[Type]
          : Type extends readonly (infer Choice)[]
            ? Choice
            : Type extends { readonly each: infer Fields }
              ? readonly RecordOf<Fields, P>[]
              : never)
      | (Field extends { readonly nullable: true } ? null : never)
  : never;

/** The names of the fields whose definitions have a property. */
export type Having<Fields, Property extends string> = {
  [Name in keyof Fields]: Property extends keyof Fields[Name] ? Name : never;
}[keyof Fields];

export type RecordOf<Fields, P> = {
  readonly [Name in Exclude<keyof Fields, Having<Fields, "optional">>]: ValueOf<Fields[Name], P>;
} & { readonly [Name in Having<Fields, "optional">]?: ValueOf<Fields[Name], P> };
