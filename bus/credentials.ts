// NATS nkeys are Ed25519 keys. Node signs with them in a millisecond, where the client's own JavaScript takes 60.
import { createPrivateKey, createPublicKey, generateKeyPairSync, type KeyObject, sign } from "node:crypto";
import { Prefix } from "@nats-io/nkeys";
import { Codec } from "@nats-io/nkeys/lib/codec.js";
import type { Authenticator } from "@nats-io/transport-node";

const KEY_BYTES = 32;
/** RFC 8410: the PKCS #8 bytes in front of an Ed25519 seed. */
const PKCS8_HEADER = Buffer.from("302e020100300506032b657004220420", "hex");

export interface Credentials {
  readonly publicKey: string;
  /** The secret. */
  readonly seed: string;
}

/**
 * The pair is encoded as it is made, which is three times as fast as reading a seed. It must not be exported later: Node 20
 * deadlocks if it collects garbage while it exports a generated key as a JWK.
 */
export function createCredentials(): Credentials {
  const { privateKey, publicKey } = generateKeyPairSync("ed25519", {
    publicKeyEncoding: { format: "der", type: "spki" },
    privateKeyEncoding: { format: "der", type: "pkcs8" },
  });
  return encoded(privateKey.subarray(-KEY_BYTES), publicKey);
}

/** Undefined unless the text is the seed of a user's key. */
export function credentialsOf(seed: string): Credentials | undefined {
  try {
    const { prefix, buf } = Codec.decodeSeed(Buffer.from(seed));
    return prefix === Prefix.User
      ? encoded(buf, createPublicKey(privateKeyOf(buf)).export({ format: "der", type: "spki" }))
      : undefined;
  } catch {
    return undefined;
  }
}

export function isPublicKey(text: string): boolean {
  try {
    return /^[A-Z2-7]+$/.test(text) && Codec.decode(Prefix.User, Buffer.from(text)).length === KEY_BYTES;
  } catch {
    return false;
  }
}

function encoded(seed: Uint8Array, spki: Uint8Array): Credentials {
  return {
    publicKey: Buffer.from(Codec.encode(Prefix.User, spki.subarray(-KEY_BYTES))).toString(),
    seed: Buffer.from(Codec.encodeSeed(Prefix.User, seed)).toString(),
  };
}

export function authenticatorOf({ publicKey, seed }: Credentials): Authenticator {
  const [d, x] = [Codec.decodeSeed(Buffer.from(seed)).buf, Codec.decode(Prefix.User, Buffer.from(publicKey))].map(
    (bytes) => Buffer.from(bytes).toString("base64url"),
  );
  // This form is read many times faster than PKCS #8, but needs the public half.
  const key = createPrivateKey({ key: { kty: "OKP", crv: "Ed25519", d, x }, format: "jwk" });
  return (nonce = "") => ({ nkey: publicKey, sig: sign(null, Buffer.from(nonce), key).toString("base64") });
}

function privateKeyOf(seed: Uint8Array): KeyObject {
  return createPrivateKey({ key: Buffer.concat([PKCS8_HEADER, seed]), format: "der", type: "pkcs8" });
}
