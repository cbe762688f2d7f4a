import { describe } from "vitest";
import { given } from "../testing/given.js";

const options = { rulebook: "edgx-2017", mirror: "30.10" };
const QUOTE = "quote 30.00 30.20";

describe("arriving against 200 at 30.10 and 100 at 30.11", () => {
  const { holds, breaks, allows } = given(options, `${QUOTE}; sell a 200 30.10; sell b 100 30.11`);
  const both = "=> trade a m 30.10 200, trade b m 30.11 100";
  const buy = (terms) => `buy m 500 30.11 ${terms}`;
  holds("minqty.aggregate", "they total the minimum", `${buy("tif=ioc minQty=300")} ${both}`);
  breaks("minqty.aggregate", "they are not added up", buy("tif=ioc minQty=300"));
  holds("minqty.aggregate", "one share short", buy("tif=ioc minQty=301"));
  breaks("minqty.aggregate", "it trades one share short", `${buy("tif=ioc minQty=301")} ${both}`);
  const each = (minimum) => buy(`tif=ioc minQtyMode=each minQty=${minimum}`);
  holds("minqty.each", "it stops at the small one", `${each(101)} => trade a m 30.10 200`);
  breaks("minqty.each", "it takes the small one", `${each(101)} ${both}`);
  breaks("minqty.each", "it stops at one that is just enough", `${each(100)} => trade a m 30.10 200`);
  breaks(
    "minqty.each",
    "it skips the small one",
    `sell c 200 30.11; ${each(101)} => trade a m 30.10 200, trade c m 30.11 200`,
  );
  holds(
    "minqty.locking-price",
    "ranked at the lock",
    `${buy("hidden=true minQty=400")} | m 30.10 hidden, a 30.10, b 30.11`,
  );
  breaks("minqty.locking-price", "at its limit", `${buy("hidden=true minQty=400")} | m 30.11 hidden, a 30.10, b 30.11`);
  breaks("minqty.locking-price", "a tick back", `${buy("hidden=true minQty=400")} | m 30.09 hidden, a 30.10, b 30.11`);
  holds("minqty.eligible", "refused when displayed", `${buy("minQty=400")} => rejected`);
  allows("it to be ignored when displayed", `${buy("minQty=400")} ${both}`);
  breaks("minqty.eligible", "kept to when displayed", buy("minQty=400"));
  holds("minqty.no-route", "it stays", "buy m 500 30.20 tif=ioc routable=true minQty=400");
  breaks("minqty.no-route", "it leaves", "buy m 500 30.20 tif=ioc routable=true minQty=400 => routed m");
});

describe("resting 500 with a minimum of 300", () => {
  const { holds, breaks, allows } = given(options, `${QUOTE}; buy m 500 30.10 hidden=true minQty=300`);
  const sells = (qty, id = "s") => `sell ${id} ${qty} 30.10 tif=ioc`;
  const fills = (qty, id = "s") => `${sells(qty, id)} => trade m ${id} 30.10 ${qty}`;
  holds("minqty.resting", "299 is too few", sells(299));
  holds("minqty.resting", "300 is enough", fills(300));
  breaks("minqty.resting", "299 trades", fills(299));
  breaks("minqty.resting", "300 does not", sells(300));
  allows(
    "an order to count by its whole size",
    `buy d 100 30.11; ${sells(300)} => trade d s 30.11 100, trade m s 30.10 200`,
  );
  holds("minqty.remainder", "the 200 left are enough", `${fills(300, "t")}; ${fills(200)}`);
  breaks("minqty.remainder", "they are not", `${fills(300, "t")}; ${sells(200)}`);
  breaks("minqty.remainder", "the minimum lapses", `${fills(300, "t")}; ${fills(199)}`);
  holds("minqty.cede", "a later bid trades", `buy b 100 30.10 hidden=true; ${sells(100)} => trade b s 30.10 100`);
  breaks("minqty.cede", "it is held up", `buy b 100 30.10 hidden=true; ${sells(100)}`);
  holds("replace.min-qty", "a lower minimum", `replace m minQty=200; ${fills(200)}`);
  breaks("replace.min-qty", "it is ignored", `replace m minQty=200; ${sells(200)}`);
  breaks("replace.min-qty", "a higher one is ignored", `replace m minQty=400; ${fills(300)}`);
  breaks("replace.min-qty", "it is refused", "replace m minQty=200 => rejected");
  holds("replace.min-qty", "a change of mode is refused", "replace m minQtyMode=each => rejected");
});

describe("each mode, where engines differ on who is next in line", () => {
  const { allows, breaks } = given({ rulebook: "edgx-2017", mirror: "10.00" }, "quote 9.90 10.10");
  const each = "buy e 200 10.00 minQty=200 minQtyMode=each tif=ioc";
  const large = "sell b 200 10.00";
  allows("an earlier hidden order to stop it", `sell a 100 10.00 hidden=true; ${large}; ${each}`);
  breaks("minqty.each", "a later one stops it", `${large}; sell a 100 10.00 hidden=true; ${each}`);
  allows("a replaced order to keep its place", `sell a 50 10.00; ${large}; replace a qty=100; ${each}`);
  allows("it to lose its place", `sell a 150 10.00; ${large}; replace a qty=100; ${each} => trade b e 10.00 200`);
  breaks(
    "minqty.each",
    "an earlier order is passed over",
    `sell a 100 10.00; ${large}; ${each} => trade b e 10.00 200`,
  );
});
