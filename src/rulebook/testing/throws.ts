import { defineRulebook } from "bookcheck";
export default defineRulebook({
  id: "t",
  extends: "price-time",
  rules: (i) => ({
    cancel(o, m) {
      o.nope.x;
      i.cancel(o, m);
    },
  }),
});
