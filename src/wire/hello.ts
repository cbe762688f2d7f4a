import { isOwnName } from "../../oracles/market/own-names.js";
import { formatPrice, PRICE_CEILING } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { SETTINGS } from "../../oracles/vocabulary.js";
import type { Hello } from "../../properties/engine.js";
import { didYouMean } from "../spelling.js";
import { BadReply, decimal, type Fields, fields, list, oneOf, price, shares, text } from "./fields.js";
import { PROTOCOL } from "./requests.js";

const names = (value: unknown, field: string): string[] => [
  ...new Set(list(value, `"${field}"`).map((item) => text(item, `An item of "${field}"`))),
];

/** Reads the reply to `hello`. Throws `BadReply`. */
export function decodeHello(reply: Fields): Hello {
  if (reply.protocol !== PROTOCOL) {
    throw new BadReply(`"protocol" must be the number ${PROTOCOL}, the only version that this bookcheck speaks.`);
  }
  const hello: Hello = {
    engine: text(reply.engine, '"engine"'),
    version: text(reply.version ?? "", '"version"'),
    rulebooks: names(reply.rulebooks, "rulebooks"),
    features: names(reply.features ?? [], "features"),
    settings: decodeSettings(fields(reply.settings ?? {}, '"settings"')),
  };
  if (hello.rulebooks.length === 0) throw new BadReply('"rulebooks" is empty: a plain order book has "price-time".');
  return {
    ...hello,
    ...(reply.maxPrice != null && { maxPrice: aboveZero(price, reply.maxPrice, '"maxPrice"') }),
    ...(reply.tick != null && { tick: decodeTick(reply.tick) }),
    ...(reply.maxQty != null && { maxQty: aboveZero(shares, reply.maxQty, '"maxQty"') }),
    ...(reply.without != null && { without: list(reply.without, '"without"').map(decodePair) }),
  };
}

function aboveZero(decode: (value: unknown, field: string) => number, value: unknown, field: string): number {
  const limit = decode(value, field);
  if (limit <= 0) throw new BadReply(`${field} must be above zero: leave it out if there is no limit.`);
  return limit;
}

function decodeTick(value: unknown): number {
  const tick = aboveZero(price, value, '"tick"');
  if (tick >= PRICE_CEILING) throw new BadReply('"tick" is too large: send dollars, such as "0.0001".');
  return tick;
}

function decodePair(value: unknown): [string, string] {
  const [first, second, ...more] = Array.isArray(value) ? value : [];
  if (typeof first === "string" && typeof second === "string" && first !== second && more.length === 0) {
    return [first, second];
  }
  throw new BadReply('Each item of "without" must be a pair of different features, as in [["market","fok"]].');
}

/** A misspelt setting is refused: ignoring it would check the engine against a default that it does not follow. */
export function decodeSettings(declared: Fields): Partial<Settings> {
  const known = [...SETTINGS.keys()];
  const entries = Object.entries(declared).map(([name, value]) => {
    const field = `The setting ${JSON.stringify(name.slice(0, 80))}`;
    const type = SETTINGS.get(name)?.type;
    if (isOwnName(name)) return [name, text(value, field)];
    if (type === undefined) {
      throw new BadReply(`${field} is unknown${didYouMean(name, known) || `; the settings are ${known.join(", ")}.`}`);
    }
    return [name, type === "decimal" ? decimal(value, field) : oneOf(value, type, field)];
  });
  return Object.fromEntries(entries);
}

/** The reply to `hello`, less its `seq`. */
export const printHello = ({ overridden: _, ...hello }: Hello): Fields => ({
  protocol: PROTOCOL,
  ...printDeclarations(hello),
});

/** Some of hello's fields, to be laid over an engine's own. */
export type Declarations = Partial<Omit<Hello, "overridden">>;

/** As the wire and the config hold them. */
export function printDeclarations<Some extends Declarations>({ maxPrice, tick, ...rest }: Some) {
  return {
    ...rest,
    ...(tick !== undefined && { tick: formatPrice(tick) }),
    ...(maxPrice !== undefined && { maxPrice: formatPrice(maxPrice) }),
  };
}
