import { rulebookNamed } from "../../../oracles/rulebooks.js";
import { UsageError } from "../../errors.js";
import { type Message, shown } from "../codec.js";
import type { Request } from "../requests.js";
import { TAG } from "../tags.js";

const UNKNOWN_SYMBOL = "1";
const CLOSED = "2";
/** OrdRejReason: over a limit, and the later codes for a notional threshold, credit, a clip size and a notional cap. */
const OVER_A_LIMIT = ["3", "20", "25", "26", "27"];
/** Many gateways give the cause only in words, and an OrderCancelReject has no code for it. */
const SIZE = "(?<!min ?|minimum |display ?)(?:size|qty|quantity|shares|notional|order value)";
const LIMIT_WORDS = new RegExp(
  [
    "\\b(?:risk|credit|buying power|fat.?finger)\\b",
    `${SIZE}.{0,20}(?:limit|threshold|exceeded|too (?:large|big|high))(?! price| order)`,
    `${SIZE}.{0,20}(?:exceeds|above|over|greater than|>).{0,12}max`,
    `max(?:imum|\\.)? ?(?:order ?|allowed )?${SIZE}`,
  ].join("|"),
  "i",
);
const LARGEST_VALID_QTY = rulebookNamed("price-time")?.parameters.maxQty ?? 0;

/** A request whose size or price no engine may take is refused rightly, whatever reason is given. */
const isOutOfRange = (event: Request): boolean =>
  event.type === "cancel" || (event.qty ?? 1) < 1 || (event.qty ?? 1) > LARGEST_VALID_QTY || (event.price ?? 1) <= 0;

/** A refusal for a size or risk limit, which says nothing about matching and would otherwise be a false finding. */
export function limitError(event: Request, { fields, raw }: Message): UsageError | undefined {
  const isLimit =
    OVER_A_LIMIT.includes(fields.get(TAG.OrdRejReason) ?? "") || LIMIT_WORDS.test(fields.get(TAG.Text) ?? "");
  if (!isLimit || isOutOfRange(event)) return undefined;
  const request = event.type === "order" ? `an order for ${event.qty} shares` : "a replace";
  return new UsageError(
    `the gateway refused ${request} for a size or risk limit: lift the limit, or set declare.maxQty in the config ` +
      `to the largest size that it takes, which \`bookcheck calibrate\` finds (and declare.maxPrice, for a limit on value)\n${shown(raw)}`,
  );
}

/** The same, and the other refusals of a stock gateway that are about its set-up. */
export function setUpError(event: Request, refusal: Message, seeksLimits = false): UsageError | undefined {
  const reason = refusal.fields.get(TAG.OrdRejReason);
  const error = (problem: string) => new UsageError(`the gateway ${problem}\n${shown(refusal.raw)}`);
  if (reason === CLOSED) return error("says that its market is closed");
  if (reason !== UNKNOWN_SYMBOL) return seeksLimits ? undefined : limitError(event, refusal);
  return error(
    'does not know the symbol: name its symbols with --securities, and set fixSession.isolation to "cancel-all"',
  );
}
