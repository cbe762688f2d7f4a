import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { scratch } from "../testing/cli.js";
import { fileOf, refusal, SAVED_AS } from "./testing/files.js";
import { decoded, linesOf, MEGABYTE, readLineBatches, readText } from "./text.js";
import { writeAtomically } from "./write.js";

async function streamed(path) {
  const lines = [];
  for await (const { texts, line } of readLineBatches(path))
    lines.push(...texts.map((text, index) => ({ text: decoded(text), line: line + index })));
  return lines.filter(({ text }) => text.trim() !== "");
}

describe.each(Object.entries(SAVED_AS))("a file saved as %s", (_, save) => {
  test("gives its lines, less the blank ones, with their numbers", async () => {
    const path = fileOf(save("one\n\n \t\nSociété 𝄞 \ufffd\n"));
    const lines = [
      { text: "one", line: 1 },
      { text: "Société 𝄞 \ufffd", line: 4 },
    ];
    expect(await streamed(path)).toEqual(lines);
    expect([...linesOf(path)]).toEqual(lines);
  });

  test("reads the same wherever a chunk ends", async () => {
    for (const length of [
      32_762, 32_763, 32_764, 32_765, 32_766, 65_528, 65_529, 65_530, 65_531, 65_532, 65_533, 65_534,
    ]) {
      const texts = ["x".repeat(length), "𝄞", "last"];
      const lines = await streamed(fileOf(save(`${texts.join("\n")}\n`)));
      expect(lines).toEqual(texts.map((text, index) => ({ text, line: index + 1 })));
    }
  });
});

test("joined files may each have a byte-order mark", async () => {
  expect((await streamed(fileOf("\ufeffa\n\ufeffb\n"))).map(({ text }) => text)).toEqual(["a", "b"]);
});

test("a bad byte is refused with its line, however deep in the file", async () => {
  const content = Buffer.from(`${"a line\r\n".repeat(20_000)}caf\xe9\n`, "latin1");
  expect(refusal(readText, content)).toBe("20001: this is not valid UTF-8; save the file as UTF-8");
  // A log may hold text in any code page, so a stream lets the byte through.
  expect((await streamed(fileOf(content))).at(-1)).toEqual({ text: "caf\ufffd", line: 20_001 });
});

describe("a gzip archive", () => {
  const TEXTS = Array.from({ length: 30_000 }, (_, index) => `line ${(index * 7919) % 100_003}`);
  const PACKED = gzipSync(TEXTS.join("\r\n"));
  const texts = async (content) => (await streamed(fileOf(content))).map(({ text }) => text);

  test("is read whole, also if it is several joined, is padded, or holds UTF-16", async () => {
    expect(await texts(PACKED)).toEqual(TEXTS);
    expect(await texts(Buffer.concat([gzipSync("a\n"), gzipSync("b"), Buffer.alloc(200_000)]))).toEqual(["a", "b"]);
    expect(await texts(gzipSync(Buffer.from("\ufeffé\nb", "utf16le")))).toEqual(["é", "b"]);
  });

  test("gives all that it has if it is cut short, and says so", async () => {
    const batches = [];
    for await (const batch of readLineBatches(fileOf(PACKED.subarray(0, -8)))) batches.push(batch);
    expect([batches.flatMap((batch) => batch.texts), batches.at(-1).isCutShort]).toEqual([TEXTS, true]);
  });

  test("is refused if it is damaged", async () => {
    await expect(texts(Buffer.from(PACKED).fill(0, 5000, 5100))).rejects.toThrow("the gzip archive is damaged");
  });

  test("is refused at a line that is too long, with the rest still packed", async () => {
    const bomb = Buffer.concat([...Array(2000).fill(gzipSync("x".repeat(8 * MEGABYTE))), Buffer.from("damage")]);
    await expect(texts(bomb)).rejects.toThrow(":1: the line is longer than the limit of 8 MB");
  });
});

test.each([
  [Buffer.from("\ufeffa\nb", "utf16le").subarray(0, -1), "2: this is not valid UTF-16LE"],
  [Buffer.from("fffe00007b000000", "hex"), "1: this is UTF-32"],
  [gzipSync("a"), "1: this is a gzip archive"],
  [Buffer.from("PK\x03\x04"), "1: this is a workbook"],
])("what is not text is named (%#)", (content, cause) => expect(refusal(readText, content)).toContain(cause));

test("a file and a line have limits", async () => {
  const long = `a\n${"x".repeat(8 * MEGABYTE + 1)}`;
  expect(refusal((path) => readText(path, { maxBytes: MEGABYTE }), long)).toBe(
    "the file is larger than the limit of 1 MB",
  );
  expect(refusal((path) => [...linesOf(path)], long)).toBe("2: the line is longer than the limit of 8 MB");
  await expect(streamed(fileOf(long))).rejects.toThrow(":2: the line is longer than the limit of 8 MB");
});

test("a missing file and a folder are told apart", async () => {
  const folder = scratch();
  expect(() => readText(join(folder, "gone"))).toThrow("gone: cannot read: no such file");
  await expect(streamed(folder)).rejects.toThrow("cannot read: this is a folder");
});

describe("writeAtomically", () => {
  test("makes the folder, replaces the file and leaves nothing else", () => {
    const path = join(scratch(), "a", "b", "report.json");
    writeAtomically(path, "old");
    chmodSync(path, 0o600);
    const before = statSync(path).ino;
    writeAtomically(path, "new");
    expect(readFileSync(path, "utf8")).toBe("new");
    expect(statSync(path).ino).not.toBe(before);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect(readdirSync(dirname(path))).toEqual(["report.json"]);
  });

  test("writes through a link", () => {
    const target = fileOf("old");
    symlinkSync(target, `${target}.link`);
    writeAtomically(`${target}.link`, "new");
    expect(readFileSync(target, "utf8")).toBe("new");
  });

  test("says why it cannot write", () => {
    expect(() => writeAtomically(join(fileOf(""), "x"), "")).toThrow("cannot write: a part of this path is a file");
    expect(() => writeAtomically(scratch(), "")).toThrow("cannot write: this is a folder");
  });
});
