import { commandLauncher } from "../engines/command-engine.js";
import { within } from "../engines/link.js";
import { encodeHello } from "../wire/requests.js";

/** What an engine did with one `hello` and then the end of its input, as under `echo ... | engine`. */
export interface Echo {
  /** How long its first line took. Absent if none came. */
  readonly replyMs?: number;
  /** Completes "It ...". Absent if it was still running. */
  readonly ended?: string;
}

/** Ending the input makes an engine flush, which tells one that buffers its replies from one that hangs. */
export async function echoHello(command: string, timeoutMs: number): Promise<Echo> {
  const began = performance.now();
  const [replied, ended] = [latch<number>(), latch<string>()];
  const link = commandLauncher(command).launch({
    lines: (lines) => lines.length > 0 && replied.set(performance.now() - began),
    ended: ended.set,
  });
  link.send(encodeHello(1));
  link.endInput();
  if (await within(timeoutMs, Promise.race([replied.done, ended.done]))) await within(timeoutMs, ended.done);
  const echo = { replyMs: replied.value, ended: ended.value };
  await link.stop(0);
  return echo;
}

function latch<T>() {
  let open = () => {};
  const state = {
    value: undefined as T | undefined,
    done: new Promise<void>((resolve) => {
      open = resolve;
    }),
    set(value: T) {
      state.value ??= value;
      open();
    },
  };
  return state;
}
