import type { Version } from "../versions.js";
import DATA from "./dictionary.json" with { type: "json" };

// dictionary.json is derived from QuickFIX's data dictionaries (quickfixengine.org) by testing/dictionary.ts. It holds
// the session layer's messages and our three requests. A layout is written `11! 78( 79 80 )`: `!` marks a required
// tag, and brackets hold the tags of the repeating group that the tag before them counts.

/** The tags that may stand in a header, a body or an entry of a group. An entry begins with the first of them. */
export type Layout = ReadonlyMap<number, { readonly required: boolean; readonly group?: Layout }>;

export interface Dictionary {
  readonly messageTypes: ReadonlySet<string>;
  readonly tags: ReadonlySet<number>;
  readonly header: Layout;
  readonly trailer: Layout;
  readonly bodies: ReadonlyMap<string, Layout>;
  /** By tag, the name of its format. A tag with none is free text. */
  readonly formats: ReadonlyMap<number, string>;
  readonly values: ReadonlyMap<number, ReadonlySet<string>>;
}

const dictionaries = new Map<Version, Dictionary>();

export function dictionaryOf(version: Version): Dictionary {
  const dictionary = dictionaries.get(version) ?? unpack(DATA[version]);
  dictionaries.set(version, dictionary);
  return dictionary;
}

const words = (text: string) => text.split(" ");

function unpack(data: (typeof DATA)[Version]): Dictionary {
  return {
    messageTypes: new Set(words(data.messageTypes)),
    tags: new Set(words(data.tags).flatMap(expand)),
    header: layoutFrom(words(data.header)),
    trailer: layoutFrom(words(data.trailer)),
    bodies: new Map(Object.entries(data.bodies).map(([type, body]) => [type, layoutFrom(words(body))])),
    formats: new Map(
      Object.entries(data.formats).flatMap(([name, tags]) => words(tags).map((tag) => [Number(tag), name])),
    ),
    values: new Map(Object.entries(data.values).map(([tag, values]) => [Number(tag), new Set(values.split("|"))])),
  };
}

function expand(range: string): number[] {
  const [first = 0, last = first] = range.split("-").map(Number);
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** Takes words from the front, up to the bracket that closes this layout. */
function layoutFrom(rest: string[]): Layout {
  const layout = new Map<number, { required: boolean; group?: Layout }>();
  for (let word = rest.shift(); word && word !== ")"; word = rest.shift()) {
    const group = word.endsWith("(") ? layoutFrom(rest) : undefined;
    layout.set(Number.parseInt(word, 10), { required: word.includes("!"), group });
  }
  return layout;
}
