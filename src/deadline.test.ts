import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { Deadline } from "./deadline.js";

const turn = () => new Promise(setImmediate);
beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] }));
afterEach(() => vi.useRealTimers());

test("time that passes before the thread is free does not count", async () => {
  const expire = vi.fn();
  new Deadline(100, expire);
  vi.advanceTimersByTime(500);
  await turn();
  vi.advanceTimersByTime(99);
  await turn();
  expect(expire).not.toHaveBeenCalled();
  vi.advanceTimersByTime(1);
  await turn();
  expect(expire).toHaveBeenCalledOnce();
});

test.each(["renew", "cancel"])("a reply that was already waiting may still %s it", async (method) => {
  const expire = vi.fn();
  const deadline = new Deadline(100, expire);
  await turn();
  vi.advanceTimersByTime(100);
  deadline[method]();
  await turn();
  expect(expire).not.toHaveBeenCalled();
});
