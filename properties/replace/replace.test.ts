import { describe } from "vitest";
import { given } from "../testing/given.js";

const options = { rulebook: "edgx-2017", mirror: "30.10" };

describe("a plain order", () => {
  const { holds, breaks, allows } = given(options, "quote 30.00 30.20; buy a 500 30.05");
  holds("replace.terms", "a new price", "replace a price=30.06 | a 30.06");
  holds("replace.terms", "hiding it is refused", "replace a hidden=true => rejected");
  allows("that to be ignored", "replace a hidden=true price=30.06 | a 30.06");
  breaks("replace.terms", "it is hidden", "replace a hidden=true | a 30.05 hidden");
  breaks("replace.terms", "it becomes routable", "replace a routable=true price=30.20 => routed a");
  holds("replace.max-floor", "a reserve is refused", "replace a maxFloor=100 => rejected");
  breaks("replace.max-floor", "a reserve is added", "replace a maxFloor=100 | a 30.05 shows=100");
  breaks("replace.min-qty", "a minimum is added", "replace a minQty=200 | a 30.05; sell s 100 30.05 tif=ioc | a 30.05");
});

describe("a reserve order", () => {
  const { holds, breaks } = given(options, "quote 30.00 30.20; buy r 900 30.05 maxFloor=100");
  const refill = "replace r maxFloor=300 | r 30.05 shows=100; sell s 100 30.05 => trade r s 30.05 100";
  holds("replace.max-floor", "it refills to the new floor", `${refill} | r 30.05 shows=300`);
  breaks("replace.max-floor", "to the old one", `${refill} | r 30.05 shows=100`);
  breaks("replace.max-floor", "the change is refused", "replace r maxFloor=300 => rejected");
});
