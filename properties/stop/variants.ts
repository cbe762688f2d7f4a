import { opposite } from "../../oracles/market/events.js";
import { isReached } from "../../oracles/stop/rules.js";
import { refusing, withRules } from "../faults/planting.js";
import { likeFault, variant } from "../faults/variant.js";
import { STOP_FAULTS, setOff } from "./faults.js";

const WITH_STOPS = ["price-time+stop"];

export const STOP_VARIANTS = [
  likeFault(STOP_FAULTS, "replace-sends-a-stop-to-the-back"),
  likeFault(STOP_FAULTS, "only-the-last-trade-elects"),
  likeFault(STOP_FAULTS, "stops-arrive-by-stop-price"),
  variant(
    "reached-stop-is-rejected",
    WITH_STOPS,
    refusing("book.stop", (order, market, replaced) => !replaced && isReached(order, market.triggerPrice)),
  ),
  variant(
    "waiting-stop-cannot-be-replaced",
    WITH_STOPS,
    refusing("book.stop", (_order, _market, replaced) => replaced?.awaitsElection === true),
  ),
  variant(
    "quotes-elect-stops-too",
    WITH_STOPS,
    withRules((inherited) => ({
      settle: (market) => {
        const quoted = () =>
          market.selectInTurn(
            (order) => order.awaitsElection && isReached(order, market.book[opposite(order.side)].bestShown(1)),
          )[0];
        inherited.settle(market);
        for (let order = quoted(); order; order = quoted()) {
          setOff(order, market);
          inherited.settle(market);
        }
      },
    })),
  ),
];
