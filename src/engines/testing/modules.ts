import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageFile } from "../../package.js";
import { scratch } from "../../testing/cli.js";

export const STARTER = JSON.stringify(pathToFileURL(packageFile("examples/starter/adapter.mjs")).href);

export function moduleFile(name, source) {
  const path = join(scratch(), name);
  writeFileSync(path, source);
  return path;
}

/** A module with a sound adapter that runs some code before each cancel. */
export const onCancel = (code) =>
  moduleFile(
    "adapter.mjs",
    `import create from ${STARTER};
    const adapter = create();
    export default { ...adapter, apply(event) {
      if (event.type === "cancel") { console.log("about to cancel"); ${code} }
      return adapter.apply(event);
    } };`,
  );

/** The code, the clause and the message. */
export const HOSTILE_MODULES = [
  ["for (;;);", "engine.timeout", /no reply/],
  ["for (;;) console.log('about to cancel');", "engine.timeout", /no reply/],
  ["return new Promise(() => {});", "engine.timeout", /no reply/],
  ["process.exit(0);", "engine.crash", /exited with code 0/],
  ["throw new Error('lost the book');", "engine.crash", /threw an error/],
  ["return new Promise(() => setTimeout(() => null.queue));", "engine.crash", /threw an error/],
  ["return { reports: [{ type: 'cancelled', id: 'a', qty: NaN }] };", "engine.protocol", /"qty" is null/],
];
