import type { Field, Message } from "./codec.js";
import { SECRET_TAGS, TAG } from "./tags.js";
import { escapeText } from "./values.js";

/** A shorter value of an ordinary tag is a flag or a code, and masking it would spoil every message. */
const SHORTEST_SECRET = 4;

/**
 * Masks what we log on with wherever the engine repeats it, as some do in the Text of a refusal. A venue may keep its
 * password in a tag of its own, so every field of the Logon counts but the user's name.
 */
export class Secrets {
  readonly #values: readonly string[];

  constructor(logonFields: readonly Field[], orderFields: readonly Field[]) {
    const isSecret = ([tag, value]: Field) =>
      SECRET_TAGS.has(tag) || (tag !== TAG.Username && String(value).length >= SHORTEST_SECRET);
    const values = [...logonFields.filter(isSecret), ...orderFields.filter(([tag]) => SECRET_TAGS.has(tag))];
    const spellings = values.flatMap(([, value]) => [String(value), escapeText(String(value))]);
    // One secret may hold another, so the longest goes first.
    this.#values = [...new Set(spellings)].sort((a, b) => b.length - a.length);
  }

  mask(text: string): string {
    return this.#values.reduce((masked, value) => masked.replaceAll(value, "***"), text);
  }

  /** Only a message's bytes and its Text are ever quoted, so its other fields stay as they came. */
  maskMessage(message: Message): Message {
    const raw = this.mask(message.raw);
    if (raw === message.raw) return message;
    const text = message.fields.get(TAG.Text);
    return { ...message, raw, fields: text ? new Map(message.fields).set(TAG.Text, this.mask(text)) : message.fields };
  }
}
