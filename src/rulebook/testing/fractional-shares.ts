import { defineRulebook, fc, rulebookNamed, type Terms } from "bookcheck";

const x = rulebookNamed("edgx-2017");
export default defineRulebook({
  id: "pt-min",
  extends: "price-time",
  clauses: [...x.clauses.values()].filter((c) => c.id.startsWith("minqty.")),
  instructions: { "min-qty": fc.constant<Partial<Terms>>({ tif: "ioc", minQty: 2 }) },
});
