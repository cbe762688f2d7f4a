import { availableParallelism } from "node:os";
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

interface RemoteStation extends Station {
  close(): Promise<void>;
}

/** Starts a station in a thread of its own. Its engine must greet as the first one did. */
async function startWorker(briefing: Briefing, hello: Hello): Promise<RemoteStation> {
  const worker = new Worker(new URL("./worker.js", import.meta.url), { workerData: briefing });
  // A worker answers in the order asked.
  const waiting: { resolve(reply: never): void; reject(error: unknown): void }[] = [];
  let failure: unknown;
  worker.on("message", (reply) => waiting.shift()?.resolve(reply as never));
  worker.on("error", (error) => {
    failure = error;
    for (const { reject } of waiting.splice(0)) reject(error);
  });
  const reply = () =>
    new Promise<never>((resolve, reject) => (failure ? reject(failure) : waiting.push({ resolve, reject })));
  const ask = (request: Request) => {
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
    // This thread is busy with blocks of its own, so a worker would otherwise wait for each of its next.
    backlog: 2,
    explore: (...args) => ask({ job: "explore", args }),
    investigate: (...args) => ask({ job: "investigate", args }),
    close,
  };
}

/** A station that is starting. It gives undefined if it could not, and can be done without. */
export type Helper = Promise<RemoteStation | undefined>;

interface Need extends Omit<Briefing, "number"> {
  readonly hello: Hello;
  /** How many the user asked for, this thread included. */
  readonly workers?: number;
  readonly sessions: number;
}

/** A worker takes about as long to start as this many sessions take to check. */
const SESSIONS_WORTH_A_WORKER = 1_500;

/** Starts the workers beyond this thread. Unless the user asked for them, one that cannot start is done without. */
export function startHelpers({ spec, plan, hello, workers, sessions }: Need): Helper[] {
  // A gateway may allow one logon.
  const byDefault =
    spec.kind === "fix" ? 1 : Math.min(availableParallelism(), Math.ceil(sessions / SESSIONS_WORTH_A_WORKER));
  return Array.from({ length: Math.max(0, (workers ?? byDefault) - 1) }, (_, index) => {
    const starting = startWorker({ spec, plan, number: index + 1 }, hello);
    const optional = starting.catch(() => undefined);
    return workers === undefined ? optional : starting;
  });
}

export async function closeHelpers(helpers: readonly Helper[]): Promise<void> {
  await Promise.all(helpers.map(async (helper) => (await helper.catch(() => undefined))?.close()));
}
