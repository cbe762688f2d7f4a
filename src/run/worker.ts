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

port.on("message", async (request: Request) => {
  if (request.job === "explore") port.postMessage(await station.explore(...request.args));
  else if (request.job === "investigate") port.postMessage(await station.investigate(...request.args));
  else port.postMessage(await engine.close());
});
port.postMessage(engine.hello);
