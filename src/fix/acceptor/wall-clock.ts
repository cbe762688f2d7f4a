import { HOUR } from "../../../oracles/market/time.js";
import type { Message } from "../codec.js";
import type { Request } from "../requests.js";
import { TAG } from "../tags.js";

const END_OF_DAY = 24 * HOUR - 1;
const DAY_MS = 24 * 3_600_000;

const instantOf = (timestamp: string): number =>
  Date.parse(timestamp.replace(/^(\d{4})(\d\d)(\d\d)-(.*)$/, "$1-$2-$3T$4Z"));

/**
 * The simulator's clock is not the time of day, but a client's ExpireTime is. So the reference is told that such an
 * order lasts all day, and a real timer cancels it.
 */
export class WallClock {
  readonly #running = new Map<string, { readonly at: number; readonly timer: NodeJS.Timeout | undefined }>();

  constructor(private readonly cancel: (id: string) => void) {}

  /** The request with its expiry time on the simulator's clock: over already, the order's own, or some other. */
  translate(event: Request, { fields }: Message): Request {
    if (event.type === "cancel" || event.expireTime === undefined) return event;
    const at = instantOf(fields.get(TAG.ExpireTime) ?? "");
    const isSound = event.type === "order" ? at > Date.now() : at === this.#running.get(event.id)?.at;
    return { ...event, expireTime: isSound ? END_OF_DAY : 0 };
  }

  /** Call when an order has been accepted. */
  start(id: string, { fields }: Message): void {
    clearTimeout(this.#running.get(id)?.timer);
    this.#running.delete(id);
    const at = instantOf(fields.get(TAG.ExpireTime) ?? "");
    if (Number.isNaN(at)) return;
    const expire = () => {
      this.#running.delete(id);
      this.cancel(id);
    };
    const delay = at - Date.now();
    this.#running.set(id, { at, timer: delay < DAY_MS ? setTimeout(expire, delay).unref() : undefined });
  }
}
