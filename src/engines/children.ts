import { spawnSync } from "node:child_process";
import { getEnvironmentData, isMainThread, setEnvironmentData } from "node:worker_threads";

// Each engine leads a process group. The groups are listed in shared memory, which worker threads inherit, so the
// main thread can kill them all as it exits, however busy the workers are.

const KEY = "bookcheck.children";
const CAPACITY = 4096;
const [EXITING, STARTING, FIRST_GROUP] = [0, 1, 2];
const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP", "SIGQUIT"] as const;
const START_WAIT_MS = 2000;

let table: Int32Array | undefined;

function groups(): Int32Array {
  if (table) return table;
  const inherited = isMainThread ? undefined : (getEnvironmentData(KEY) as SharedArrayBuffer | undefined);
  const memory = inherited ?? new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT * (FIRST_GROUP + CAPACITY));
  table = new Int32Array(memory);
  if (!inherited) {
    setEnvironmentData(KEY, memory);
    process.on("exit", killAll);
    if (isMainThread) for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  }
  return table;
}

/**
 * Makes sure that no engine outlives this process, whichever thread started it. Call it in the main thread before
 * starting a worker. A signal that has a listener of its own is left to that listener, which must end in an exit.
 */
export function watchChildren(): void {
  groups();
}

function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  killAll();
  process.removeListener(signal, onSignal);
  process.kill(process.pid, signal);
}

function killAll(): void {
  const shared = groups();
  Atomics.store(shared, EXITING, 1);
  // A worker may be between starting a process and listing it.
  const deadline = performance.now() + START_WAIT_MS;
  while (Atomics.load(shared, STARTING) > 0 && performance.now() < deadline) Atomics.wait(shared, EXITING, 1, 1);
  for (let slot = FIRST_GROUP; slot < shared.length; slot++) {
    const pid = Atomics.exchange(shared, slot, 0);
    if (pid !== 0) signalGroup(pid, "SIGKILL");
  }
}

/** Starts a process that leads a group, and lists the group until `killGroup`. */
export function startGroup<Child extends { readonly pid?: number | undefined }>(start: () => Child): Child {
  const shared = groups();
  Atomics.add(shared, STARTING, 1);
  try {
    if (Atomics.load(shared, EXITING) === 1) throw new Error("bookcheck is exiting");
    const child = start();
    if (child.pid !== undefined) swap(0, child.pid);
    return child;
  } finally {
    Atomics.sub(shared, STARTING, 1);
  }
}

/** Kills the group and forgets it, since its number may now be given to a stranger. */
export function killGroup(pid: number): void {
  signalGroup(pid, "SIGKILL");
  swap(pid, 0);
}

function swap(from: number, to: number): void {
  const shared = groups();
  for (let slot = FIRST_GROUP; slot < shared.length; slot++) {
    if (Atomics.compareExchange(shared, slot, from, to) === from) return;
  }
}

export function signalGroup(pid: number, signal: NodeJS.Signals): void {
  try {
    if (process.platform === "win32") spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    else process.kill(-pid, signal);
  } catch {
    // The group has already gone.
  }
}
