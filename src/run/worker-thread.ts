import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { openEngine } from "../engines/open.js";
import { loadRulebooks } from "../rulebook-file.js";
import { scopesOf } from "./plan.js";
import type { Briefing, Request } from "./threads.js";
import { workerFor } from "./worker.js";

// A worker thread: it plays blocks of sessions against an engine process of its own.

const { spec, plan, number } = workerData as Briefing;
const port = parentPort as MessagePort;
const engine = await openEngine(spec, number);
const worker = workerFor(scopesOf(plan, await loadRulebooks(plan.rulebooks), engine.hello), plan.seed, engine);

const serve = (request: Request) => (request.job === "play" ? worker.play(request.block) : engine.close());

let turn = Promise.resolve();
port.on("message", (request: Request) => {
  turn = turn.then(async () => port.postMessage(await serve(request)));
});
port.postMessage(engine.hello);
