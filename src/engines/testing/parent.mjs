// Starts one engine in the main thread and one in a worker that then stays busy, and ends as it is told.
import { once } from "node:events";
import { isMainThread, parentPort, Worker, workerData } from "node:worker_threads";
import { watchChildren } from "../../../dist/src/engines/children.js";
import { openCommandEngine } from "../../../dist/src/engines/command-engine.js";

if (isMainThread) {
  const [command, ending] = process.argv.slice(2);
  if (ending === "handled SIGINT") process.once("SIGINT", () => setTimeout(() => process.exit(130), 50));
  watchChildren();
  await once(new Worker(new URL(import.meta.url), { workerData: command }), "message");
  await openCommandEngine(command, { timeoutMs: 1000 });
  if (ending === "exit") process.exit(0);
  if (ending === "error") throw new Error("a fault of the suite's own");
  process.kill(process.pid, ending.split(" ").at(-1));
} else {
  await openCommandEngine(workerData, { timeoutMs: 1000 });
  parentPort.postMessage("open");
  for (;;);
}
