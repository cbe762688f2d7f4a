import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { z } from "zod";
import { failing } from "../../reports/testing/results.js";
import { packageFile } from "../package.js";
import { jsonSchemas } from "./json-schemas.js";

const shipped = (name) => readFileSync(packageFile("schemas", name), "utf8");

test("schemas/ is current (if not: npm run generate)", () => {
  const files = readdirSync(packageFile("schemas")).map((name) => [name, shipped(name)]);
  expect(Object.fromEntries(files)).toEqual(Object.fromEntries(jsonSchemas()));
});

const order = { type: "order", time: 5, id: "a", symbol: "ABC", side: "buy", qty: 1, price: "10.05" };
const trade = { type: "trade", maker: "a", taker: "b", qty: 1, price: "10.05" };

test.each([
  ["request", { seq: 1, type: "hello", protocol: 1 }, { protocol: 2 }],
  ["request", { seq: 2, ...order }, { price: 10.05 }],
  ["request", { seq: 2, ...order }, { time: "09:30:00" }],
  ["reply", { seq: 1, protocol: 1, engine: "acme", rulebooks: ["price-time"], extra: 1 }, { rulebooks: [] }],
  ["reply", { seq: 2, reports: [{ ...trade, extra: 1 }] }, { reports: [{ ...trade, price: 10.05 }] }],
  ["case-line", { ...order, time: "09:30:00.002", price: 10.05 }, { prise: "1" }],
  ["case-line", { ...order, expect: { book: { a: null, b: { qty: 1 } } } }, { expect: { book: { a: { qty: "1" } } } }],
  ["report", { ...JSON.parse(JSON.stringify(failing())), later: 1 }, { verdict: "maybe" }],
])("the %s schema tells a good value from a bad one (%#)", (name, good, damage) => {
  const schema = z.fromJSONSchema(JSON.parse(shipped(`${name}.schema.json`)));
  expect(schema.safeParse(good).error).toBeUndefined();
  expect(schema.safeParse({ ...good, ...damage }).success).toBe(false);
});
