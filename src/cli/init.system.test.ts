import { readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { bookcheck, scratch } from "../testing/cli.js";

test.each([
  [[], ["adapter.mjs", "bookcheck.config.json", "order-book.mjs"], "starter"],
  [["--starter", "python"], ["bookcheck.config.json", "engine.py"], "python-example"],
])("init %j writes a starter that passes doctor and run", async (flags, files, name) => {
  const init = await bookcheck(["init", "my engine/test", ...flags]);
  const cwd = join(init.cwd, "my engine/test");
  expect(init.code).toBe(0);
  expect(readdirSync(cwd).sort()).toEqual(files);
  expect((await bookcheck(["doctor"], { cwd })).code).toBe(0);
  const run = await bookcheck(["run", "--seed", "1", "--sessions", "500"], { cwd });
  expect(run.report()).toMatchObject({ verdict: "pass", engine: { name } });
  expect(run.code).toBe(0);
});

test("init writes nothing if any of its files is there, even as a broken link", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "order-book.mjs"), "mine");
  symlinkSync("elsewhere", join(cwd, "adapter.mjs"));
  const { code, stderr } = await bookcheck(["init"], { cwd });
  expect(code).toBe(2);
  expect(stderr).toContain("would overwrite adapter.mjs, order-book.mjs");
  expect(readdirSync(cwd).sort()).toEqual(["adapter.mjs", "order-book.mjs"]);
  expect(readFileSync(join(cwd, "order-book.mjs"), "utf8")).toBe("mine");
});

test("init says so if the folder is a file", async () => {
  const cwd = scratch();
  writeFileSync(join(cwd, "notes"), "");
  const { code, stderr } = await bookcheck(["init", "notes"], { cwd });
  expect([code, stderr]).toEqual([2, "bookcheck: notes: cannot write: a part of this path is a file, not a folder\n"]);
});

test.each([
  ["cpp", "engine.cpp", "g++ "],
  ["java", "Main.java", "javac "],
  ["rust", "engine.rs", "rustc "],
])(
  "init --starter %s writes one source file, and gives the build command that the file gives",
  async (name, file, compiler) => {
    const { code, stdout, cwd } = await bookcheck(["init", "--starter", name]);
    expect([code, readdirSync(cwd).sort()]).toEqual([0, ["bookcheck.config.json", file].sort()]);
    const build = stdout.split("\n").find((line) => line.startsWith(`  ${compiler}`));
    expect(readFileSync(join(cwd, file), "utf8")).toContain(`${build}\n`);
  },
);
