import { once } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { Worker } from "node:worker_threads";
import type { Hello } from "../../properties/engine.js";
import type { EngineSpec } from "../engines/open.js";
import { UsageError } from "../errors.js";
import type { Plan } from "./plan.js";
import type { Station } from "./station.js";

export interface Briefing {
  readonly spec: EngineSpec;
  readonly plan: Plan;
  readonly number: number;
}

export type Request =
  | { readonly job: "explore"; readonly args: Parameters<Station["explore"]> }
  | { readonly job: "investigate"; readonly args: Parameters<Station["investigate"]> }
  | { readonly job: "close" };

export interface RemoteStation extends Station {
  close(): Promise<void>;
}

/** Starts a station in a thread of its own. Its engine must greet as the first one did. */
export async function startWorker(briefing: Briefing, hello: Hello): Promise<RemoteStation> {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: briefing });
  let failure: unknown;
  worker.on("error", (error) => (failure = error));
  const reply = async () => (await once(worker, "message"))[0];
  const ask = (request: Request) => {
    if (failure) return Promise.reject(failure);
    worker.postMessage(request);
    return reply();
  };
  const close = async () => {
    await ask({ job: "close" }).catch(() => {});
    await worker.terminate();
  };
  if (!isDeepStrictEqual(await reply(), structuredClone(hello))) {
    await close();
    throw new UsageError("A second engine process gave another hello than the first.");
  }
  return {
    explore: (...args) => ask({ job: "explore", args }),
    investigate: (...args) => ask({ job: "investigate", args }),
    close,
  };
}
