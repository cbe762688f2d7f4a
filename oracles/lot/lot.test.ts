import { example } from "../testing/example.js";

example(
  "the assigned round lot sets the NBB, and less does not",
  "edga-2025 roundLot=40",
  `
  quote 10.00 10.10
  buy p 100 primary-peg hidden
  buy h 100@9 hidden
  buy a 39@10.02 | a 39@10.02, p 100@10.00 hidden, h 100@9 hidden
  buy b 40@10.01 | a 39@10.02, b 40@10.01, p 100@10.01 hidden, h 100@9 hidden # ~lot.protected p, ~lot.size p
  clock
  quote 10.00 10.11
  buy c 100@10.03 # ~lot.protected p
  quote 10.04 10.10
  buy _ 200@9 maxFloor=100 => rejected book.reserve
  buy _ 200@9 maxFloor=80`,
);

example(
  "a hidden limit order that moves is no evidence of the NBB",
  "edga-2025 roundLot=40",
  `
  buy a 40@10.00
  buy h 100@10.05 hidden
  quote 9.00 10.03 # not lot.protected, not lot.size`,
);

example(
  "other rulebooks keep a round lot of 100",
  "edgx-2015 roundLot=40",
  `
  buy _ 200@9 maxFloor=40 => rejected book.reserve
  buy _ 200@9 maxFloor=100`,
);

example(
  "the obligation is for the assigned round lot",
  "edga-2025 roundLot=10 unmirrored",
  `
  firm MM A => MM buy breached, MM sell breached
  buy a 9@10 firm=MM obligation
  buy b 1@10 firm=MM obligation => MM buy met`,
);
