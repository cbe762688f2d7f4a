import type { Filing } from "./filing.js";

export const EDGX_2017: Filing = {
  rulebook: "edgx-2017",
  title: "EDGX Rules 11.6(h), 11.8(b) and 11.10(e): minimum quantity and cancel/replace (2017)",
  unquoted: "11.6(a) to (g); 11.8(a), (b)(1) and (b)(2); and 11.10(a) to (d), (e)(1), (e)(2) and (e)(4)",
  paragraphs: [
    {
      number: "11.6(h), sentence 1",
      says: "A hidden or immediate-or-cancel (IOC) order may ask to trade only if a minimum quantity can be met.",
      clauses: ["minqty.eligible"],
    },
    {
      number: "11.6(h), sentence 2",
      says: "On arrival the minimum may by default be met by one resting order, or by several together.",
      clauses: ["minqty.aggregate"],
    },
    {
      number: "11.6(h), sentences 3 and 4",
      says: "The user may instead require each resting order to meet it. The order then trades in priority until it comes to one that is too small, and what is left posts or is cancelled, as its terms say.",
      clauses: ["minqty.each"],
    },
    {
      number: "11.6(h), sentence 5",
      says: "If nothing on the book meets the minimum on arrival, the order posts or is cancelled, as its terms say.",
      clauses: ["minqty.aggregate", "minqty.each"],
    },
    {
      number: "11.6(h), sentence 6",
      says: "If the minimum is not met and the order's limit would cross resting orders, it is ranked at the locking price.",
      clauses: ["minqty.locking-price"],
    },
    {
      number: "11.6(h), sentences 7 and 8",
      says: "It may fill in part, so long as that fill meets the minimum, and the minimum goes on binding the shares that are left.",
      clauses: ["minqty.aggregate", "minqty.remainder"],
    },
    {
      number: "11.6(h), sentence 9",
      says: "Once it has posted, it trades only with single arriving orders that meet the minimum.",
      clauses: ["minqty.resting"],
    },
    {
      number: "11.6(h), sentence 10",
      says: "It gives up its priority where it locks an order that only the minimum keeps it from trading with.",
      clauses: ["minqty.cede"],
    },
    {
      number: "11.6(h), sentence 11",
      says: "When fewer shares are left than the minimum, those shares become the minimum.",
      clauses: ["minqty.remainder"],
    },
    { number: "11.6(h), sentence 12", says: "An order with a minimum is not routed.", clauses: ["minqty.no-route"] },
    {
      number: "11.8(b)",
      says: "A limit order trades at its price or better. A buy is marketable if it is priced at or above the lowest protected offer.",
      clauses: ["book.limit-price"],
      unchecked: "The second sentence only defines a word, and demands nothing.",
    },
    {
      number: "11.8(b)(3)",
      says: "A limit order may be an odd, round or mixed lot, and may have a minimum if it is hidden or IOC.",
      clauses: ["minqty.eligible"],
      unchecked: "Refusing an odd or mixed lot that has no minimum is told under book.valid, as a difference.",
    },
    {
      number: "11.10(e)",
      says: "A user may cancel or replace an order of its own, within the limits that follow.",
      clauses: ["replace.sender"],
    },
    {
      number: "11.10(e)(3)",
      says: "A replace may make a limit order a market order. Beyond that it may change only the price, the stop price, the long or short mark, the size, a reserve order's Max Floor, and the amount of a minimum. Anything else takes a cancel and a new order.",
      clauses: ["replace.terms", "replace.max-floor", "replace.min-qty"],
    },
  ],
};
