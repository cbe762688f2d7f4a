import { example } from "./testing/example.js";

example(
  "a finished or rejected order's id is free, and an open one's is not",
  "price-time idReuse=finished",
  `
  buy a 0@10 => rejected book.valid
  buy a 1@10
  sell a 1@11 => rejected book.valid | a 1@10
  sell b 1@10 => b takes a 1@10
  sell a 2@11 | a 2@11`,
);

example(
  "a slice that refills in mid-sweep goes on trading, ahead of hidden orders",
  "price-time reserveRefill=each-slice",
  `
  buy a 5@10 maxFloor=2
  buy h 1@10 hidden
  sell s 3@10 => s takes a 2@10, s takes a 1@10 | a 2@10 shows 1, h 1@10 hidden`,
);

example(
  "an FOK that fails leaves every slice and place as it was",
  "price-time reserveRefill=each-slice",
  `
  buy a 5@10 maxFloor=2
  buy b 1@10
  sell s 1@10 => s takes a 1@10
  sell t 6@10 fok => cancelled t 6 | a 4@10 shows 1, b 1@10
  sell u 3@10 fok => u takes a 1@10, u takes b 1@10, u takes a 1@10 | a 2@10 shows 1`,
);

example(
  "a reserve that trades in place always shows its Max Floor, even a new one",
  "edgx-2017 reserveRefill=in-place",
  `
  buy a 900@10 maxFloor=300
  buy b 100@10
  sell s 50@10 => s takes a 50@10 | a 850@10 shows 300, b 100@10
  replace a maxFloor=200 => replaced a | a 850@10 shows 200, b 100@10
  sell t 900@10 => t takes a 850@10, t takes b 50@10`,
);

example(
  "only an arriving hidden order is cancelled back",
  "edgx-2015 hiddenCancelBack=cancel",
  `
  quote 9.95 10.02
  sell s 100@10.01
  buy a 300@10.03 hidden slide=cancel => a takes s 100@10.01, cancelled a 200
  buy b 100@10.02 hidden slide=cancel
  quote 9.95 10.00 | b 100@10.00 hidden`,
);

// Half a percent of 30.00 is 0.15.
example(
  "the collar on a crossed market is the greater of two figures, and a locked market has none",
  "edgx-2015 crossedMarket=collar unmirrored",
  `
  sell a 100@30.15
  sell b 100@30.16
  quote 30.00 30.00
  buy c 200@30.20 ioc => cancelled c 200
  quote 30.01 30.00
  buy d 200@30.20 ioc => d takes a 100@30.15, cancelled d 100`,
);

example(
  "odd lots add up to the worst price that a round lot needs",
  "edgx-2015 oddLots=aggregate",
  `
  quote 9.90 10.10
  buy p 100 primary-peg hidden
  buy a 60@10.03
  buy b 39@10.02 | a 60@10.03, b 39@10.02, p 100@9.90 hidden
  buy c 50@10.00 | a 60@10.03, b 39@10.02, c 50@10.00, p 100@10.00 hidden
  buy d 1@10.02 | a 60@10.03, b 39@10.02, d 1@10.02, p 100@10.02 hidden, c 50@10.00`,
);

example(
  "an MDO keeps to the NBBO while a primary peg follows the away quote",
  "edga-2025 pegReference=away",
  `
  quote 10.00 10.10
  buy a 100@10.04
  buy p 100 primary-peg
  buy m 100 mdo | a 100@10.04, m 100@10.04, p 100@10.00`,
);

example(
  "a peg that follows the book's own prices goes when they do",
  "price-time+peg pegReference=own",
  `
  quote 10.00 10.10
  buy _ 100 primary-peg => rejected peg.primary
  buy a 100@9.50
  buy p 100 primary-peg | a 100@9.50, p 100@9.50
  cancel a => cancelled a 100, cancelled p 100`,
);

example(
  "a Post Only MDO takes only where its limit beats the price by the fees",
  "edga-2025 mdoPostOnly=accept",
  `
  quote 10.00 10.10
  sell h 100@10.03 hidden
  buy m 100@10.03 mdo postOnly | m 100@10.00, h 100@10.03 hidden
  buy n 100@10.04 mdo postOnly => n takes h 100@10.03
  buy _ 100@10.04 mdo postOnly ioc => rejected mdo.terms`,
);

example(
  "a minimum that is dropped at rest cannot be evaded by posting",
  "edgx-2017 minQtyRests=drop",
  `
  sell s 100@10.00
  buy a 300@10.00 minQty=200 => cancelled a 300
  buy b 300@9.99 minQty=200
  sell t 1@9.99 => t takes b 1@9.99`,
);
