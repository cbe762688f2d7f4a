// An engine that is right until it is asked to cancel, and then misbehaves as its first argument says.
import { spawn } from "node:child_process";
import { appendFileSync, closeSync, existsSync, readFileSync, writeFileSync, writeSync } from "node:fs";
import { createInterface } from "node:readline";
import createAdapter from "../../../examples/starter/adapter.mjs";

const [mode, file] = process.argv.slice(2);
const adapter = createAdapter();
const forever = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
let held = "";

function write(descriptor, text) {
  const bytes = Buffer.from(text);
  for (let sent = 0; sent < bytes.length; ) sent += writeSync(descriptor, bytes, sent);
}
const raw = (text) => write(1, text);
function send(reply) {
  const line = `${JSON.stringify(reply)}${mode === "crlf" ? "\r" : ""}\n`;
  if (mode === "unflushed") held += line;
  else if (!mode.startsWith("batched")) raw(line);
  else {
    if (held === "") setImmediate(flush);
    held += line;
  }
}
function flush() {
  raw(held);
  held = "";
}
function repeat(action) {
  for (;;) action();
}
const trade = (price) => ({ type: "trade", maker: "a", taker: "b", price, qty: 1 });

const ON_CANCEL = {
  exit: () => process.exit(3),
  "exit-0": () => process.exit(0),
  "batched-exit": () => process.exit(3),
  "exit-once": (reply) => (existsSync(file) ? send(reply) : process.exit(writeFileSync(file, "") ?? 3)),
  "changed-hello": () => process.exit(writeFileSync(file, "") ?? 3),
  killed: () => process.kill(process.pid, "SIGKILL"),
  "close-stdout": () => closeSync(1) ?? forever(),
  hang: forever,
  "batched-hang": forever,
  loop: () => repeat(() => {}),
  "flood-stdout": () => repeat(() => raw("noise\n".repeat(1000))),
  "flood-replies": (reply) => repeat(() => send(reply)),
  "flood-stderr": () => repeat(() => write(2, "about to cancel\n".repeat(1000))),
  "half-line": () => raw('{"seq":') ?? forever(),
  "half-line-exit": () => raw('{"seq":') ?? process.exit(3),
  "huge-line": () => {
    for (let megabytes = 0; megabytes < 100; megabytes++) raw("x".repeat(1e6));
    raw("\n");
  },
  "bad-utf8": ({ seq }) => raw(Buffer.from(`{"seq":${seq},"reports":[],"note":"\xff"}\n`, "latin1")),
  "seq-ahead": (reply) => send({ ...reply, seq: reply.seq + 7 }),
  "seq-behind": (reply) => send({ ...reply, seq: reply.seq - 1 }),
  "extra-line": (reply) => send(reply) ?? send(reply),
  "number-price": (reply) => send({ ...reply, reports: [trade(10.1)] }),
  "log-line": (reply) => raw("INFO cancelling\n") ?? send(reply),
  "log-after": (reply) => send(reply) ?? raw("INFO cancelled\n"),
  "no-book": (reply) => send({ ...reply, book: undefined }),
  stubborn: forever,
  slow: (reply) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200) && send(reply),
};

if (mode === "stubborn") {
  const deaf = "process.on('SIGTERM', () => {}); setInterval(() => {}, 1000)";
  const grandchild = spawn(process.execPath, ["-e", deaf], { stdio: ["ignore", "inherit", "inherit"] });
  appendFileSync(file, `${process.pid}\n${grandchild.pid}\n`);
  process.on("SIGTERM", () => {});
  setInterval(() => {}, 1000);
}

function answer({ seq, ...request }) {
  if (request.type === "start") return { seq, reports: adapter.start(request) ?? [] };
  if (request.type !== "hello") return { seq, ...adapter.apply(request), latencyNs: 5 };
  const hello = { seq, protocol: 1, ...adapter.hello() };
  if (mode === "changed-hello" && existsSync(file)) hello.version = "2";
  return mode === "hello" ? { ...hello, ...JSON.parse(readFileSync(file, "utf8")) } : hello;
}

createInterface({ input: process.stdin })
  .on("line", (line) => {
    const request = JSON.parse(line);
    const misbehave = request.type === "cancel" && ON_CANCEL[mode];
    if (misbehave) write(2, "about to cancel\n");
    (misbehave || send)(answer(request));
  })
  .on("close", flush);
