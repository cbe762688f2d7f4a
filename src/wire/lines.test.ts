import fc from "fast-check";
import { expect, test } from "vitest";
import { clip, LineSplitter } from "./lines.js";

test("lines come out whole, wherever the chunks end", () => {
  const text = fc.string({ unit: "grapheme" }).filter((line) => !line.includes("\n"));
  fc.assert(
    fc.property(fc.array(text), fc.integer({ min: 1, max: 20 }), (lines, size) => {
      const bytes = Buffer.from(lines.map((line) => `${line}\n`).join(""));
      const splitter = new LineSplitter();
      const read = [];
      for (let at = 0; at < bytes.length; at += size) read.push(...splitter.push(bytes.subarray(at, at + size)));
      expect(read).toEqual(lines);
    }),
    { seed: 1 },
  );
});

test("a line that is not UTF-8 does not spoil its neighbours", () => {
  const bytes = Buffer.concat([Buffer.from("é\na"), Buffer.from([0xff]), Buffer.from("\n€\nhalf")]);
  const splitter = new LineSplitter();
  expect(splitter.push(bytes)).toEqual(["é", { problem: "is not valid UTF-8", start: "a\ufffd" }, "€"]);
  expect(splitter.unfinished).toBe("half");
});

test("a line may have 16 MiB; a longer one is told once, before it ends, and skipped", () => {
  const full = Buffer.alloc(16 * 2 ** 20, "x");
  const splitter = new LineSplitter();
  splitter.push(full);
  expect(splitter.push(Buffer.from("\n"))[0].length).toBe(full.length);
  splitter.push(full);
  const [overlong] = splitter.push(Buffer.from("x"));
  expect(overlong.problem).toBe("is longer than 16 MiB");
  expect(clip(overlong)).toBe(`${"x".repeat(400)}…`);
  expect(splitter.push(full)).toEqual([]);
  expect(splitter.push(Buffer.from("x\nnext\n"))).toEqual(["next"]);
});
