import { expect, test, vi } from "vitest";
import createAdapter from "../../examples/starter/adapter.mjs";
import { UsageError } from "../errors.js";
import { adapterEngine } from "./adapter.js";
import { calm, fatal, opened, outline } from "./testing/sessions.js";

const open = (source, timeoutMs = 10_000) => opened(adapterEngine(source, { timeoutMs }));
const sound = async () => (await open(createAdapter)).play([calm, fatal]);

function onCancel(misbehave) {
  const adapter = createAdapter();
  return { ...adapter, apply: (event) => (event.type === "cancel" ? misbehave() : adapter.apply(event)) };
}

test("an adapter sees the wire's values, with no seq", async () => {
  const adapter = createAdapter();
  const apply = vi.spyOn(adapter, "apply");
  const [{ answers }] = await (await open(adapter)).play([calm]);
  const terms = { id: "a", symbol: "ABC", side: "buy", qty: 100, price: "10.10" };
  expect(apply.mock.calls[0]).toEqual([{ type: "order", time: 1, ...terms, book: true }]);
  expect(answers[1].reports[1]).toEqual({ type: "trade", maker: "a", taker: "b", price: 10_100_000, qty: 100 });
});

test("an asynchronous adapter is called one event at a time", async () => {
  const adapter = createAdapter();
  let busy = false;
  const later = (method) => async (argument) => {
    expect(busy).toBe(false);
    busy = true;
    await new Promise(setImmediate);
    busy = false;
    return adapter[method](argument);
  };
  const engine = await open(async () => ({ hello: later("hello"), start: later("start"), apply: later("apply") }));
  expect(await engine.play([calm, fatal])).toEqual(await sound());
});

test("an adapter that changes what it is given and reuses what it returns corrupts nothing", async () => {
  const adapter = createAdapter();
  const reused = { reports: [], book: [] };
  const before = structuredClone([calm, fatal]);
  const engine = await open({
    hello: adapter.hello,
    start(start) {
      adapter.start(start);
      start.securities.pop();
    },
    apply(event) {
      const { reports, book } = adapter.apply(event);
      event.qty = 1;
      reused.reports.splice(0, 99, ...reports);
      reused.book.splice(0, 99, ...book);
      return reused;
    },
  });
  expect(await engine.play([calm, fatal])).toEqual(await sound());
  expect([calm, fatal]).toEqual(before);
});

test.each([
  ["throws", () => null.queue, "engine.crash", { stderr: expect.stringMatching(/^TypeError.*queue.*adapter.test/s) }],
  ["rejects", () => Promise.reject("gone"), "engine.crash", { stderr: "'gone'" }],
  ["never settles", () => new Promise(() => {}), "engine.timeout", {}],
  ["returns nothing", () => {}, "engine.protocol", { message: expect.stringContaining('"reports" is missing') }],
])("an adapter that %s breaks down at that event, and is made anew", async (_, misbehave, clause, details) => {
  const make = vi.fn(() => onCancel(misbehave));
  const transcripts = await (await open(make, 300)).play([fatal, calm]);
  expect(outline(transcripts)).toEqual([
    [2, clause],
    [2, undefined],
  ]);
  expect(transcripts[0].breakdown).toMatchObject(details);
  expect(make).toHaveBeenCalledTimes(2);
});

test("each adapter that a function makes is closed, and a lone one only at the end", async () => {
  const close = vi.fn();
  const made = await open(() => ({ ...createAdapter(), close }));
  await made.restart();
  await made.close();
  expect(close).toHaveBeenCalledTimes(2);

  close.mockClear();
  const lone = await open({ ...createAdapter(), close });
  await lone.restart();
  expect(close).not.toHaveBeenCalled();
  await Promise.all([lone.close(), lone.close()]);
  expect(close).toHaveBeenCalledTimes(1);
});

test("what is not an adapter is a usage error", async () => {
  const error = await open({ hello() {} }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain("The adapter has no start, apply");
});
