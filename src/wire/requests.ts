import type { Event, Start } from "../../oracles/market/events.js";
import { printEvent, printStart } from "../../oracles/market/printed.js";

export const PROTOCOL = 1;

export const encodeHello = (seq: number): string => `{"seq":${seq},"type":"hello","protocol":${PROTOCOL}}\n`;

export const encodeStart = (seq: number, start: Start): string => `${JSON.stringify({ seq, ...printStart(start) })}\n`;

export const encodeEvent = (seq: number, event: Event): string =>
  `{"seq":${seq},${JSON.stringify(printEvent(event)).slice(1)}\n`;
