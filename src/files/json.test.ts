import { expect, test } from "vitest";
import { z } from "zod";
import { settingsSchema } from "../wire/schemas.js";
import { readJsonFile } from "./json.js";
import { fileOf, refusal, SAVED_AS } from "./testing/files.js";

const schema = z.strictObject({
  engine: z.string(),
  sessions: z.int().min(1).optional(),
  rulebook: z.array(z.string()).optional(),
  settings: settingsSchema.optional(),
});
const read = (path) => readJsonFile(path, schema);

test.each(Object.entries(SAVED_AS))("saved as %s, a bare decimal keeps its digits", (_, save) => {
  const text = '\n{\n  "engine": "é",\n\n  "sessions": 5,\n  "settings": { "takeFee": 0.0030 }\n}\n';
  expect(read(fileOf(save(text)))).toEqual({ engine: "é", sessions: 5, settings: { takeFee: "0.0030" } });
});

test.each([
  [" \n", "1: the file is empty"],
  ['{\n"engin": "x"}', '2: unknown field "engin"; did you mean "engine"?'],
  ['{"engine": "x",\n"colour": 1}', '2: unknown field "colour"; the fields are engine, sessions, rulebook, settings'],
  ['{"engine": "x",\n"__proto__": {}}', '2: unknown field "__proto__"'],
  [
    '{"engine": "x",\n"settings": {\n"qdp_cancel": "none"}}',
    '3: settings: unknown field "qdp_cancel"; did you mean "qdpCancel"?',
  ],
  ['{"engine": "x",\n"\\u0065ngine": "y"}', '2: the field "engine" is given twice'],
  ['{"engine": "x", "rulebook": [\n"a",\n7]}', "3: rulebook[1] must be a string, not 7"],
  ['{"engine": "x",\n"sessions": 0}', "2: sessions must be at least 1, not 0"],
  ['{"engine": "x",\n"sessions": 1.5}', "2: sessions must be a whole number, not 1.5"],
  ["\n{}", "2: engine is missing"],
  ["[]", "1: the value must be an object, not a list"],
  ['{"engine": "x",\n}', "2: not valid JSON: expected a field name in double quotes"],
  ['{\n// why\n"engine": "x"}', "2: not valid JSON: JSON has no comments"],
  ['{"engine": "C:\\work"}', "1: not valid JSON: a backslash in a string must be doubled"],
  ['{"engine": "x"}\n{}', "2: not valid JSON: expected nothing more"],
  [`\n${"[".repeat(1_000_000)}`, "2: nested deeper than the limit of 32 levels"],
  [`${"[},".repeat(200_000)}`, "1: not valid JSON"],
  [`[${"1,".repeat(1_000_000)}1]`, "1: more values than the limit of 250,000"],
  [" ".repeat(5_000_000), "the file is larger than the limit of 4 MB"],
])("a bad file is refused with its line and cause (%#)", (text, cause) => {
  expect(refusal(read, text).slice(0, cause.length)).toBe(cause);
});

test("brackets in a string are not nesting", () => {
  const engine = `\\"${"[".repeat(100)}`;
  expect(read(fileOf(JSON.stringify({ engine })))).toEqual({ engine });
});
