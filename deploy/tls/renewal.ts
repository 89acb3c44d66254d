// Gives a server a new certificate of the market's own authority. The sites need nothing new.
import { X509Certificate } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { defined } from "../../base/defined.ts";
import { InputError } from "../../base/errors.ts";
import { MONITOR } from "../../protocol/address.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { readTls } from "../folder/pem.ts";
import { SERVER_TLS_FILES } from "../setup/broker-folders.ts";
import { TLS_FILES } from "../setup/invitation.ts";
import { AUTHORITY_KEY, issueServerCertificate, type KeyedCertificate } from "./authority.ts";
import { certificateAt, daysLeftOf } from "./expiry.ts";

const RENEWAL_DAYS = 180;

/** Undefined unless the market's own authority has signed the certificate that this server has. */
function signerOf(marketFolder: string, certificate: X509Certificate | undefined): KeyedCertificate | undefined {
  const [cert, key] = [join(marketFolder, MONITOR, TLS_FILES.ca), join(marketFolder, MONITOR, AUTHORITY_KEY)];
  const authority = existsSync(key) ? readTls({ cert, key }) : undefined;
  if (authority?.cert === undefined || authority.key === undefined) return undefined;
  const isOwn = certificate?.verify(new X509Certificate(authority.cert).publicKey);
  return isOwn ? { cert: authority.cert, key: authority.key } : undefined;
}

export function isDueForRenewal(marketFolder: string, serverFolder: string): boolean {
  const certificate = certificateAt(join(serverFolder, SERVER_TLS_FILES.cert));
  return !!certificate && daysLeftOf(certificate) < RENEWAL_DAYS && signerOf(marketFolder, certificate) !== undefined;
}

/** For the same host names. Gives the day on which the new one expires. */
export async function renewCertificate(marketFolder: string, serverFolder: string): Promise<string> {
  const path = join(serverFolder, SERVER_TLS_FILES.cert);
  const old = certificateAt(path);
  if (old === undefined) throw new InputError(path, undefined, "there is no such file, and so nothing to renew");
  const authority = signerOf(marketFolder, old);
  if (authority === undefined)
    throw new InputError(
      path,
      undefined,
      "the market's own authority has not signed it; replace it with a new one of yours",
    );
  const names = defined(old.subjectAltName, "the names of a certificate that Entente has issued").split(", ");
  const hosts = names.map((name) => name.slice(name.indexOf(":") + 1));
  const { cert, key } = await issueServerCertificate(authority, hosts);
  // The certificate comes last, so that a renewal that was interrupted is still due.
  replaceFile(join(serverFolder, SERVER_TLS_FILES.key), key, OWNER_ONLY);
  replaceFile(path, cert, OWNER_ONLY);
  return new Date(new X509Certificate(cert).validTo).toISOString().slice(0, 10);
}
