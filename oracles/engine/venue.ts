import type { Ground, Report } from "../market/answers.js";
import type { Start } from "../market/events.js";
import type { OwnSettings } from "../market/own-names.js";
import type { Settings } from "../market/settings.js";
import { type Time, USUAL_CLOSE } from "../market/time.js";
import type { Rulebook } from "../rulebook.js";
import type { Order } from "./order.js";

/** The oracle's word that a clause decided something. Evidence and blame are both built on these. */
export interface Note {
  readonly clause: string;
  /** The orders that it concerns. */
  readonly orders: readonly string[];
  /** It decided only where an order stands, which shows in the book or in a later trade. */
  readonly latent: boolean;
}

/** The state of a session that is not any one security's. */
export class Venue {
  readonly settings: Settings & OwnSettings;
  readonly date: string;
  readonly close: Time;
  time: Time = 0;
  eventNumber = 0;
  lastStamp = 0;
  /** The last stamp that was given before the latest restart. */
  savedStamp = 0;
  /** Every id used in the session, with its order while that is open. */
  readonly orders = new Map<string, Order | undefined>();
  /** By firm, the symbols that it is registered in. */
  readonly registrations = new Map<string, readonly string[]>();
  /** By firm, the grounds last reported. */
  readonly standings = new Map<string, readonly Ground[]>();
  /** What the present event has brought so far. Notes are kept only for a caller that wants them. */
  reports: Report[] = [];
  notes: Note[] | undefined = undefined;

  constructor(
    readonly rulebook: Rulebook,
    start: Start,
  ) {
    this.settings = { ...rulebook.vocabulary.defaultSettings, ...start.settings };
    this.date = start.date;
    this.close = start.close ?? USUAL_CLOSE;
  }

  /** Notes that a clause decided something that this event's reports show. */
  decided(clause: string, id?: string, otherId?: string): void {
    if (!this.notes) return;
    const first = id ?? otherId;
    const orders = id !== undefined && otherId !== undefined ? [id, otherId] : first === undefined ? [] : [first];
    this.notes.push({ clause, orders, latent: false });
  }

  reject(id: string, clause: string): void {
    this.decided(clause, id);
    this.reports.push({ type: "rejected", id, reason: clause });
  }
}
