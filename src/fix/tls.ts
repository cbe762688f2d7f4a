import { X509Certificate } from "node:crypto";
import { readFileSync } from "node:fs";
import { createSecureContext, type SecureContextOptions } from "node:tls";
import { messageOf, UsageError } from "../errors.js";
import { type TlsSettings, valueFrom } from "./config.js";

/** Reads the files that `fixSession.tls` names, and checks that they can be used. */
export function readCredentials(settings: TlsSettings): SecureContextOptions {
  const [ca, cert, key] = (["ca", "cert", "key"] as const).map((name) => readPem(name, settings[name]));
  const passphrase = settings.passphrase && valueFrom(settings.passphrase, "tls.passphrase");
  // Node would take a CA file with no certificate in it, and then blame every peer.
  explain("ca holds no certificate in PEM form", () => ca && new X509Certificate(ca.toString()));
  explain("cert and key cannot be used: both must be PEM, belong together, and have any passphrase given", () =>
    createSecureContext({ cert, key, passphrase }),
  );
  return { ca, cert, key, passphrase };
}

function readPem(name: string, path: string | undefined): Buffer | undefined {
  return path === undefined ? undefined : explain(`${name} cannot be read`, () => readFileSync(path));
}

function explain<T>(problem: string, attempt: () => T): T {
  try {
    return attempt();
  } catch (error) {
    throw new UsageError(`fixSession.tls.${problem} (${messageOf(error)})`);
  }
}
