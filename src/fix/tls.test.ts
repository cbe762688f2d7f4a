import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { connect, createServer } from "node:tls";
import { afterAll, expect, it, onTestFinished, vi } from "vitest";
import { readConfig } from "../config.js";
import { authority } from "./testing/certificates.js";
import { open, scripted, serve, usage, wire } from "./testing/peer.js";
import { order, session, told } from "./testing/sessions.js";

const folder = mkdtempSync(join(tmpdir(), "bookcheck-"));
afterAll(() => rmSync(folder, { recursive: true }));
const { ca, issue } = authority(folder, "ca");
const stranger = authority(folder, "stranger");
const [server, client] = [issue("server"), issue("client", "DNS:client.test", "open sesame")];
const CLIENT = { ca, ...client, passphrase: "open sesame" };

const TRADE = session([order("a", "buy", 1, "10"), order("b", "sell", 1, "10")]);
const serveTls = (tls) => serve(undefined, { config: { tls } });

/** Node's own TLS server, with no bookcheck in it. It keeps what it is sent, and hangs up. */
async function bareServer({ cert, key }, options = {}) {
  const heard = [];
  const listener = createServer({ cert: readFileSync(cert), key: readFileSync(key), ...options }, (socket) => {
    socket.on("error", () => {}).on("data", (bytes) => heard.push(String(bytes)) && socket.end());
  });
  await once(listener.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void listener.close());
  return { port: listener.address().port, heard };
}

it.each([
  ["a private CA", server, { ca }],
  ["a client certificate", { ...server, ca }, CLIENT],
  ["a certificate for another name", issue("named", "DNS:gateway.test"), { ca, serverName: "gateway.test" }],
  ["the check turned off", server, { verify: false }],
])("trades over TLS with %s", async (_, served, tls) => {
  const [{ answers }] = await (await open(await serveTls(served), { tls })).play([TRADE]);
  expect(answers.map(told)).toEqual(["accepted a", "accepted b, a>b 1@10"]);
});

it.each([
  ["signed by a CA that is not public", server, true, /refused the TLS certificate.*fixSession.tls.ca/],
  ["signed by another CA", stranger.issue("impostor"), { ca }, /refused the TLS certificate.*fixSession.tls.ca/],
  ["for another host", issue("elsewhere", "DNS:elsewhere.test"), { ca }, /refused the TLS certificate.*serverName/],
])("refuses a certificate %s, and sends nothing", async (_, served, tls, message) => {
  vi.stubEnv("NODE_TLS_REJECT_UNAUTHORIZED", "0");
  onTestFinished(() => vi.unstubAllEnvs());
  const { port, heard } = await bareServer(served);
  await expect(open(port, { tls })).rejects.toMatchObject(usage(message));
  expect(heard).toEqual([]);
});

it.each([
  ["none", { ca }, /may want a client certificate/],
  ["another CA's", { ca, ...stranger.issue("outsider") }, /may not trust the client certificate/],
])("names the client certificate when the engine wants one and gets %s", async (_, tls, message) => {
  await expect(open(await serveTls({ ...server, ca }), { tls })).rejects.toMatchObject(usage(message));
  const { port } = await bareServer(server, { ca: readFileSync(ca), requestCert: true, maxVersion: "TLSv1.2" });
  await expect(open(port, { tls })).rejects.toMatchObject(usage(message));
});

it("says that a port speaks TLS", async () => {
  for (const port of [(await bareServer(server)).port, await serveTls({ ...server, ca })]) {
    await expect(open(port)).rejects.toMatchObject(usage(/the port speaks TLS: set fixSession.tls/));
  }
});

it("says that a port does not speak TLS, and never falls back to plain text", async () => {
  const { port, peers } = await scripted(() => false);
  const advice = usage(/TLS handshake.*failed.*remove fixSession.tls/);
  await expect(open(port, { tls: true }, { timeoutMs: 300 })).rejects.toMatchObject(advice);
  expect(peers.flatMap(({ received }) => received)).toEqual([]);
  await expect(open(await serve(), { tls: true })).rejects.toMatchObject(advice);
});

it("serves a client that is not bookcheck", async () => {
  const socket = connect({ host: "127.0.0.1", port: await serveTls(server), ca: readFileSync(ca) });
  onTestFinished(() => void socket.destroy());
  socket.write(wire("35=A|49=CLIENT|56=ENGINE|34=1|98=0|108=30"));
  expect(String((await once(socket, "data"))[0])).toContain("\x0135=A\x01");
});

it.each([
  [{ ca: join(folder, "absent.pem") }, /tls.ca cannot be read.*absent.pem/],
  [{ ca: server.key }, /tls.ca holds no certificate/],
  [{ cert: client.cert, key: server.key }, /cert and key cannot be used/],
  [{ ...client, passphrase: "wrong" }, /cert and key cannot be used/],
  [{ ...client, passphrase: { env: "TEST_FIX_UNSET" } }, /tls.passphrase reads \$TEST_FIX_UNSET/],
])("names the file that it cannot use (%#)", async (tls, message) => {
  await expect(open(await serve(), { tls })).rejects.toMatchObject(usage(message));
});

it("does not serve TLS without a certificate", async () => {
  await expect(serveTls(true)).rejects.toMatchObject(usage(/needs cert and key/));
});

it("finds the files beside the config", () => {
  const path = join(folder, "bookcheck.config.json");
  writeFileSync(path, JSON.stringify({ fixSession: { tls: { ca: "ca.pem", cert: "server.pem", key: "server.key" } } }));
  expect(readConfig(path).fixSession.tls).toEqual({ ca, ...server });
});
