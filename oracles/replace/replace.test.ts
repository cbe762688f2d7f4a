import { example } from "../testing/example.js";

example(
  "only the listed terms change",
  "edgx-2017",
  `
  buy a 500@10 maxFloor=100
  buy b 500@10
  replace a price=9.99 => replaced # replace.terms a
  replace a routable => rejected book.replace # replace.terms a
  replace a maxFloor=200 => replaced # replace.max-floor a
  replace b maxFloor=200 => rejected book.replace # replace.max-floor b
  replace b qty=500 => replaced # not replace.min-qty`,
);

example(
  "a minimum may change, but not be added or switched",
  "edgx-2017",
  `
  buy a 500@10 hidden minQty=200
  buy b 500@10 hidden
  replace a minQty=300 => replaced | b 500@10 hidden, a 500@10 hidden # replace.min-qty a
  replace b minQty=300 => rejected book.replace # replace.min-qty b
  replace a minQtyMode=each => rejected book.replace # replace.min-qty a
  replace a minQty=501 => rejected minqty.eligible # replace.min-qty a
  replace a qty=100 => replaced`,
);
