import { availableParallelism } from "node:os";
import { isDeepStrictEqual } from "node:util";
import { Worker as Thread } from "node:worker_threads";
import type { Hello } from "../../properties/engine.js";
import type { EngineSpec } from "../engines/open.js";
import { UsageError } from "../errors.js";
import type { Plan } from "./plan.js";
import type { Block, Worker } from "./worker.js";

export interface Briefing {
  readonly spec: EngineSpec;
  readonly plan: Plan;
  readonly number: number;
}

export type Request = { readonly job: "play"; readonly block: Block } | { readonly job: "close" };

interface ThreadWorker extends Worker {
  close(): Promise<void>;
}

/** Starts a worker in a thread of its own. Its engine must greet as the first one did. */
async function startThread(briefing: Briefing, hello: Hello): Promise<ThreadWorker> {
  const thread = new Thread(new URL("./worker-thread.js", import.meta.url), { workerData: briefing });
  // A worker answers in the order asked.
  const waiting: { resolve(reply: never): void; reject(error: unknown): void }[] = [];
  let failure: unknown;
  thread.on("message", (reply) => waiting.shift()?.resolve(reply as never));
  thread.on("error", (error) => {
    failure = error;
    for (const { reject } of waiting.splice(0)) reject(error);
  });
  const reply = () =>
    new Promise<never>((resolve, reject) => (failure ? reject(failure) : waiting.push({ resolve, reject })));
  const ask = (request: Request) => {
    thread.postMessage(request);
    return reply();
  };
  const close = async () => {
    await ask({ job: "close" }).catch(() => {});
    await thread.terminate();
  };
  if (!isDeepStrictEqual(await reply(), structuredClone(hello))) {
    await close();
    throw new UsageError("A second engine process gave another hello than the first.");
  }
  return {
    // This thread is busy with blocks of its own, so a worker would otherwise wait for each of its next.
    backlog: 2,
    play: (block) => ask({ job: "play", block }),
    close,
  };
}

/** A worker that is starting. It gives undefined if it could not, and can be done without. */
export type StartingThread = Promise<ThreadWorker | undefined>;

interface Need extends Omit<Briefing, "number"> {
  readonly hello: Hello;
  /** How many the user asked for, this thread included. */
  readonly workers?: number;
  readonly sessions: number;
  /** They are not started until this settles, and not at all if it gives false. */
  readonly whenNeeded?: Promise<boolean>;
}

/** A worker takes about as long to start as this many sessions take to check. */
const SESSIONS_WORTH_A_WORKER = 1_500;

/** Starts the workers beyond this thread. Unless the user asked for them, one that cannot start is done without. */
export function startThreads({ spec, plan, hello, workers, sessions, whenNeeded }: Need): StartingThread[] {
  // A gateway may allow one logon.
  const byDefault =
    spec.kind === "fix" ? 1 : Math.min(availableParallelism(), Math.ceil(sessions / SESSIONS_WORTH_A_WORKER));
  return Array.from({ length: Math.max(0, (workers ?? byDefault) - 1) }, (_, index) => {
    const start = () => startThread({ spec, plan, number: index + 1 }, hello);
    const starting = whenNeeded?.then((isNeeded) => (isNeeded ? start() : undefined)) ?? start();
    const optional = starting.catch(() => undefined);
    return workers === undefined ? optional : starting;
  });
}

export async function closeThreads(threads: readonly StartingThread[]): Promise<void> {
  await Promise.all(threads.map(async (thread) => (await thread.catch(() => undefined))?.close()));
}
