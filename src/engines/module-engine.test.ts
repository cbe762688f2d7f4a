import { afterEach, expect, test, vi } from "vitest";
import { UsageError } from "../errors.js";
import { openModuleEngine } from "./module-engine.js";
import { HOSTILE_MODULES, moduleFile, onCancel, STARTER } from "./testing/modules.js";
import { calm, fatal, opened, outline } from "./testing/sessions.js";

const open = (path, timeoutMs = 30_000) => opened(openModuleEngine(path, { timeoutMs }));
afterEach(() => vi.unstubAllEnvs());

test.each([
  ["a.mjs", `export { default } from ${STARTER};`],
  ["a.cjs", `module.exports = async () => (await import(${STARTER})).default();`],
  ["compiled.cjs", `exports.default = async () => (await import(${STARTER})).default();`],
  ["a.ts", `import create from ${STARTER};\nconst adapter: object = create();\nexport default adapter;`],
])("%s is loaded", async (name, source) => {
  const engine = await open(moduleFile(name, source));
  expect(engine.hello.engine).toBe("starter");
  expect(outline(await engine.play([calm]))).toEqual([[2, undefined]]);
});

test("console noise is harmless", async () => {
  const engine = await open(onCancel('process.stdout.write("x".repeat(1e6)); console.error("{}");'));
  expect(outline(await engine.play([fatal]))).toEqual([[4, undefined]]);
});

test.each(HOSTILE_MODULES)("%s is %s at its own event", async (code, clause, message) => {
  const engine = await open(onCancel(code), clause === "engine.timeout" ? 700 : undefined);
  const transcripts = await engine.play([...Array(500).fill(calm), fatal, calm]);
  expect(outline(transcripts.slice(499))).toEqual([
    [2, undefined],
    [2, clause],
    [2, undefined],
  ]);
  expect(transcripts[500].breakdown.message).toMatch(message);
  expect(transcripts[500].breakdown.stderr).toContain("about to cancel");
});

test("running out of memory in one large step is survived", async () => {
  vi.stubEnv("NODE_OPTIONS", "--max-old-space-size=64");
  const engine = await open(onCancel("const prices = []; for (;;) prices.push(1.5);"));
  const [broken, after] = await engine.play([fatal, calm]);
  expect(broken).toMatchObject({ answers: [{}, {}], breakdown: { message: expect.stringContaining("out of memory") } });
  expect(after.breakdown).toBeUndefined();
});

test.each([
  [() => "no-such-adapter.js", /no adapter module at .*no-such-adapter.js/],
  [() => moduleFile("a.mjs", "export default {{"), /SyntaxError/],
  [() => moduleFile("a.mjs", "import 'no-such-package';"), /Cannot find package 'no-such-package'/],
  [() => moduleFile("a.mjs", "export const adapter = {};"), /default export/],
])("a module that cannot be used is a usage error (%#)", async (path, message) => {
  const error = await open(path()).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toMatch(message);
});
