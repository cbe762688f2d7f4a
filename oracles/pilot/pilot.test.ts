import { example } from "../testing/example.js";

const group = (name, more = "") => `edga-2016 pilotGroup=${name} ${more}`;

for (const date of ["2016-10-03", "2018-09-28"]) {
  example(
    `the pilot runs on ${date}`,
    group("G1", `date=${date}`),
    "buy _ 100@10.01 => rejected pilot.quote-increment",
  );
}

for (const date of ["2016-10-02", "2018-09-29"]) {
  example(
    `the pilot does not run on ${date}`,
    group("G3", `date=${date}`),
    `
    buy a 100@10.01 discretion=0.01 # pilot.scope a
    buy b 100@10.00`,
  );
}

example(
  "the control group is bound only as to discretion",
  group("C"),
  `
  quote 10.00 10.10
  buy a 100@10.01 # pilot.scope a
  buy _ 100@10.001 => rejected nms.tick
  buy _ 100@10 discretion=0.05 => rejected pilot.discretion
  buy _ 100 mdo => rejected pilot.discretion
  buy _ 100@10 retailProgram => rejected pilot.retail
  buy m 100 midpoint-peg midpoint=alternate
  sell s 100@10.00 => s takes m 100@10.02 # not pilot.midpoint-price, not pilot.trade-increment`,
);

example(
  "a security outside the pilot is untouched",
  "edga-2016",
  `
  quote 10.00 10.10
  buy _ 100@10.01 discretion=0.01 # not pilot.scope
  buy _ 100 mdo`,
);

for (const name of ["G1", "G2", "G3"]) {
  example(
    `${name} quotes in nickels`,
    group(name),
    `
    quote 9.90 10.05
    buy _ 100@10.01 => rejected pilot.quote-increment
    buy _ 100 primary-peg offset=-0.01 => rejected pilot.quote-increment
    buy _ 100@10 discretion=0.05 => rejected pilot.discretion
    buy _ 100@10.01 midpoint-peg => rejected pilot.midpoint-entry
    buy _ 100 midpoint-peg midpoint=alternate => rejected pilot.midpoint-entry
    buy m 100@10.00 midpoint-peg | m 100@9.975 hidden # not pilot.mm-peg-rounding
    sell s 100@9.90 => s takes m 100@9.975 # pilot.midpoint-price s m, not pilot.g1-trading`,
  );
}

example(
  "G3 takes no market or supplemental pegs",
  group("G3"),
  `
  quote 10.00 10.10
  buy _ 100 market-peg => rejected pilot.market-peg-g3
  buy _ 100 supplemental-peg => rejected pilot.supplemental-g3`,
);

example(
  "G2 takes both, slides by a nickel, and leaves hidden orders at their price",
  group("G2"),
  `
  quote 10.00 10.20
  buy a 100 market-peg
  buy b 100 supplemental-peg
  buy h 100@10.20 hidden
  buy s 100@10.25 | s 100@10.20 shows 100@10.15, h 100@10.20 hidden, a 100@10.20 hidden, b 100@10.15 hidden`,
);

example(
  "retail orders are hidden, in tenths of a cent, and trade only with each other",
  group("G3"),
  `
  quote 10.00 10.10
  buy _ 100@10.0005 retailProgram => rejected pilot.retail
  buy _ 100@10 retailProgram stopPrice=10.0005 => rejected pilot.retail
  buy _ 100@10 retailProgram stopPrice=11.001
  buy _ 100 midpoint-peg retailProgram => rejected pilot.retail
  buy _ 100@10 retailProgram routable => rejected book.valid
  buy r 100@10.006 retailProgram
  buy q 100@10.00 retailProgram | r 100@10.006 hidden, q 100@10.00 hidden
  sell a 100@10.00 ioc => cancelled a 100
  sell b 200@10.00 retailProgram => b takes r 100@10.006, b takes q 100@10.00
    # not pilot.trade-increment, not pilot.collar, not pilot.midpoint-price`,
);

const RETAIL_BIDS = `
  quote 10.00 10.10
  buy a 100@10.004 retailProgram
  buy b 100@10.005 retailProgram`;

for (const name of ["G2", "G3"]) {
  example(
    `in ${name} a retail trade off the step improves on the quote by half a cent`,
    group(name),
    `${RETAIL_BIDS}
    sell s 200@10.00 retailProgram ioc => s takes b 100@10.005, cancelled s 100`,
  );
}

example(
  "in G1 any improvement will do",
  group("G1"),
  `${RETAIL_BIDS}
  sell s 200@10.00 retailProgram ioc => s takes b 100@10.005, s takes a 100@10.004`,
);

const HALF_TICK = `
  buy h 100@10 hidden
  sell p 100@10 postOnly`;

example(
  "G1 may trade at the half tick",
  group("G1"),
  `${HALF_TICK}
  sell s 100@9.95 => s takes h 100@9.995 # pilot.g1-trading s h, not pilot.trade-increment
  buy b 100@10 => b takes p 100@10`,
);

example(
  "G2 trades only on the step or at the midpoint",
  group("G2"),
  `${HALF_TICK}
  sell s 100@9.95 ioc => cancelled s 100 # pilot.trade-increment s h
  quote 10.00 10.05 symbol=B
  buy m 100 midpoint-peg symbol=B
  sell t 100@10 symbol=B => t takes m 100@10.025 # pilot.trade-increment t m`,
);

example(
  "a midpoint peg trades at a better price only on the step",
  group("G1"),
  `
  quote 9.90 10.20
  sell h 100@10.00 hidden
  buy m 100 midpoint-peg => m takes h 100@10.00 # pilot.midpoint-price m h
  buy n 100@10.00 midpoint-peg
  sell p 1@10.00 postOnly
  sell s 100@9.95 ioc => cancelled s 100 # pilot.midpoint-price s n`,
);

example(
  "at an away price in G3 only displayed shares are the maker",
  group("G3"),
  `
  quote 10.00 10.10
  buy r 300@10.00 maxFloor=100
  buy h 9000@10.00 hidden
  sell a 4999@10 ioc => a takes r 100@10, cancelled a 4899 # pilot.trade-at a h, pilot.trade-at a r
  cancel r => cancelled r 200
  sell b 100@10 iso => b takes h 100@10
  sell c 5000@10 => c takes h 5000@10
  quote 9.90 10.10
  sell d 100@10 => d takes h 100@10
  quote 10.05 10.00
  sell e 100@10 ioc => cancelled e 100`,
);

example(
  "$100,000 is a block too",
  group("G3", "unmirrored"),
  `
  quote 100.00 100.10
  buy h 9000@100 hidden
  sell a 999@100 ioc => cancelled a 999
  sell b 1000@100 => b takes h 1000@100`,
);

example(
  "either away quote counts, unless the NBBO is crossed",
  group("G3"),
  `
  quote - 10.00
  buy h 200@10.00 hidden
  sell a 100@10 ioc => cancelled a 100
  buy i 100@10.05 iso
  sell b 200@10 ioc => b takes i 100@10.05, b takes h 100@10.00`,
);

example(
  "G2 has no trade-at",
  group("G2"),
  `
  quote 10.00 10.10
  buy h 100@10.00 hidden
  sell a 100@10 => a takes h 100@10`,
);

// 5% above 20.40 is 21.42, so 21.449 rounds down to within it and 21.45 does not.
example(
  "the 5% test rounds a buy's price down",
  group("G1", "unmirrored"),
  `
  sell nbo 100@20.40
  sell a 100@20.401 retailProgram
  sell b 100@21.449 retailProgram
  sell c 100@21.45 retailProgram
  buy m 300 market retailProgram => m takes a 100@20.401, m takes b 100@21.449, cancelled m 100 # pilot.collar m b`,
);

// 5% below 20.40 is 19.38.
example(
  "the 5% test rounds a sell's price up",
  group("G1", "unmirrored"),
  `
  buy nbb 100@20.40
  buy b 100@19.351 retailProgram
  buy c 100@19.35 retailProgram
  sell m 300 market retailProgram => m takes b 100@19.351, cancelled m 200`,
);

example(
  "the control group's collar is not rounded",
  group("C", "unmirrored"),
  `
  sell a 100@20.40
  sell b 100@21.43
  buy m 200 market => m takes a 100@20.40, cancelled m 100`,
);

const SWAP = `
  quote 9.90 10.10
  buy a 100 market-peg offset=-0.10
  buy b 100 market-peg offset=-0.10`;

example(
  "market pegs take a Post Only order that locks them",
  group("G1"),
  `${SWAP}
  sell i 100@10.05 postOnly
  cancel i => cancelled i 100
  sell p 50@10.00 postOnly => a takes p 50@10.00 # pilot.market-peg-swap p a, pilot.market-peg-swap p b
  buy mid 100@10.00 midpoint-peg
  sell q 151@10.00 postOnly => a takes q 50@10.00, b takes q 100@10.00 | mid 100@10.00 hidden, q 1@10.00
    # pilot.market-peg-swap q a, pilot.market-peg-swap q b`,
);

example(
  "another kind of order ahead of the peg stops that",
  group("G2"),
  `${SWAP}
  buy h 100@10.00 hidden
  sell p 50@10.00 postOnly | h 100@10 hidden, a 100@10 hidden, b 100@10 hidden, p 50@10`,
);

example(
  "the control group has no such swap",
  group("C"),
  `${SWAP}
  sell p 50@10.00 postOnly`,
);

example(
  "a retail order is not swapped",
  group("G1"),
  `${SWAP}
  sell p 50@10.00 postOnly retailProgram`,
);

example(
  "a replace that is swapped is not cancelled whole",
  group("G1", "postOnlyReplace=reject"),
  `${SWAP}
  sell p 50@10.05 postOnly
  replace p price=10.00 => replaced, a takes p 50@10.00`,
);

example(
  "a hidden order in G3 follows the midpoint, up to its own price",
  group("G3"),
  `
  quote 10.00 10.15
  buy low 100@9.00 hidden
  buy h 100@10.15 hidden | h 100@10.075 hidden, low 100@9 hidden # ~pilot.hidden-midpoint h
  quote 10.00 10.10 | h 100@10.05 hidden, low 100@9 hidden # ~pilot.hidden-midpoint h
  quote 10.15 10.25 | h 100@10.15 hidden, low 100@9 hidden # ~pilot.hidden-midpoint h
  quote - 10.10 | h 100@10.10 hidden, low 100@9 hidden # ~pilot.hidden-midpoint h`,
);

example(
  "a Market Maker Peg is rounded into the band, to a nickel",
  group("G2", "unmirrored unmonitored"),
  `
  firm MM A
  quote 10.05 10.10
  buy a 100 mm-peg firm=MM # ~pilot.mm-peg-rounding a
  sell b 100 mm-peg firm=MM | a 100@9.25, b 100@10.90 # ~pilot.mm-peg-rounding b`,
);

example(
  "a slid order in G3 is ranked at the midpoint",
  group("G3"),
  `
  quote 9.90 10.10
  buy s 100@10.20 | s 100@10.075 shows 100@10.05 # ~pilot.slide s
  quote 9.95 10.10
  quote 9.90 10.05 | s 100@10.05 # ~pilot.slide s
  quote 9.90 10.00 | s 100@10.05
  quote 9.90 10.10 | s 100@10.075 shows 100@10.05 # ~pilot.slide s`,
);

const slid = (slide) => `
  quote 9.90 10.10
  buy s 100@10.10 slide=${slide}`;

example(
  "a slide-once order is cancelled rather than move onto a hidden order",
  group("G3"),
  `${slid("once")}
  sell far 100@10.15 hidden
  sell h 100@10.10 hidden
  quote 9.95 10.10
  quote 9.90 10.20 => cancelled s 100 # pilot.slide-cancel s`,
);

example(
  "a slide-multiple order moves, and the hidden order with the midpoint",
  group("G3"),
  `${slid("multiple")}
  sell h 100@10.10 hidden
  quote 9.90 10.20 | s 100@10.10, h 100@10.15 hidden`,
);

example(
  "a slide-once order takes a displayed one",
  group("G3"),
  `${slid("once")}
  sell d 100@10.10
  quote 9.90 10.20 => s takes d 100@10.10`,
);
