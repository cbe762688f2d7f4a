import { example } from "../testing/example.js";

example(
  "a trade at the stop price elects, and one short of it does not",
  "price-time+stop",
  `
  sell m 1@10.01
  sell n 1@10.02
  sell o 5@10.04
  buy a 2@10.04 stopPrice=10.02 | m 1@10.01, n 1@10.02, o 5@10.04
  buy b 1@10.01 => b takes m 1@10.01
  buy c 1@10.02 => c takes n 1@10.02, a takes o 2@10.04 # book.stop a`,
);

example(
  "the taker is done and posted before a stop arrives, and any trade of its sweep elects",
  "price-time+stop",
  `
  sell m 1@10.00
  sell n 1@10.03
  sell a 3 market stopPrice=10.00
  buy t 4@10.03 => t takes m 1@10.00, t takes n 1@10.03, a takes t 2@10.03, cancelled a 1 | empty`,
);

example(
  "an elected stop queues from its election, and a replace does not make it wait again",
  "price-time+stop",
  `
  buy a 2@9.95 stopPrice=10.00
  buy b 1@9.95
  sell m 1@10.00
  buy t 1@10.00 => t takes m 1@10.00 | b 1@9.95, a 2@9.95
  replace a price=9.96 => replaced | a 2@9.96, b 1@9.95`,
);

example(
  "a replace leaves a stop waiting, even at a stop price that the last trade has reached",
  "price-time+stop stopOnEntry=elect",
  `
  sell m 9@10.00
  buy t 1@10.00 => t takes m 1@10.00
  buy a 2@10.05 stopPrice=10.01
  replace a stopPrice=9.99 qty=3 => replaced | m 8@10.00
  buy b 1@10.05 stopPrice=10.00 => b takes m 1@10.00, a takes m 3@10.00 # book.stop b, book.stop a`,
);

example(
  "a plain book goes by its own trades, whatever stopTrigger says",
  "price-time+stop stopTrigger=regular-sale",
  `
  sell m 2@10.00
  buy a 1@10.00 stopPrice=10.00
  buy t 1@10.00 => t takes m 1@10.00, a takes m 1@10.00`,
);

example(
  "in the national market sales elect by default, but not in a halt",
  "price-time+stop+nms",
  `
  sell m 300@10.00
  buy a 100@10.00 stopPrice=10.00
  buy t 100@10.00 => t takes m 100@10.00
  status halted
  sale 10.00
  status trading
  sale 10.00 regular=false => a takes m 100@10.00`,
);
