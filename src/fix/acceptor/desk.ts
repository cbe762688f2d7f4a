import type { Answer, BookRow, Report, Trade } from "../../../oracles/market/answers.js";
import { formatPrice } from "../../../oracles/market/price.js";
import type { Field, Message } from "../codec.js";
import type { Request } from "../requests.js";
import { returnRoute } from "../routing.js";
import { STATE, TAG, TYPE, VENUE_TAGS, type VenueTags } from "../tags.js";
import { replaced } from "../terms.js";
import { required, sentence } from "../values.js";
import type { Version } from "../versions.js";
import { freshId, Placed } from "./placed.js";

const CANCEL_REJECT = { tooLate: 0, unknownOrder: 1, other: 2 } as const;
/** The ExecRestatementReason of a decrement. */
const PARTIAL_DECLINE = 5;
const LIQUIDITY = { maker: 1, taker: 2 } as const;
/** By version, which of the tags that we add to a report are in the standard. */
const STANDARD_TAGS: Readonly<Record<Version, readonly number[]>> = {
  "FIX.4.2": [],
  "FIX.4.4": [VENUE_TAGS.LastLiquidityInd],
  "FIXT.1.1": [VENUE_TAGS.LastLiquidityInd, VENUE_TAGS.TrdMatchID],
};

export interface Client {
  readonly version: Version;
  /** Whether it has used a user-defined tag. Until it does it is sent only the standard's, as its dictionary may refuse others. */
  extended: boolean;
  send(type: string, fields: readonly Field[]): void;
}

/** A request, and who made it. */
export interface Asking {
  readonly client: Client;
  readonly event: Request;
  readonly message: Message;
}

interface Owned {
  readonly client: Client;
  readonly placed: Placed;
}

/** Tells the reference's reports to the orders' owners, as ExecutionReports and OrderCancelRejects. */
export class Desk {
  readonly #orders = new Map<string, Owned>();
  readonly #byOrderId = new Map<string, Owned>();

  constructor(private readonly tags: VenueTags) {}

  /** Gives back the reports that FIX has no message for. */
  tell({ reports, book }: Answer, asking?: Asking): Report[] {
    const refused = reports.some(({ type }) => type === "rejected");
    const incoming = asking?.event.type === "order" ? this.#receive(asking, refused) : undefined;
    const untold: Report[] = [];
    for (const report of reports) {
      const asked = "id" in report && asking?.event.id === report.id ? asking : undefined;
      let told = true;
      if (report.type === "trade") told = this.#trade(report);
      else if (report.type === "rejected" && asked) this.#refuse(asked, report.reason, incoming);
      else if ("id" in report) told = this.#update(report, refused ? undefined : asked, book);
      else told = false;
      if (!told) untold.push(report);
    }
    return untold;
  }

  /** The ClOrdID of the client's own order with this OrderID. */
  clOrdIdOf(orderId: string, client: Client): string | undefined {
    const owned = this.#byOrderId.get(orderId);
    return owned?.client === client ? owned.placed.clOrdId : undefined;
  }

  /** Turns down a request that never reaches the reference. */
  refuse(asking: Asking, reason: string): void {
    this.#refuse(asking, reason, asking.event.type === "order" ? this.#receive(asking, true) : undefined);
  }

  #receive({ client, event, message }: Asking, refused: boolean): Placed | undefined {
    if (event.type !== "order") return undefined;
    const placed = new Placed(message, event, client);
    // An order that is refused for reusing an id must not displace the first.
    if (!refused || !this.#orders.has(event.id)) this.#orders.set(event.id, { client, placed });
    if (!refused) this.#byOrderId.set(placed.orderId, { client, placed });
    return placed;
  }

  #refuse({ client, event, message }: Asking, reason: string | undefined, incoming: Placed | undefined): void {
    const text: Field = [TAG.Text, sentence(reason)];
    if (incoming) {
      incoming.ended = STATE.Rejected;
      client.send(TYPE.ExecutionReport, [...incoming.report(STATE.Rejected), text]);
      return;
    }
    const placed = this.#orders.get(event.id)?.placed;
    const cause = placed ? (placed.leaves === 0 ? "tooLate" : "other") : "unknownOrder";
    client.send(TYPE.OrderCancelReject, [
      ...returnRoute(message),
      [TAG.OrderID, placed?.orderId ?? "NONE"],
      [TAG.ClOrdID, required(message, TAG.ClOrdID)],
      [TAG.OrigClOrdID, message.fields.get(TAG.OrigClOrdID) ?? placed?.clOrdId ?? "NONE"],
      [TAG.OrdStatus, placed?.status ?? STATE.Rejected],
      [TAG.CxlRejResponseTo, event.type === "cancel" ? 1 : 2],
      [TAG.CxlRejReason, CANCEL_REJECT[cause]],
      text,
    ]);
  }

  #update(report: Report & { id: string }, asked: Asking | undefined, book: readonly BookRow[] = []): boolean {
    const owned = this.#orders.get(report.id);
    if (!owned || report.type === "rejected") return false;
    const { client, placed } = owned;
    const clOrdId = asked ? required(asked.message, TAG.ClOrdID) : placed.clOrdId;
    if (report.type === "cancelled" && placed.terms.stp !== undefined && report.qty < placed.leaves) {
      placed.terms = { ...placed.terms, qty: placed.terms.qty - report.qty };
      const standard: Field[] = [...placed.report(STATE.Restated), [TAG.ExecRestatementReason, PARTIAL_DECLINE]];
      this.#execute(client, standard, [[this.tags.RemovedQty, report.qty]]);
      return true;
    }
    if ("qty" in report) {
      placed.ended = STATE.Canceled;
      const routed = report.type === "routed";
      const standard: Field[] = [...placed.report(STATE.Canceled, clOrdId), [TAG.Text, routed ? "routed" : undefined]];
      this.#execute(client, standard, [
        [this.tags.RemovedQty, report.qty],
        [this.tags.Routed, routed ? "Y" : undefined],
      ]);
      return true;
    }
    if (asked?.event.type === "replace") placed.terms = replaced(placed.terms, asked.event);
    const row = book.find(({ id }) => id === report.id);
    this.#execute(client, placed.report(report.type === "accepted" ? STATE.New : STATE.Replaced, clOrdId), [
      [this.tags.WorkingPrice, row && formatPrice(row.price)],
      [this.tags.InitialDisplayPrice, row?.displayPrice ? formatPrice(row.displayPrice) : undefined],
    ]);
    placed.clOrdId = clOrdId;
    return true;
  }

  #trade({ price, qty, ...ids }: Trade): boolean {
    const sides = { maker: this.#orders.get(ids.maker), taker: this.#orders.get(ids.taker) };
    if (!sides.maker || !sides.taker) return false;
    const matchId = freshId();
    for (const role of ["maker", "taker"] as const) {
      const { client, placed } = sides[role] as Owned;
      placed.fill(price, qty);
      const standard: Field[] = [
        ...placed.report(STATE.Trade),
        [TAG.LastShares, qty],
        [TAG.LastPx, formatPrice(price)],
      ];
      this.#execute(client, standard, [
        [this.tags.LastLiquidityInd, LIQUIDITY[role]],
        [this.tags.TrdMatchID, matchId],
      ]);
    }
    return true;
  }

  #execute(client: Client, standard: readonly Field[], beyond: readonly Field[]): void {
    const known = client.extended ? beyond : beyond.filter(([tag]) => STANDARD_TAGS[client.version].includes(tag));
    client.send(TYPE.ExecutionReport, [...standard, ...known]);
  }
}
