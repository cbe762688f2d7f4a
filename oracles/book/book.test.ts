import { example } from "../testing/example.js";

example(
  "sizes, prices and ids are checked",
  "price-time unmirrored",
  `
  buy a 0@10 => rejected book.valid # book.valid a
  buy a 1@10 => rejected book.valid # book.valid a
  buy b 1000000@10 => rejected book.valid # book.valid b
  buy c 1@0 => rejected book.valid # book.valid c
  buy d 1 => rejected book.valid # book.valid d
  buy e 1@10 market => rejected book.valid # book.valid e
  buy f 999999@0.000001
  buy f 1@10 => rejected book.valid | f 999999@0.000001 # book.valid f
  cancel f => cancelled f 999999
  buy f 1@10 => rejected book.valid # book.valid f`,
);

example(
  "a term that the rulebook lacks is rejected, and a default is no term",
  "price-time",
  `
  buy _ 1@10 iso => rejected book.valid
  buy _ 1@10 routable => rejected book.valid
  buy _ 1@10 slide=multiple => rejected book.valid
  buy _ 1@10 hidden stopPrice=10 => rejected book.valid
  buy _ 1 primary-peg => rejected book.valid
  buy _ 1@10 limit day hidden=false iso=false slide=once discretion=0 offset=0 minQtyMode=aggregate`,
);

example(
  "terms that exclude each other are rejected",
  "edga-2025",
  `
  quote 9.90 10.10
  buy _ 100 market iso => rejected book.valid
  buy _ 100 primary-peg routable => rejected book.valid
  buy _ 100@10 iso routable => rejected book.valid
  buy _ 100 primary-peg stopPrice=10 => rejected book.valid
  buy _ 100 market-peg hidden=false => rejected book.valid
  buy _ 100 midpoint-peg hidden=false => rejected book.valid
  buy _ 100 supplemental-peg hidden=false => rejected book.valid
  buy _ 100@10 midpoint=no-lock => rejected book.valid
  buy _ 100 primary-peg qdp => rejected book.valid
  buy _ 100@10 offset=-0.01 => rejected book.valid
  buy _ 100 midpoint-peg offset=-0.01 => rejected book.valid`,
);

example(
  "a bare book knows no quotes, halts, hours or firms",
  "price-time",
  `
  quote 9.00 9.50
  status halted
  firm MM A clearing=none
  17:00:00 buy a 1@10.001 slide=cancel | a 1@10.001`,
);

example(
  "the better price goes first, at the maker's price, within the limit",
  "price-time",
  `
  sell a 100@10.02 # book.limit-price a
  sell b 100@10.00 # book.limit-price b
  sell c 100@10.03 # book.limit-price c
  sell d 100@10.01 | b 100@10.00, d 100@10.01, a 100@10.02, c 100@10.03 # book.limit-price d
  buy e 50@10.01 => e takes b 50@10.00 # book.maker-price e b
  buy f 300@10.02 => f takes b 50@10.00, f takes d 100@10.01, f takes a 100@10.02 | f 50@10.02, c 100@10.03
    # book.maker-price f b, book.maker-price f d, book.limit-price f`,
);

example(
  "a partly filled maker keeps its place, and priority is noted only where there is a rival",
  "price-time",
  `
  sell a 2@10
  sell b 2@10
  buy c 1@10 => c takes a 1@10 # book.priority c a
  buy d 1@10 => d takes a 1@10 # book.priority d a
  buy e 1@10 => e takes b 1@10
  sell f 1@11
  buy g 1@11 => g takes b 1@10 # book.priority g b`,
);

example(
  "displayed shares go before hidden orders, and those before reserves",
  "price-time",
  `
  sell h 100@10 hidden
  sell r 300@10 maxFloor=100
  sell d 100@10
  sell w 100@10.01 | r 300@10 shows 100, d 100@10, h 100@10 hidden, w 100@10.01
  buy a 550@10.01 => a takes r 100@10, a takes d 100@10, a takes h 100@10, a takes r 200@10, a takes w 50@10.01
    | w 50@10.01`,
);

example(
  "a trade is evidence of what it needed",
  "price-time",
  `
  sell a 500@10 # not book.reserve
  buy b 100@10 => b takes a 100@10 # book.marketable b a, book.quantity b a, book.uncrossed b a
  buy c 100@10 hidden => c takes a 100@10 # book.marketable c a, book.quantity c a
  buy d 100@10 ioc => d takes a 100@10 # book.marketable d a, book.quantity d a
  buy e 100@10 fok => e takes a 100@10 # book.marketable e a, book.quantity e a, book.fok e a
  buy f 100 market => f takes a 100@10 # book.marketable f a, book.quantity f a, book.market f a
  sell g 100@10 hidden
  buy h 100@10 => h takes g 100@10 # book.marketable h g, book.quantity h g`,
);

example(
  "IOC and market remainders are cancelled",
  "price-time",
  `
  sell a 100@10
  sell b 100@15
  buy c 300@10.02 ioc => c takes a 100@10, cancelled c 200 # book.ioc c
  buy d 300 market => d takes b 100@15, cancelled d 200 | empty # book.market d b, book.market d`,
);

example(
  "FOK fills wholly or leaves the book as it was",
  "price-time",
  `
  sell a 200@10 maxFloor=100
  sell b 100@10 hidden
  buy c 301@10 fok => cancelled c 301 | a 200@10 shows 100, b 100@10 hidden
  buy d 300@10 fok => d takes a 100@10, d takes b 100@10, d takes a 100@10 | empty`,
);

example(
  "a cancel removes its order alone, once",
  "price-time",
  `
  buy x 1@10
  buy a 1@10
  buy y 1@10
  buy o 1@10 symbol=B
  cancel a => cancelled a 1 # book.cancel a
  cancel a => rejected book.cancel # book.cancel a
  cancel z => rejected book.cancel | x 1@10, y 1@10, o 1@10 # book.cancel z
  sell s 1@10 => s takes x 1@10
  cancel x => rejected book.cancel # book.cancel x
  cancel s => rejected book.cancel # book.cancel s
  replace x qty=5 => rejected book.replace`,
);

example(
  "a decrease or a restated value keeps the place, and an increase loses it",
  "price-time",
  `
  buy a 300@10
  buy b 100@10
  replace a qty=200 => replaced | a 200@10, b 100@10 # book.replace a
  replace a qty=200 price=10 day limit side=buy hidden=false offset=0 => replaced | a 200@10, b 100@10 # book.replace a
  replace a qty=201 => replaced | b 100@10, a 201@10 # book.replace a
  replace b qty=50 price=9.99 => replaced | a 201@10, b 50@9.99 # book.replace b
  cancel a => cancelled a 201`,
);

example(
  "the size of a replace is the new total",
  "price-time",
  `
  buy a 300@10
  sell s 100@10 => s takes a 100@10
  replace a qty=0 => rejected book.valid | a 200@10
  replace a qty=101 => replaced | a 1@10
  replace a qty=100 => cancelled a 1 | empty`,
);

example(
  "a re-priced order matches, and a limit order may become a market order",
  "price-time",
  `
  sell s 100@10.01
  sell t 100@10.50
  buy a 300@10
  replace a price=10.02 => replaced, a takes s 100@10.01
  replace a market price=10.60 => rejected book.valid
  replace a market => replaced, a takes t 100@10.50, cancelled a 100`,
);

example(
  "a sell may change its mark in place",
  "price-time unmirrored",
  `
  sell a 100@10
  sell-short b 100@10
  replace a side=sell-short-exempt => replaced | a 100@10, b 100@10
  replace a side=buy => rejected book.replace`,
);

example(
  "other terms are fixed",
  "price-time",
  `
  buy a 100@10
  replace a qty=50 hidden => rejected book.replace
  replace a ioc => rejected book.replace
  replace a offset=0.01 => rejected book.replace
  replace a primary-peg => rejected book.replace
  replace a stopPrice=10 => rejected book.replace
  replace a maxFloor=10 => rejected book.replace | a 100@10`,
);

example(
  "fixedTerms: ignore applies the rest",
  "price-time fixedTerms=ignore",
  `
  buy a 100@10
  replace a qty=50 hidden => replaced | a 50@10`,
);

example(
  "always-lose makes every replace arrive anew",
  "price-time replacePriority=always-lose",
  `
  buy a 200@10
  buy b 100@10
  replace a qty=100 => replaced | b 100@10, a 100@10`,
);

example(
  "a decrease comes out of the reserve, and a new Max Floor waits for a refill",
  "price-time",
  `
  buy a 500@10 maxFloor=100
  buy b 100@10
  replace a qty=400 maxFloor=200 => replaced | a 400@10 shows 100, b 100@10
  sell s 100@10 => s takes a 100@10 | b 100@10, a 300@10 shows 200`,
);

example(
  "Post Only is cancelled rather than take",
  "price-time",
  `
  sell s 100@10 hidden
  buy a 100@10 postOnly => cancelled a 100 # book.post-only a
  buy b 200@9.99 postOnly
  sell t 100@9.99 => t takes b 100@9.99
  replace b price=10 => replaced, cancelled b 100 | s 100@10 hidden # book.post-only b
  buy c 100@9 postOnly ioc => rejected book.post-only # book.post-only c
  buy d 100 postOnly market => rejected book.post-only # book.post-only d`,
);

example(
  "postOnlyReplace: reject leaves the order as it was",
  "price-time postOnlyReplace=reject",
  `
  sell s 100@10
  buy a 100@9.98 postOnly
  replace a price=10 => rejected book.replace | a 100@9.98, s 100@10
  replace a price=9.99 => replaced
  buy b 100@9
  replace b price=10 => replaced, b takes s 100@10`,
);

example(
  "a reserve refills below a round lot, at the back, while any is left",
  "nsx-2010",
  `
  buy r 450@10 maxFloor=200
  buy d 100@10
  sell a 100@10 => a takes r 100@10 | r 350@10 shows 100, d 100@10 # book.reserve a r
  sell b 1@10 => b takes r 1@10 | d 100@10, r 349@10 shows 200 # book.reserve b r, ~book.reserve r
  sell c 300@10 => c takes d 100@10, c takes r 200@10 | r 149@10 # book.reserve c r, ~book.reserve r
  buy e 100@10
  sell f 100@10 => f takes r 100@10 | r 49@10, e 100@10 # book.reserve f r`,
);

example(
  "reserves that refill together keep their order",
  "price-time",
  `
  buy a 300@9 maxFloor=100
  buy b 300@10 maxFloor=100
  replace a price=10 => replaced
  sell s 200@10 => s takes b 100@10, s takes a 100@10 | b 200@10 shows 100, a 200@10 shows 100
  sell t 100@10 => t takes b 100@10
  sell u 200@10 => u takes a 100@10, u takes b 100@10 | a 100@10`,
);

example(
  "Max Floor is round lots, on a displayed limit order",
  "edgx-2015",
  `
  quote 9.90 10.10
  buy _ 500@10 maxFloor=150 => rejected book.reserve
  buy _ 500@10 maxFloor=0 => rejected book.reserve
  buy _ 500@10 maxFloor=100 hidden => rejected book.reserve
  buy _ 500 market maxFloor=100 => rejected book.reserve
  buy _ 500 primary-peg maxFloor=100 => rejected book.reserve
  buy a 50@10 maxFloor=100 | a 50@10`,
);
