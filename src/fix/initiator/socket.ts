import { connect, isIP, type Socket } from "node:net";
import { type ConnectionOptions, connect as connectTls, type TLSSocket } from "node:tls";
import { Deadline } from "../../deadline.js";
import { UsageError } from "../../errors.js";
import type { TlsSettings } from "../config.js";
import { readCredentials } from "../tls.js";

export interface Endpoint {
  /** As the user wrote it. */
  readonly address: string;
  readonly host: string;
  readonly port: number;
  readonly tls?: ConnectionOptions;
}

/** Why no connection was made. */
interface Failure {
  readonly stage: "connect" | "handshake" | "certificate";
  readonly code: string;
  readonly message: string;
}

const TIMED_OUT = "no answer in time";

export function endpointOf(address: string, tls: TlsSettings | undefined): Endpoint {
  const [, bracketed, plain, digits] = /^(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d{1,5})$/i.exec(address) ?? [];
  const host = bracketed ?? plain;
  const port = Number(digits);
  if (!host || port < 1 || port > 65_535) {
    throw new UsageError(`--fix needs HOST:PORT, such as 127.0.0.1:9878, not ${JSON.stringify(address)}`);
  }
  if (!tls) return { address, host, port };
  const servername = serverNameOf(tls.serverName ?? host);
  // Stated outright, so that NODE_TLS_REJECT_UNAUTHORIZED in the environment cannot turn the check off.
  return { address, host, port, tls: { ...readCredentials(tls), servername, rejectUnauthorized: tls.verify ?? true } };
}

/** TLS does not let a client ask for a server by its IP address. */
const serverNameOf = (host: string) => (isIP(host) ? undefined : host);

/** Whether a socket's error is the peer's own word, in TLS, that it refuses us. */
export const isTlsAlert = (code: string | undefined): boolean => /^ERR_SSL_.*ALERT/.test(code ?? "");

export const clientCertificateAdvice = ({ tls }: Endpoint): string =>
  tls?.cert
    ? "it may not trust the client certificate in fixSession.tls.cert"
    : "it may want a client certificate, in fixSession.tls.cert and key";

/** Connects, and with TLS verifies the engine's certificate before anything is sent. */
export async function openSocket(endpoint: Endpoint, timeoutMs: number): Promise<Socket> {
  const outcome = await attempt(endpoint, timeoutMs);
  if (!("stage" in outcome)) return outcome;
  const { address } = endpoint;
  const { stage, code, message } = outcome;
  if (stage === "connect") throw new UsageError(`cannot connect to ${address} (${code})`);
  if (stage === "certificate") {
    const advice =
      code === "ERR_TLS_CERT_ALTNAME_INVALID"
        ? "connect by a name that it holds, or give that name in fixSession.tls.serverName"
        : "it must be in date, and signed by a public CA or by the one in fixSession.tls.ca";
    throw new UsageError(`refused the TLS certificate of ${address} (${message}): ${advice}`);
  }
  const ifPlain = isTlsAlert(code) ? "" : "if the port speaks plain FIX, remove fixSession.tls; otherwise ";
  const advice = ifPlain + clientCertificateAdvice(endpoint);
  throw new UsageError(`the TLS handshake with ${address} failed (${code}): ${advice}`);
}

/** Whether the port answers a TLS handshake. Nothing else is sent. */
export async function speaksTls(endpoint: Endpoint, timeoutMs: number): Promise<boolean> {
  const outcome = await attempt({ ...endpoint, tls: { servername: serverNameOf(endpoint.host) } }, timeoutMs);
  if ("stage" in outcome) return outcome.stage === "certificate" || isTlsAlert(outcome.code);
  outcome.destroy();
  return true;
}

function attempt({ host, port, tls }: Endpoint, timeoutMs: number): Promise<Socket | Failure> {
  const socket = tls ? connectTls({ host, port, ...tls }) : connect({ host, port });
  let stage: Failure["stage"] = "connect";
  return new Promise((resolve) => {
    const deadline = new Deadline(timeoutMs, () => fail(TIMED_OUT, TIMED_OUT));
    function fail(code: string, message: string): void {
      deadline.cancel();
      socket.destroy();
      resolve({ stage: (socket as TLSSocket).authorizationError ? "certificate" : stage, code, message });
    }
    const onError = ({ code, message }: NodeJS.ErrnoException) => fail(code ?? message, message);
    socket.on("error", onError).once("connect", () => (stage = "handshake"));
    socket.once(tls ? "secureConnect" : "connect", () => {
      deadline.cancel();
      resolve(socket.off("error", onError));
    });
  });
}
