import { writeSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { LineSplitter } from "../wire/lines.js";
import { describeThrown, makeAdapter, replyTo, THREW_CODE } from "./adapter-calls.js";

// The program that runs an adapter module: `node adapter-host.js MODULE DESCRIPTOR`. Requests come on stdin.
// Replies have a descriptor of their own, which leaves the console to the adapter.

const [path = "", descriptor] = process.argv.splice(2);
const replies = Number(descriptor);

async function load(): Promise<unknown> {
  const module = /\.[cm]?ts$/.test(path)
    ? await (await import("jiti")).createJiti(import.meta.url).import(path)
    : await import(pathToFileURL(path).href);
  // CommonJS compiled from a module holds its default export one level down.
  return module.default?.default ?? module.default;
}

/** Each reply leaves before the next call, so a crash or an endless loop loses none. */
function send(line: string): void {
  const bytes = Buffer.from(`${line}\n`);
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(replies, bytes, sent);
}

function crash(error: unknown): never {
  process.stderr.write(`${describeThrown(error)}\n`);
  process.exit(THREW_CODE);
}

// Node queues what a full pipe will not take, which would lose an adapter's last words and let a flood fill memory.
for (const stream of [process.stdout, process.stderr]) {
  (stream as { _handle?: { setBlocking?(on: boolean): void } })._handle?.setBlocking?.(true);
}
process.on("uncaughtException", crash);
// A promise that never settles is a hang. With nothing else to wait for, Node would make it an exit.
setInterval(() => {}, 2 ** 30);

try {
  const adapter = await makeAdapter(await load());
  const splitter = new LineSplitter();
  for await (const chunk of process.stdin) {
    for (const line of splitter.push(chunk)) {
      const reply = replyTo(adapter, line as string);
      send(typeof reply === "string" ? reply : await reply);
    }
  }
  await adapter.close?.();
  process.exit(0);
} catch (error) {
  crash(error);
}
