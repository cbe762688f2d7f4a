import fc from "fast-check";
import { expect, it } from "vitest";
import { MARKS } from "../../oracles/market/events.js";
import { VOCABULARY } from "../../oracles/vocabulary.js";
import { encodeFields, parseFields } from "./codec.js";
import { fixSessionSchema } from "./config.js";
import { orderNamed, readRequest } from "./requests.js";
import { VENUE_TAGS } from "./tags.js";
import { DEFAULT_TERMS, readTerms, writeTermsExactly } from "./terms.js";
import { BadField, Unmodelled } from "./values.js";

const written = (terms) => encodeFields(writeTermsExactly(terms, VENUE_TAGS));
const BASE = { symbol: "ABC", side: "buy", qty: 100 };

it.each([
  [{ price: 10_050_000 }, "40=2 44=10.05 59=0 9303=B"],
  [{ kind: "market", tif: "ioc" }, "40=1 59=3"],
  [{ kind: "market", stopPrice: 9_000_000 }, "40=3 99=9.00"],
  [{ price: 1, stopPrice: 2, tif: "fok" }, "40=4 59=4"],
  [{ side: "sell-short" }, "54=5"],
  [{ side: "sell-short-exempt" }, "54=6"],
  [{ kind: "market-peg", offset: -10_000 }, "40=P 18=P 211=-0.01"],
  [{ kind: "primary-peg", hidden: false }, "18=R 9479=v"],
  [{ kind: "mm-peg" }, "40=P 18=Q"],
  [{ kind: "supplemental-peg" }, "40=2 18=U"],
  [{ kind: "midpoint-peg" }, "18=M"],
  [{ kind: "midpoint-peg", midpoint: "no-lock" }, "18=m"],
  [{ kind: "midpoint-peg", midpoint: "alternate" }, "18=L"],
  [{ kind: "mdo" }, "40=2 18=d"],
  [{ kind: "mdo", qdp: true }, "40=2 18=e"],
  [{ iso: true, slide: "once" }, "18=f 9479=S"],
  [{ slide: "multiple", postOnly: true }, "9479=M 9303=P"],
  [{ slide: "cancel", routable: true }, "9479=R 9303=R"],
  [{ hidden: true, minQty: 50, maxFloor: 200, discretion: 20_000 }, "9479=I 110=50 111=200 9622=0.02"],
])("writes %o in Cboe's tags alone", (terms, tags) => {
  const fields = written({ ...BASE, ...terms }).split("\x01");
  expect(fields).toEqual(expect.arrayContaining(tags.split(" ")));
  expect(fields.filter((field) => /^2\d{4}=/.test(field))).toEqual([]);
});

const parsed = (fields) => parseFields(`${fields}|`.replaceAll("|", "\x01"));
const orderWith = (fields, tags = VENUE_TAGS) => readTerms(parsed(`35=D|${fields}|55=ABC|54=1|38=100|40=2`), tags);

it.each([
  ["59=1", {}],
  ["59=R", {}],
  ["110=0|111=0", {}],
  ["18=1", {}],
  ["18=1 f", { iso: true }],
  ["18=6", { postOnly: true }],
  ["1138=40", { maxFloor: 40 }],
  ["1138=40|111=0", { maxFloor: 40 }],
  ["1138=100", {}],
  ["1138=0", { hidden: true }],
  ["40=P|18=d", { kind: "mdo" }],
])("reads %s", (fields, terms) => {
  expect(orderWith(fields)).toEqual({ ...BASE, ...terms });
});

it("reads a size of zero as zero in a test's request", () => {
  const request = parsed("35=D|11=a|55=ABC|54=1|38=100|40=2|110=0|111=0|20002=5");
  expect(readRequest(request, VENUE_TAGS, "a", 5)).toMatchObject({ minQty: 0, maxFloor: 0 });
  expect(readRequest(request, VENUE_TAGS, "a", 5, false)).toEqual({ type: "order", id: "a", time: 5, ...BASE });
});

it("reads 1138 as MaxFloor alone where the config says that it is", () => {
  const { tags } = fixSessionSchema.parse({ tags: { MaxFloor: 1138 } });
  expect(orderWith("1138=0", { ...VENUE_TAGS, ...tags })).toEqual(BASE);
});

it.each([
  ...["59=7", "40=K", "54=8", "18=E", "40=P|18=T", "9479=P", "9303=S", "38=10.5"].map((fields) => [fields, Unmodelled]),
  ...["38=ten", "44=1,5", "40=4", "55=", "40=1|18=M"].map((fields) => [fields, BadField]),
])("tells a term that is not modelled from a malformed message: %s", (fields, kind) => {
  expect(() => orderWith(fields)).toThrow(expect.toSatisfy((error) => error.constructor === kind));
});

it("reads a replace that states only what changes, and a cancel that gives only the OrderID", () => {
  const replace = readRequest(parsed("35=G|11=b|41=a|38=200|44=10"), VENUE_TAGS, "a", 0);
  expect(replace).toEqual({ type: "replace", id: "a", time: 0, qty: 200, price: 10_000_000 });
  expect(orderNamed(parsed("35=F|11=c|37=X1"), (orderId) => ({ X1: "a" })[orderId])).toBe("a");
  expect(() => orderNamed(parsed("35=F|11=c"))).toThrow("lacks tag 41");
});

it("carries any mixture of terms, however wrong", () => {
  const [flag, amount, count] = [fc.boolean(), fc.integer({ min: -1e9, max: 1e11 }), fc.integer({ min: -5, max: 2e6 })];
  const name = fc.string({ unit: "binary", minLength: 1 });
  const terms = fc.record(
    {
      ...{
        symbol: name,
        side: fc.constantFrom(...MARKS),
        qty: count,
        firm: name,
        kind: fc.constantFrom("limit", ...VOCABULARY.kinds.keys()),
      },
      ...{ price: amount, discretion: amount, offset: amount, stopPrice: amount, maxFloor: count, minQty: count },
      ...{ hidden: flag, postOnly: flag, iso: flag, routable: flag, qdp: flag, retailProgram: flag, obligation: flag },
      tif: fc.constantFrom("day", "ioc", "fok"),
      slide: fc.constantFrom("once", "multiple", "cancel"),
      midpoint: fc.constantFrom("no-lock", "alternate"),
      minQtyMode: fc.constantFrom("aggregate", "each"),
      instructions: fc.dictionary(fc.oneof(name, fc.constant("__proto__")), fc.oneof(name, count, flag)),
    },
    { requiredKeys: ["symbol", "side", "qty"] },
  );
  fc.assert(
    fc.property(terms, (sent) => {
      const read = readTerms(parseFields(`35=D\x01${written(sent)}`), VENUE_TAGS);
      expect({ ...DEFAULT_TERMS, ...read }).toEqual({ ...DEFAULT_TERMS, ...sent });
    }),
    { seed: 7, numRuns: 2000 },
  );
});

it.each([
  [{ tags: { MinQty: 44 } }, /another field's tag/],
  [{ tags: { MinQty: 111 } }, /another field's tag/],
  [{ tags: { Minimum: 5 } }, /Minimum/],
  [{ logonFields: { password: "x" } }, /not a tag number/],
  [{ orderFields: { 34: "1" } }, /sets itself/],
  [{ orderFields: { 453: ["448=A|34=1"] } }, /sets itself/],
  [{ orderFields: { 453: ["FIRM"] } }, /entries written as/],
  [{ orderFields: { 453: ["448=A|447=D", "447=D|448=B"] } }, /same tag/],
  [{ orderFields: { 453: [{ 448: "A" }] } }, /entries of a group/],
  [{ version: "FIX.4.3" }, /FIXT.1.1/],
  [{ tls: { cert: "a.pem" } }, /both cert and key/],
  [{ senderCompId: "A\x01B" }, /printable ASCII/],
  [{ maxPrice: "0" }, /above zero/],
  [{ maxPrice: "1.0000001" }, /six decimals/],
  [{ sender: "A" }, /sender/],
])("refuses the config %j", (config, problem) => {
  expect(fixSessionSchema.safeParse(config).error.message).toMatch(problem);
});
