import type { Terms } from "../../oracles/market/events.js";
import type { Message } from "./codec.js";
import { TAG, TYPE } from "./tags.js";
import { escapeText, required, Unmodelled, unescapeText } from "./values.js";

// Cboe's PreventMatch (7928) is a letter for what is cancelled, a letter for the level at which two orders count as
// one party's, and optionally a trading group: `NF`, or `OFA`.

const MODES = {
  "cancel-newest": "N",
  "cancel-oldest": "O",
  "cancel-both": "B",
  "cancel-smallest": "S",
  decrement: "D",
};
const FIRM_LEVEL = "F";
const ON_BEHALF_OF = 115;

type Prevention = Pick<Terms, "stp" | "stpGroup" | "firm">;

/** With no firm it has no level, which no gateway takes. */
export function writePreventMatch({ stp, stpGroup = "", firm }: Terms): string | undefined {
  return stp && MODES[stp] + (firm === undefined ? "" : FIRM_LEVEL + escapeText(stpGroup));
}

/** A new order that names no firm is that of whoever it was sent for, or else by. */
export function readPreventMatch(message: Message, tag: number, earlier: Prevention): Prevention {
  const value = required(message, tag);
  const stp = (Object.keys(MODES) as (keyof typeof MODES)[]).find((mode) => MODES[mode] === value[0]);
  if (!stp)
    throw new Unmodelled(`has a value in tag ${tag} that begins with none of ${Object.values(MODES).join(", ")}`, tag);
  const [level, group] = [value[1], value.slice(2)];
  if (level === undefined) return { stp };
  const { type, fields } = message;
  const sender = type === TYPE.NewOrderSingle ? (fields.get(ON_BEHALF_OF) ?? fields.get(TAG.SenderCompID)) : undefined;
  const name = earlier.firm ?? (sender && unescapeText(sender));
  return {
    stp,
    ...(group && { stpGroup: unescapeText(group) }),
    // Orders that ask for different levels may trade with each other.
    ...(name && { firm: level === FIRM_LEVEL ? name : `${name} at level ${escapeText(level)}` }),
  };
}
