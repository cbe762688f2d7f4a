import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { packageFile } from "../package.js";
import { bookcheck } from "../testing/cli.js";
import { readSecurities } from "./securities.js";
import { fileOf, SAVED_AS } from "./testing/files.js";

const MANUAL = readFileSync(packageFile("docs/files.md"), "utf8");
const example = (language) => new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, "s").exec(MANUAL)[1];
const CASE = example("jsonl");

/** With blank lines and bare numbers, in each encoding. */
const untidy = (text) =>
  Object.values(SAVED_AS).map((save) => fileOf(save(text.replace(/"(10\.\d+)"/g, "$1").replaceAll("\n", "\n\n"))));

test("the manual's case passes, however it is saved", async () => {
  const { code, stdout } = await bookcheck(["replay", fileOf(CASE), ...untidy(CASE)]);
  expect(stdout).toContain("10 passed, 0 failed, 0 skipped");
  expect(code).toBe(0);
});

test("a wrong expectation fails at its line, however it is saved", async () => {
  const { code, stdout } = await bookcheck(["replay", ...untidy(CASE.replace('"qty":200', '"qty":201'))]);
  expect(stdout.match(/^FAIL .*:5$/gm)).toHaveLength(9);
  expect(code).toBe(1);
});

test.each([
  [
    SAVED_AS["UTF-16BE"](CASE.replace('"price":"10.06"', '"prise":1')),
    '3: unknown field "prise"; did you mean "price"?',
  ],
  [Buffer.from(CASE.replace("An IOC", "Caf\xe9"), "latin1"), "1: this is not valid UTF-8; save the file as UTF-8"],
  ["[".repeat(100_000), "1: nested deeper than the limit of 32 levels"],
])("a bad case is exit 2, with its file, line and cause (%#)", async (content, cause) => {
  const path = fileOf(content);
  expect(await bookcheck(["replay", path])).toMatchObject({ code: 2, stderr: `bookcheck: ${path}:${cause}\n` });
});

test("the manual's securities file reads", () => {
  expect(readSecurities(fileOf(example("csv")))).toEqual([
    { symbol: "ABC", tier: 1, roundLot: 40, previousClose: 300_100_000 },
    { symbol: "XYZ", tier: 2, roundLot: 100, pilotGroup: "G3", previousClose: 4_550_000 },
  ]);
});
