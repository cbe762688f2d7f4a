import { once } from "node:events";
import { connect, createServer } from "node:net";
import { expect, onTestFinished, vi } from "vitest";
import { RULEBOOKS } from "../../../oracles/rulebooks.js";
import { launch } from "../../testing/cli.js";
import { serveFix } from "../acceptor.js";
import { openFixEngine } from "../initiator.js";

// A second, naive codec, so that tests do not judge ours by itself.

/** Frames `35=0|34=1` as bytes. */
export function wire(body, begin = "FIX.4.2") {
  const fields = `${body.replaceAll("|", "\x01")}\x01`;
  const text = `8=${begin}\x019=${Buffer.byteLength(fields)}\x01${fields}`;
  const sum = Buffer.from(text).reduce((total, byte) => total + byte, 0) % 256;
  return `${text}10=${String(sum).padStart(3, "0")}\x01`;
}

/** A UTCTimestamp, some seconds from the present. */
export const now = (seconds = 0) =>
  new Date(Date.now() + seconds * 1000).toISOString().replace(/[-Z]/g, "").replace("T", "-");

/** Matches a `UsageError` by its words. */
export const usage = (pattern) => ({ name: "UsageError", message: expect.stringMatching(pattern) });

/** A message as an object by tag. */
const parse = (raw) =>
  Object.fromEntries([...raw.matchAll(/(\d+)=([^\p{Cc}]*)/gu)].map(([, tag, value]) => [tag, value]));

/** One end of a connection, driven by hand. */
class Peer {
  seq = 1;
  received = [];
  #taken = 0;
  #wake = () => {};
  onMessage = (_message) => {};

  constructor(socket, us, them, version = "FIX.4.2") {
    Object.assign(this, { socket, us, them, version });
    let buffer = "";
    socket.setNoDelay(true).setEncoding("latin1");
    socket.on("error", () => {});
    socket.on("data", (chunk) => {
      const pieces = (buffer + chunk).split(/(?<=\p{Cc}10=\d{3}\p{Cc})/u);
      buffer = /\p{Cc}10=\d{3}\p{Cc}$/u.test(pieces.at(-1)) ? "" : pieces.pop();
      for (const message of pieces.map(parse)) {
        this.received.push(message);
        this.onMessage(message);
      }
      this.#wake();
    });
    this.closed = new Promise((resolve) => socket.on("close", resolve));
    onTestFinished(() => socket.destroy());
  }

  /** The bytes of the next message, from `35=D|11=a` or an object by tag. */
  bytes(message, seq = this.seq++) {
    const own = (tag) => !["8", "9", "10", "34", "35", "49", "52", "56"].includes(tag);
    const pairs = () => Object.entries(message).filter(([tag, value]) => own(tag) && value !== undefined);
    const [type, ...body] =
      typeof message === "string"
        ? message.split("|")
        : [`35=${message[35]}`, ...pairs().map((pair) => pair.join("="))];
    return wire(
      [type, `49=${this.us}`, `56=${this.them}`, `34=${seq}`, `52=${now()}`, ...body].join("|"),
      this.version,
    );
  }

  send(message, seq) {
    this.socket.write(this.bytes(message, seq));
  }

  async next() {
    while (this.#taken === this.received.length) await new Promise((resolve) => (this.#wake = resolve));
    return this.received[this.#taken++];
  }

  /** Sends the messages, and gives all that comes before the answer to a test request after them. */
  async ask(...messages) {
    for (const message of [...messages, "35=1|112=done"]) this.send(message);
    const answers = [];
    for (let next = await this.next(); next[112] !== "done"; next = await this.next()) answers.push(next);
    return answers;
  }
}

export async function dial(port, us = "CLIENT", version = "FIX.4.2") {
  const socket = connect(port, "127.0.0.1");
  await once(socket, "connect");
  return new Peer(socket, us, "ENGINE", version);
}

export async function logOn(port, us = "CLIENT", logon = "35=A|98=0|108=30|141=Y", version = "FIX.4.2") {
  const client = await dial(port, us, version);
  client.send(version === "FIXT.1.1" ? `${logon}|1137=9` : logon);
  await client.next();
  return client;
}

/** Listens on loopback until the test ends, and gives the port. */
async function listen(onSocket) {
  const server = createServer(onSocket);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  return server.address().port;
}

export async function serve(rulebooks = RULEBOOKS, options = {}) {
  const server = await serveFix({ host: "127.0.0.1", port: 0, rulebooks, settings: {}, ...options });
  onTestFinished(() => server.close());
  return server.port;
}

/** Starts `bookcheck serve --fix` on a free port, until the test ends. */
export async function serveCommand(...args) {
  const { child, output } = launch(["serve", "--fix", "0", ...args]);
  onTestFinished(() => void child.kill());
  return vi.waitFor(() => /127\.0\.0\.1:(\d+)/.exec(output.stdout + output.stderr)[1], 30_000);
}

export async function open(port, config = {}, options = {}) {
  const engine = await openFixEngine(`127.0.0.1:${port}`, config, { timeoutMs: 20_000, ...options });
  onTestFinished(() => engine.close());
  return engine;
}

/** A gateway that logs on, answers test requests and logs out, unless `script` handles the message and says so. */
export async function scripted(script) {
  const peers = [];
  const port = await listen((socket) => {
    const peer = new Peer(socket, "ENGINE", "BOOKCHECK");
    peers.push(peer);
    peer.onMessage = (message) => {
      peer.them = message[49];
      if (script(message, peer, peers.length)) return;
      if (message[35] === "A") peer.send("35=A|98=0|108=30");
      if (message[35] === "1") peer.send(`35=0|112=${message[112]}`);
      if (message[35] === "5") peer.send("35=5");
    };
  });
  return { port, peers };
}

/** Stands before an acceptor, and lets `quirk(message, send)` rewrite its application messages. */
export async function rewriting(port, quirk) {
  const requests = [];
  const front = await listen((socket) => {
    const client = new Peer(socket, "ENGINE", "BOOKCHECK");
    const engine = new Peer(connect(port, "127.0.0.1"), "BOOKCHECK", "ENGINE");
    client.onMessage = (message) => {
      if ("DFG".includes(message[35])) requests.push(message);
      client.them = engine.us = message[49];
      engine.send(message);
    };
    engine.onMessage = (message) =>
      ["8", "9", "U3"].includes(message[35]) ? quirk(message, (sent) => client.send(sent)) : client.send(message);
    socket.on("close", () => engine.socket.destroy());
  });
  return { port: front, requests };
}

/** Passes bytes on untouched, and keeps each message as a line of a log. */
export async function recording(port) {
  const lines = [];
  const front = await listen((socket) => {
    const engine = connect(port, "127.0.0.1");
    for (const [from, to] of [
      [socket, engine],
      [engine, socket],
    ]) {
      let buffer = "";
      from.setNoDelay(true).on("error", () => {});
      from.on("data", (chunk) => {
        const pieces = `${buffer}${chunk}.`.split(/(?<=\p{Cc}10=\d{3}\p{Cc})/u);
        buffer = pieces.pop().slice(0, -1);
        lines.push(...pieces);
      });
      from.pipe(to);
    }
  });
  return { port: front, lines };
}
