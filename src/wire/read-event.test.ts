import fc from "fast-check";
import { expect, test } from "vitest";
import { readEvent } from "./read-event.js";
import { eventSchema } from "./schemas.js";

const EVENTS = [
  { type: "order", time: 1, id: "a", symbol: "ABC", side: "buy", qty: 5, price: "10.10", hidden: false },
  { type: "order", time: 1, id: "a", symbol: "ABC", side: "sell", qty: 0, instructions: { pause: 3 } },
  { type: "cancel", time: 0, id: "a", book: true },
  { type: "replace", time: 1, id: "a", offset: "-0.01" },
  { type: "quote", time: 1, symbol: "ABC", bid: null, ask: "0" },
  { type: "sale", time: 1, symbol: "ABC", price: "1" },
  { type: "status", time: 1, symbol: "ABC", state: "halted" },
  { type: "excuse", time: 1, symbol: "ABC", reason: "outage", active: false },
  { type: "firm", time: 1, firm: "F", symbols: ["ABC"], traders: [{ id: "t" }] },
  { type: "clock", time: 1 },
];
const NAMES = [...new Set(EVENTS.flatMap(Object.keys)), "toString", "tif"];
const VALUES = [...EVENTS.flatMap(Object.values), undefined, undefined, -1, 1.5, "", "1e3", "ioc", [], {}];

test.each(EVENTS)("reads %j as the schema does", (event) => {
  expect(readEvent({ seq: 1, ...event })).toStrictEqual(eventSchema.parse(event));
});

test("agrees with the schema on damaged events", () => {
  const change = fc.tuple(fc.constantFrom(...NAMES), fc.constantFrom(...VALUES));
  fc.assert(
    fc.property(fc.constantFrom(...EVENTS), fc.array(change, { maxLength: 2 }), (event, changes) => {
      const request = JSON.parse(JSON.stringify({ ...event, ...Object.fromEntries(changes) }));
      expect(readEvent(request)).toStrictEqual(eventSchema.safeParse(request).data);
    }),
    { seed: 1, numRuns: 5000 },
  );
});
