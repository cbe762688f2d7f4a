// An engine that declares only price-time. It stops at its own firm's order, but may then rest what it should cancel.
import { defineRulebook, dollars, fc, printAnswer, Reference } from "bookcheck";

const isSelf = ({ taker, maker }) => taker.terms.instructions?.stp && maker.terms.instructions?.stp;
const stopped = new WeakSet();
const reference = new Reference([
  defineRulebook({
    id: "rests",
    extends: "price-time",
    instructions: { stp: fc.constant({ instructions: { stp: true } }) },
    trade: { "book.marketable": (pairing) => !(isSelf(pairing) && stopped.has(pairing.taker)) },
    rules: (inherited) => ({
      stopsAt: (pairing) => !!isSelf(pairing) && !!stopped.add(pairing.taker),
      // The flaw: a remainder is cancelled only if nothing has traded.
      place: (order, market) =>
        stopped.has(order) && order.open === order.terms.qty ? undefined : inherited.place(order, market),
      cancelStranded: () => false,
    }),
  }),
]);

export default {
  hello: () => ({ engine: "rests", rulebooks: ["price-time"], features: ["stp"] }),
  start: (start) => reference.start({ ...start, rulebook: "rests" }),
  apply: (event) => printAnswer(reference.apply({ ...event, price: event.price && dollars(event.price) })),
};
