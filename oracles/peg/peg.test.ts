import { example } from "../testing/example.js";

example(
  "a primary peg follows the NBB, plus its offset, up to its limit",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy a 100@10.03 primary-peg # ~peg.primary a
  buy b 100 primary-peg offset=-0.02 # ~peg.primary b
  buy c 100 primary-peg offset=0.01 hidden | c 100@10.01 hidden, a 100@10.00, b 100@9.98 # ~peg.primary c
  quote 10.04 10.10 | c 100@10.05 hidden, a 100@10.03, b 100@10.02 # ~peg.primary a, ~peg.primary b, ~peg.primary c
  quote 10.04 10.11
  buy d 100 primary-peg offset=0.01 => rejected peg.primary # peg.primary d
  quote - 10.10 => cancelled a 100, cancelled b 100, cancelled c 100 # peg.primary a, peg.primary b, peg.primary c
  buy e 100 primary-peg => rejected peg.primary # peg.primary e`,
);

example(
  "the NBBO counts displayed round lots at one price, and no pegs",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy p 100 primary-peg
  buy h 100@10.05 hidden
  buy a 60@10.03
  buy b 60@10.02 | h 100@10.05 hidden, a 60@10.03, b 60@10.02, p 100@10.00
  buy c 40@10.02 | h 100@10.05 hidden, a 60@10.03, b 60@10.02, c 40@10.02, p 100@10.02
  cancel c => cancelled c 40 | h 100@10.05 hidden, a 60@10.03, b 60@10.02, p 100@10.00
  quote - 10.10 => cancelled p 100`,
);

example(
  "the NBB is the best display price, whatever the ranks",
  "edgx-2015",
  `
  quote 9.90 10.05
  buy a 100@10.05
  buy b 100@10.05 iso
  buy c 100@10.05
  buy p 100 primary-peg hidden offset=-0.10
    | a 100@10.05 shows 100@10.04, b 100@10.05, c 100@10.05 shows 100@10.04, p 100@9.95 hidden`,
);

example(
  "pegs that re-price together keep their order, behind the order that moved them",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy a 100 primary-peg
  buy b 100 primary-peg
  buy l 100@10.01 | l 100@10.01, a 100@10.01, b 100@10.01`,
);

example(
  "a peg is never priced at or below zero",
  "edgx-2015 unmirrored",
  `
  quote 0.06 0.10
  buy a 100 primary-peg offset=-0.05 # ~peg.primary a
  buy b 100 primary-peg offset=-0.06 => rejected peg.primary # peg.primary b
  quote 0.05 0.10 => cancelled a 100 # peg.primary a
  quote 0.0001 0.0001
  buy c 100 primary-peg => cancelled c 100 # ~peg.primary c`,
);

example(
  "a displayed peg is held a tick below the away offer",
  "edgx-2015",
  `
  quote 10.00 10.00
  buy a 100 primary-peg slide=cancel | a 100@9.99
  quote 10.00 10.01 | a 100@10.00`,
);

example(
  "a market peg follows the NBO",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy a 100 market-peg offset=-0.02 | a 100@10.08 hidden # ~peg.market a
  buy b 100 market-peg offset=0.02 | b 100@10.10 hidden, a 100@10.08 hidden # ~peg.market b
  quote 10.00 10.20 | b 100@10.20 hidden, a 100@10.18 hidden # ~peg.market a, ~peg.market b
  quote 10.00 - => cancelled a 100, cancelled b 100 # peg.market a, peg.market b
  buy c 100 market-peg => rejected peg.market # peg.market c`,
);

example(
  "a midpoint peg follows the midpoint, and alternate stays within a tick of the NBB",
  "edgx-2015",
  `
  quote 10.00 10.05
  buy a 100 midpoint-peg # ~peg.midpoint a
  buy b 100 midpoint-peg midpoint=alternate | a 100@10.025 hidden, b 100@10.01 hidden # ~peg.midpoint b
  quote 10.00 10.01 | a 100@10.005 hidden, b 100@10.005 hidden # ~peg.midpoint a, ~peg.midpoint b
  quote 10.00 - => cancelled a 100, cancelled b 100 # peg.midpoint a, peg.midpoint b
  buy c 100 midpoint-peg midpoint=alternate => rejected peg.midpoint # peg.midpoint c`,
);

example(
  "no-lock does not trade while the NBBO is locked",
  "edgx-2015",
  `
  quote 10.00 10.00
  buy n 100 midpoint-peg midpoint=no-lock
  buy m 200 midpoint-peg
  sell a 100@10 ioc => a takes m 100@10
  sell b 100 midpoint-peg midpoint=no-lock ioc => cancelled b 100
  quote 9.99 10.01
  sell c 100@10 ioc => c takes n 100@10`,
);

example(
  "pegs wait out a crossed NBBO, and return with new stamps",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy a 100@10.00 primary-peg
  quote 10.11 10.10 | empty
  buy b 100@10.00 primary-peg
  buy c 100 midpoint-peg ioc => cancelled c 100
  buy d 100 midpoint-peg
  cancel d => cancelled d 100
  buy l 100@10.00 | l 100@10.00
  quote 10.12 10.10
  quote 10.00 10.10 | l 100@10.00, a 100@10.00, b 100@10.00`,
);

example(
  "all prices move before anything trades, and the later stamp takes",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy p 100 midpoint-peg
  sell h 100@10.06 hidden
  quote 10.10 10.20 => h takes p 100@10.15`,
);

example(
  "a re-priced peg takes at the resting price",
  "edgx-2015",
  `
  quote 10.00 10.10
  buy p 100 midpoint-peg
  sell h 100@10.06 hidden
  quote 10.04 10.10 => p takes h 100@10.06`,
);

example(
  "supplemental pegs fill a routable arrival that they can fill wholly",
  "edgx-2017",
  `
  quote 10.00 10.10
  buy a 100 supplemental-peg
  buy b 200 supplemental-peg
  buy low 500@9.99 supplemental-peg
  sell other 500 supplemental-peg
  buy mid 500@10.00 midpoint-peg minQty=500
  sell c 100@10 ioc => cancelled c 100
  sell d 301@10 routable => routed d 301
  sell e 100@10 routable ioc minQty=100 => cancelled e 100
  sell f 300@10 routable fok => f takes a 100@10, f takes b 200@10
  buy _ 100 supplemental-peg ioc => rejected peg.supplemental
  buy _ 100 supplemental-peg symbol=B => rejected peg.supplemental`,
);

example(
  "a supplemental peg never takes, nor trades off the NBB or in a locked market",
  "edgx-2015",
  `
  quote 10.00 10.00
  buy a 100 supplemental-peg # ~peg.supplemental a
  sell b 100@10 routable => routed b 100 # peg.supplemental b a
  quote 9.90 10.10 # ~peg.supplemental a
  cancel a => cancelled a 100
  sell h 100@9.90 hidden
  buy c 100 supplemental-peg | c 100@9.90 hidden, h 100@9.90 hidden # ~peg.supplemental c, peg.supplemental c h`,
);
