import { example } from "../testing/example.js";

example(
  "an arriving order counts hidden shares and reserves, and an unfilled IOC or market order is cancelled whole",
  "price-time+aon",
  `
  sell m 3@10.00 maxFloor=1
  sell n 2@10.00 hidden
  buy a 6@10.00 ioc allOrNone => cancelled a 6 | m 3@10.00 shows 1, n 2@10.00 hidden
  buy b 6 market allOrNone => cancelled b 6
  buy c 5@10.00 allOrNone => c takes m 1@10.00, c takes n 2@10.00, c takes m 2@10.00 | empty`,
);

example(
  "resting orders do not add up to it, even when a replace brings one within its limit",
  "price-time+aon",
  `
  buy a 2@10.01 allOrNone
  sell m 1@10.03
  sell n 1@9.96
  replace m price=9.99 => replaced | a 2@10.01, n 1@9.96, m 1@9.99
  replace m qty=2 => replaced, m takes a 2@10.01 | n 1@9.96`,
);

example(
  "what counts is the part of the taker that is left",
  "price-time+aon",
  `
  buy p 1@10.01
  buy a 3@10.00 allOrNone
  sell s 3@10.00 => s takes p 1@10.01 | a 3@10.00, s 2@10.00`,
);

example(
  "a peg that moves on to it is not arriving",
  "price-time+aon+peg",
  `
  quote 9.90 10.20
  buy a 2@10.00 hidden allOrNone
  sell s 5 midpoint-peg
  quote 9.90 10.10 | a 2@10.00 hidden, s 5@10.00 hidden`,
);

example(
  "it is never routed, and no MDO may be one",
  "edga-2025+aon",
  `
  quote 9.90 10.10
  buy a 100@10.10 ioc routable allOrNone => cancelled a 100
  buy b 100 mdo allOrNone => rejected mdo.modifiers`,
);
