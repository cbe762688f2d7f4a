import { Writable } from "node:stream";
import { expect, test } from "vitest";
import { serveStream } from "./serve-stream.js";

test("stops answering while nobody reads, and goes on when somebody does", async () => {
  let [answered, received, reading] = [0, 0, false];
  let resume = () => {};
  const server = { answer: (line) => (line && ++answered ? "x".repeat(2 ** 20) : "") };
  const output = new Writable({
    write(chunk, _, done) {
      received += chunk.length;
      if (reading) done();
      else resume = done;
    },
  });
  const serving = serveStream(server, [Buffer.from("request\n".repeat(50))], output);
  await new Promise(setImmediate);
  expect(answered).toBe(5);
  reading = true;
  resume();
  await serving;
  expect([answered, received]).toEqual([50, 50 * 2 ** 20]);
});

test("sends the replies that came before a failure", async () => {
  const written = [];
  const server = { answer: (line) => (line === "bad" ? null.reply : `${line}\n`) };
  const serving = serveStream(server, [Buffer.from("a\nb\nbad\nc\n")], { write: (text) => written.push(text) });
  await expect(serving).rejects.toThrow(TypeError);
  expect(written).toEqual(["a\nb\n"]);
});
