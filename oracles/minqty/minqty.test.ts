import { example } from "../testing/example.js";

example(
  "a minimum goes on a hidden or IOC order, within its size",
  "edgx-2017",
  `
  buy _ 100@10 minQty=50 => rejected minqty.eligible
  buy _ 100@10 fok minQty=50 => rejected minqty.eligible
  buy _ 100@10 hidden minQty=101 => rejected minqty.eligible
  buy _ 100@10 hidden minQty=0 => rejected minqty.eligible
  buy _ 37@10 hidden minQty=37
  buy a 100@10 ioc minQty=1 => cancelled a 100`,
);

example(
  "minQtyMisuse: ignore drops a misused minimum alone",
  "edgx-2017 minQtyMisuse=ignore",
  `
  buy a 100@10 minQty=50 # minqty.eligible a
  buy b 100@10.01 hidden minQty=50
  replace b minQty=101 => replaced # minqty.eligible b
  sell s 1@10 => s takes a 1@10`,
);

example(
  "by default the makers add up",
  "edgx-2017",
  `
  buy none 500@10.01 ioc minQty=300 => cancelled none 500
  sell a 100@10.00
  sell b 200@10.01
  buy c 500@10.01 ioc minQty=301 => cancelled c 500 | a 100@10.00, b 200@10.01 # minqty.aggregate c
  buy d 500@10.01 ioc minQty=300 => d takes a 100@10.00, d takes b 200@10.01, cancelled d 200 # minqty.aggregate d
  sell e 300@10
  buy f 400@10 hidden fok minQty=100 => cancelled f 400 # minqty.aggregate f
  buy g 400@10 ioc minQty=350 => cancelled g 400 # minqty.aggregate g
  buy h 100@10 => h takes e 100@10 # not minqty.each, not minqty.resting, not minqty.cede, not minqty.no-route`,
);

example(
  "each stops at the first maker that is too small",
  "edgx-2017",
  `
  sell a 200@10.00
  sell b 199@10.01
  sell c 300@10.01
  buy e 600@10.02 hidden minQty=200 minQtyMode=each => e takes a 200@10.00
    | e 400@10.01 hidden, b 199@10.01, c 300@10.01
    # minqty.each e a, minqty.each e b, ~minqty.locking-price e, not minqty.aggregate
  buy f 100@10.01 minQtyMode=each => f takes b 100@10.01`,
);

example(
  "each sees only the shares next in line, and its minimum shrinks with it",
  "edgx-2017",
  `
  sell a 200@10.00
  sell r 900@10.01 maxFloor=100
  buy e 300@10.01 ioc minQty=200 minQtyMode=each => e takes a 200@10.00, e takes r 100@10.01
  buy f 300@10.01 ioc minQty=200 minQtyMode=each => cancelled f 300`,
);

example(
  "an unsatisfied order is ranked at the locking price from then on",
  "edgx-2017",
  `
  buy far 500@9 hidden minQty=500
  sell s 100@10.00
  buy a 500@10.05 hidden minQty=500 | a 500@10.00 hidden, far 500@9 hidden, s 100@10.00 # ~minqty.locking-price a
  buy b 500@10.00 hidden minQty=500
  cancel s => cancelled s 100 | a 500@10.00 hidden, b 500@10.00 hidden, far 500@9 hidden`,
);

example(
  "the locking price is rounded down, and caps a peg",
  "edgx-2017",
  `
  quote 10.00 10.05
  sell s 100 midpoint-peg
  buy a 500 market-peg minQty=500 | a 500@10.02 hidden, s 100@10.025 hidden
  quote 10.00 10.09 | a 500@10.02 hidden, s 100@10.045 hidden`,
);

example(
  "an aggregate order that traded keeps its limit",
  "edgx-2017",
  `
  sell big 900@10.01 hidden minQty=900
  sell s 200@10.00
  buy a 500@10.05 hidden minQty=200 => a takes s 200@10.00 | a 300@10.05 hidden, big 900@10.01 hidden`,
);

example(
  "a resting minimum needs one order that large, and cedes its place",
  "edgx-2017",
  `
  buy m 500@10 hidden minQty=300
  buy h 300@10 hidden
  buy late 300@10 hidden minQty=300
  sell a 299@10 => a takes h 299@10 # minqty.resting a m, minqty.cede h m
  sell b 300@10 => b takes m 300@10 # minqty.resting b m
  sell c 199@10 ioc => c takes h 1@10, cancelled c 198
    # minqty.resting c m, minqty.remainder c m, minqty.cede h m, minqty.resting c late
  sell d 201@10 ioc => d takes m 200@10, cancelled d 1 # minqty.resting d m, minqty.resting d late`,
);

example(
  "what counts is what is left of the incoming order",
  "edgx-2017",
  `
  buy first 100@10.01 hidden minQty=100
  buy next 100@10.01 hidden
  buy m 300@10 hidden minQty=300
  sell s 499@10 ioc => s takes first 100@10.01, s takes next 100@10.01, cancelled s 299 # not minqty.cede`,
);

example(
  "resting orders with a minimum trade only when the taker is re-priced",
  "edgx-2017",
  `
  quote 10.00 10.10
  buy p 300 midpoint-peg minQty=200
  sell a 199@10.06 hidden
  sell b 200@10.06 hidden
  quote 10.02 10.10 => p takes b 200@10.06, p takes a 100@10.06`,
);

example(
  "a minimum that shrinks does not trade with an order that was already resting",
  "edgx-2017",
  `
  buy m 500@10 hidden minQty=300
  sell a 200@10 hidden
  sell b 300@10 hidden => b takes m 300@10 | m 200@10 hidden, a 200@10 hidden`,
);

example(
  "an order with a minimum is never routed",
  "edgx-2017",
  `
  quote 9.90 10.00
  buy a 100@10 ioc routable minQty=100 => cancelled a 100 # minqty.no-route a
  buy b 100@10 ioc minQty=100 => cancelled b 100
  buy c 100@9.99 ioc routable minQty=100 => cancelled c 100
  buy d 100@10 ioc routable => routed d 100`,
);
