import { execFileSync } from "node:child_process";
import { join } from "node:path";

/**
 * Makes a CA in the folder, and gives its file and a way to have it sign a certificate. `issue` gives the `cert` and
 * `key` of `fixSession.tls`.
 */
export function authority(folder, name) {
  function make(subject, ...options) {
    const [cert, key] = ["pem", "key"].map((extension) => join(folder, `${subject}.${extension}`));
    const curve = ["-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256"];
    const files = ["-out", cert, "-keyout", key];
    execFileSync("openssl", ["req", "-x509", ...curve, ...files, "-subj", `/CN=${subject}`, ...options], {
      stdio: "pipe",
    });
    return { cert, key };
  }
  const root = make(name, "-noenc");
  const issue = (subject, altName = "IP:127.0.0.1", passphrase = "") =>
    make(
      subject,
      ...["-CA", root.cert, "-CAkey", root.key],
      ...["-addext", `subjectAltName=${altName}`, "-addext", "basicConstraints=CA:FALSE"],
      ...(passphrase ? ["-passout", `pass:${passphrase}`] : ["-noenc"]),
    );
  return { ca: root.cert, issue };
}
