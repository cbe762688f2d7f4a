import { mkdirSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../testing/cli.js";
import { digestOfPath } from "./tested.js";

test("a file's digest is its SHA-256", () => {
  const path = join(scratch(), "engine");
  writeFileSync(path, "abc");
  expect(digestOfPath(path).sha256).toBe("ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
});

test("a folder's goes by its files' names and content, and not by its place or the reports in it", () => {
  const [one, two] = [scratch(), scratch()].map((folder) => {
    for (const name of ["lib", "out"]) mkdirSync(join(folder, name));
    writeFileSync(join(folder, "lib/a"), "abc");
    writeFileSync(join(folder, "out/report.json"), folder);
    return { folder, digest: () => digestOfPath(folder, join(folder, "out")).sha256 };
  });
  expect(one.digest()).toBe(two.digest());
  writeFileSync(join(two.folder, "lib/a"), "abd");
  expect(one.digest()).not.toBe(two.digest());
  const before = one.digest();
  renameSync(join(one.folder, "lib/a"), join(one.folder, "lib/b"));
  expect(one.digest()).not.toBe(before);
});

test("a build that is missing or empty is refused", () => {
  expect(() => digestOfPath("no-such-build")).toThrow("no-such-build: cannot read: no such file");
  expect(() => digestOfPath(scratch())).toThrow("holds no files");
});
