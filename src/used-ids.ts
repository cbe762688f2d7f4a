import type { Venue } from "../oracles/engine/venue.js";
import { rejects } from "../properties/judge/tolerances.js";
import type { Step } from "./trace.js";

const BITS = 2 ** 26;

/** FNV-1a, cut down to a place among the bits. */
function placeOf(id: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < id.length; index++) hash = Math.imul(hash ^ id.charCodeAt(index), 0x01000193);
  return (hash ^ (hash >>> 26)) & (BITS - 1);
}

/**
 * The ids of a session's finished orders, in a fixed amount of memory. It may take a new id for a used one, so it
 * serves only to excuse a rejection and never to demand one.
 */
export class UsedIds {
  private bits: Uint8Array | undefined;

  /** Takes over a venue's finished ids, which it would otherwise keep for ever. */
  relieve(venue: Venue): void {
    for (const [id, order] of venue.orders) {
      if (order) continue;
      this.add(id);
      venue.orders.delete(id);
    }
  }

  add(id: string): void {
    this.bits ??= new Uint8Array(BITS / 8);
    const place = placeOf(id);
    this.bits[place >>> 3] = (this.bits[place >>> 3] as number) | (1 << (place & 7));
  }

  mayHave(id: string): boolean {
    const place = placeOf(id);
    return this.bits !== undefined && ((this.bits[place >>> 3] as number) & (1 << (place & 7))) !== 0;
  }

  /** Call before a venue is given a step's event. */
  remind(venue: Venue, { event, answer }: Step): void {
    if (event.type !== "order" || !rejects(answer.reports, event.id) || venue.orders.has(event.id)) return;
    if (this.mayHave(event.id)) venue.orders.set(event.id, undefined);
  }
}
