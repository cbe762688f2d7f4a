// Code as a user of 0.1.0 could write it. A test checks it against the declarations that ship.
import { defineRulebook, type Event, property, type QuoteEvent, type Settings, type Terms } from "bookcheck";
export const terms: Terms = {
  symbol: "A",
  side: "buy",
  qty: 1,
  minQty: 2,
  minQtyMode: "each",
  kind: "mdo",
  tif: "ioc",
  stopPrice: 1,
  firm: "x",
};
// @ts-expect-error: a printed price is a string.
export const printed: Terms<string>["stopPrice"] = 1;
export const event: Event = { type: "firm", time: 0, firm: "F", symbols: [], traders: [{ id: "t" }] };
export const quote: QuoteEvent<string> = { type: "quote", time: 0, symbol: "A", bid: null, ask: "1" };
export const settings: Partial<Settings> = { qdpCancel: "none", takeFee: "1" };
property({
  clause: "x",
  title: "t",
  on: "duty",
  judge: (d) =>
    d.duty.bookSide.qdp.possiblyOn(1) &&
    d.duty.bookSide.market.suspensions.halted &&
    d.duty.bookSide.market.triggerBand &&
    d.quotation?.order.duty
      ? "held"
      : undefined,
});
property({ clause: "x", title: "t", on: "standing", judge: (d) => (d.grounds.length ? "held" : undefined) });
defineRulebook({
  id: "a",
  extends: "price-time+peg",
  rules: (i) => ({
    observe: (ev, m) => {
      if (ev.type === "sale") m.lastSale = ev.price;
      i.observe(ev, m);
    },
    takes: (p) => p.taker.terms.discretion > 0,
  }),
});
