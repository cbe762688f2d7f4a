import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { openEngine } from "../engines/open.js";
import { loadRulebooks } from "../rulebook-file.js";
import { scopesOf } from "./plan.js";
import { stationFor } from "./station.js";
import type { Briefing, Request } from "./workers.js";

// A worker thread: one station, with an engine process of its own.

const { spec, plan, number } = workerData as Briefing;
const port = parentPort as MessagePort;
const engine = await openEngine(spec, number);
const station = stationFor(scopesOf(plan, await loadRulebooks(plan.rulebooks), engine.hello), plan.seed, engine);

function serve(request: Request) {
  if (request.job === "explore") return station.explore(...request.args);
  return request.job === "investigate" ? station.investigate(...request.args) : engine.close();
}

let turn = Promise.resolve();
port.on("message", (request: Request) => {
  turn = turn.then(async () => port.postMessage(await serve(request)));
});
port.postMessage(engine.hello);
