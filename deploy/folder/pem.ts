import { createPrivateKey, X509Certificate } from "node:crypto";
import { InputError } from "../../base/errors.ts";
import type { NatsAccess } from "../../bus/nats.ts";
import { readTextFile } from "../../formats/text/text-file.ts";

type Tls = NonNullable<NatsAccess["tls"]>;

/** The texts of the files, checked here so that a wrong one is named. Undefined without any. */
export function readTls(paths: Tls): Tls | undefined {
  const certificate = (text: string) => new X509Certificate(text);
  const ca = readPem(paths.ca, certificate, "a certificate");
  const cert = readPem(paths.cert, certificate, "a certificate");
  const key = readPem(paths.key, createPrivateKey, "a private key without a passphrase");
  if ((cert === undefined) !== (key === undefined))
    throw new InputError(paths.cert ?? paths.key ?? "", undefined, "--tls-cert and --tls-key go together");
  if (cert && key && !cert.parsed.checkPrivateKey(key.parsed))
    throw new InputError(paths.key ?? "", undefined, `this is not the key of ${paths.cert}`);
  return ca || cert ? { ca: ca?.text, cert: cert?.text, key: key?.text } : undefined;
}

function readPem<Parsed>(path: string | undefined, parse: (text: string) => Parsed, what: string) {
  if (path === undefined) return undefined;
  const { text } = readTextFile(path);
  try {
    return { text, parsed: parse(text) };
  } catch {
    throw new InputError(path, undefined, `expected ${what}, in PEM form`);
  }
}
