// A market's own certificate authority, which signs its servers' certificates and nothing else.
import { createPrivateKey, createPublicKey, generateKeyPairSync, webcrypto } from "node:crypto";
import { createRequire } from "node:module";
import { isIP } from "node:net";
import { DAY_MS } from "./expiry.ts";
import type { Extension, JsonGeneralName } from "./x509.ts";

/** In the monitor's folder, beside the authority's certificate. */
export const AUTHORITY_KEY = "authority.key";
const AUTHORITY_DAYS = 20 * 365;
const SERVER_DAYS = 2 * 365;
const ALGORITHM = { name: "ECDSA", namedCurve: "P-256", hash: "SHA-256" };
/** By these names the operator's own agents may reach a server: on its machine, or in the compose file. */
const LOCAL_NAMES = ["localhost", "127.0.0.1", "nats"];

/** PEM texts. */
export interface KeyedCertificate {
  readonly cert: string;
  readonly key: string;
}

const library = () => createRequire(import.meta.url)("#libraries/x509") as typeof import("./x509.ts");

export async function createAuthority(market: string): Promise<KeyedCertificate> {
  const { BasicConstraintsExtension, KeyUsagesExtension, KeyUsageFlags } = library();
  return issue(`Entente market ${market}`, AUTHORITY_DAYS, [
    new BasicConstraintsExtension(true, 0, true),
    new KeyUsagesExtension(KeyUsageFlags.keyCertSign, true),
  ]);
}

/** One certificate for all servers on these hosts. In a cluster they also show it to each other, as clients. */
export async function issueServerCertificate(
  authority: KeyedCertificate,
  hosts: readonly string[],
  days = SERVER_DAYS,
): Promise<KeyedCertificate> {
  const x509 = library();
  const names = [...new Set([...hosts, ...LOCAL_NAMES])];
  const extensions = [
    new x509.BasicConstraintsExtension(false, undefined, true),
    new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature, true),
    new x509.ExtendedKeyUsageExtension([x509.ExtendedKeyUsage.serverAuth, x509.ExtendedKeyUsage.clientAuth]),
    new x509.SubjectAlternativeNameExtension(
      names.map((value): JsonGeneralName => ({ type: isIP(value) ? x509.IP : x509.DNS, value })),
    ),
    await x509.AuthorityKeyIdentifierExtension.create(new x509.X509Certificate(authority.cert).publicKey),
  ];
  return issue("Entente broker", days, extensions, authority);
}

/** Without an issuer, the certificate signs itself. */
async function issue(
  name: string,
  days: number,
  extensions: readonly Extension[],
  issuer?: KeyedCertificate,
): Promise<KeyedCertificate> {
  const { X509Certificate, X509CertificateGenerator, SubjectKeyIdentifierExtension } = library();
  const { privateKey: key } = generateKeyPairSync("ec", {
    namedCurve: ALGORITHM.namedCurve,
    publicKeyEncoding: { format: "pem", type: "spki" },
    privateKeyEncoding: { format: "pem", type: "pkcs8" },
  });
  const publicKey = createPublicKey(key).export({ format: "der", type: "spki" });
  const secret = createPrivateKey(issuer?.key ?? key).export({ format: "der", type: "pkcs8" });
  const certificate = await X509CertificateGenerator.create({
    subject: `CN=${name}`,
    issuer: issuer ? new X509Certificate(issuer.cert).subjectName : `CN=${name}`,
    // A site's clock may be behind.
    notBefore: new Date(Date.now() - DAY_MS),
    notAfter: new Date(Date.now() + days * DAY_MS),
    publicKey,
    signingKey: await webcrypto.subtle.importKey("pkcs8", secret, ALGORITHM, false, ["sign"]),
    signingAlgorithm: ALGORITHM,
    extensions: [...extensions, await SubjectKeyIdentifierExtension.create(publicKey)],
  });
  return { cert: `${certificate.toString("pem")}\n`, key };
}
