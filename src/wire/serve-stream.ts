import type { Writable } from "node:stream";
import { type Line, LineSplitter } from "./lines.js";
import type { Server } from "./server.js";

/** Replies are gathered up to this size, since each write is a system call. */
const WRITE_CHARACTERS = 32_768;
/** How far the answers may run ahead of a reader that is busy. */
const BACKLOG = 4 * 2 ** 20;

/** Answers the input until it ends, or until nobody reads the output. */
export async function serveStream(server: Server, input: AsyncIterable<Buffer>, output: Writable): Promise<void> {
  let gathered = "";
  let readerLeft = false;

  async function flush(): Promise<void> {
    if (gathered === "") return;
    const text = gathered;
    gathered = "";
    const written = new Promise<void>((resolve) => {
      output.write(text, (error) => {
        if (error) readerLeft = true;
        resolve();
      });
    });
    if (output.writableLength > BACKLOG) await written;
  }

  for await (const lines of linesOf(input)) {
    try {
      for (const line of lines) {
        gathered += server.answer(line);
        if (gathered.length > WRITE_CHARACTERS) await flush();
      }
    } finally {
      await flush();
    }
    if (readerLeft) return;
  }
}

async function* linesOf(input: AsyncIterable<Buffer>): AsyncIterable<Line[]> {
  const splitter = new LineSplitter();
  for await (const chunk of input) yield splitter.push(chunk);
  // The last line need not end in a newline.
  yield splitter.push(Buffer.from("\n"));
}
