import { formatPrice } from "../../oracles/market/price.js";
import type { Settings } from "../../oracles/market/settings.js";
import { SETTINGS } from "../../oracles/vocabulary.js";
import type { Hello } from "../../properties/engine.js";
import { didYouMean } from "../spelling.js";
import { BadReply, decimal, type Fields, fields, list, oneOf, price, text } from "./fields.js";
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
  if (reply.maxPrice == null) return hello;
  const maxPrice = price(reply.maxPrice, '"maxPrice"');
  if (maxPrice <= 0) throw new BadReply('"maxPrice" must be above zero: leave it out if there is no limit.');
  return { ...hello, maxPrice };
}

/** A misspelt setting is refused: ignoring it would check the engine against a default that it does not follow. */
export function decodeSettings(declared: Fields): Partial<Settings> {
  const known = [...SETTINGS.keys()];
  const entries = Object.entries(declared).map(([name, value]) => {
    const field = `The setting ${JSON.stringify(name.slice(0, 80))}`;
    const type = SETTINGS.get(name)?.type;
    if (type === undefined) {
      throw new BadReply(`${field} is unknown${didYouMean(name, known) || `; the settings are ${known.join(", ")}.`}`);
    }
    return [name, type === "decimal" ? decimal(value, field) : oneOf(value, type, field)];
  });
  return Object.fromEntries(entries);
}

/** The reply to `hello`, less its `seq`. */
export function printHello({ maxPrice, ...hello }: Hello): Fields {
  return { protocol: PROTOCOL, ...hello, ...(maxPrice === undefined ? {} : { maxPrice: formatPrice(maxPrice) }) };
}
