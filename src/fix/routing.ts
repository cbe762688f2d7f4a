import type { Field, Message } from "./codec.js";

/** The header tags that say whom a message is from and for, in pairs: SubID, then OnBehalfOf and DeliverTo. */
const SUB_IDS = [[50, 57]] as const;
const THIRD_PARTIES = [
  [115, 128],
  [116, 129],
  [144, 145],
] as const;

function reversed({ fields }: Message, pairs: readonly (readonly [number, number])[]): Field[] {
  return pairs
    .flatMap(([from, to]): Field[] => [
      [to, fields.get(from)],
      [from, fields.get(to)],
    ])
    .filter(([, value]) => value);
}

/** The SubIDs of a message, turned round for an answer. */
export const returnSubIds = (message: Message): Field[] => reversed(message, SUB_IDS);

/** The header fields that take an answer back the way the message came. */
export const returnRoute = (message: Message): Field[] => reversed(message, [...SUB_IDS, ...THIRD_PARTIES]);
