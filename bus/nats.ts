import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { type ConnectionOptions, connect, type NatsConnection } from "@nats-io/transport-node";
import { SystemError } from "../model/errors.ts";
import { messageOf } from "../model/text.ts";
import type { Log } from "../protocol/channel.ts";
import { routeOf, subjectOf, subjectsBetween } from "../protocol/subjects.ts";
import { authenticatorOf, type Credentials } from "./credentials.ts";
import { inboxOf } from "./permissions.ts";
import type { Receiver, Transport } from "./transport.ts";

const CONNECT_TIMEOUT_MS = { once: 20_000, again: 5000 };
const PING_INTERVAL_MS = 2000;
/** Where there may be another server to turn to, a frozen one is given up sooner. */
const UNANSWERED_PINGS = { once: 5, again: 2 };
const RECONNECT_WAIT_MS = 500;
const CLOSING_FLUSH_MS = 1000;

/** All that one agent needs to join a market. */
export interface NatsAccess {
  /** Servers of one cluster. The first may hold `user:password@` or `token@`, for a server that is not Entente's own. */
  readonly urls: readonly string[];
  readonly market: string;
  readonly credentials?: Credentials;
  /** PEM texts. With this, or with a `tls:` URL, a server without TLS is refused. */
  readonly tls?: { readonly ca?: string; readonly cert?: string; readonly key?: string };
  /** Whether a lost connection is made again, for as long as it takes. */
  readonly reconnect?: boolean;
}

export interface NatsTransport extends Transport {
  readonly connection: NatsConnection;
}

export async function connectNats(address: string, access: NatsAccess, log: Log): Promise<NatsTransport> {
  const { market, urls } = access;
  // Without any secret that the URLs may hold.
  const servers = urls.map((url) => new URL(url).host).join(", ");
  const connection = await connect(optionsOf(address, access)).catch((error: unknown) => {
    throw new SystemError(`cannot connect to the NATS broker at ${servers}: ${messageOf(error).trim()}`);
  });
  let connected = true;
  let leaving = false;
  void (async () => {
    let lastError = "";
    for await (const status of connection.status()) {
      // A publish that the broker forbids does not throw; it shows here.
      if (status.type === "error" && status.error.message !== lastError) {
        lastError = status.error.message;
        log.error({ reason: lastError }, "the broker reported an error");
      } else if (access.reconnect && (status.type === "disconnect" || status.type === "reconnect")) {
        connected = status.type === "reconnect";
        log.warn({ server: status.server }, connected ? "reconnected to the broker" : "lost the broker");
      }
    }
  })();

  const subscribe = async (subjects: string[], receiver: Receiver) => {
    for (const subject of subjects) {
      connection.subscribe(subject, {
        callback: (error, message) => {
          if (error === null) receiver(routeOf(message.subject), message.data);
          else log.error({ reason: error.message, subject }, "a subscription failed");
        },
      });
    }
    // A connection that is made again subscribes again by itself.
    await connection.flush().catch((error: unknown) => (access.reconnect ? undefined : Promise.reject(error)));
  };
  const isConnected = () => connected && !connection.isClosed();
  return {
    address,
    connection,
    isConnected,
    closed: connection.closed().then((error) => {
      if (leaving) return undefined;
      return new SystemError(`the NATS broker at ${servers} stopped answering${error ? `: ${error.message}` : ""}`);
    }),
    send: (to, payload, tentative) => {
      if (isConnected()) connection.publish(subjectOf(market, { from: address, to, tentative }), payload);
    },
    listen: (receiver) => subscribe(subjectsBetween(market, "*", address), receiver),
    observe: (receiver, includeTentative) =>
      subscribe(subjectsBetween(market, "*", "*").slice(0, includeTentative ? 2 : 1), receiver),
    close: async () => {
      leaving = true;
      if (access.reconnect && isConnected()) {
        const tooLong = new Promise((resolve) => setTimeout(resolve, CLOSING_FLUSH_MS).unref());
        await Promise.race([connection.flush().catch(() => {}), tooLong]);
      }
      await connection.close();
    },
  };
}

function optionsOf(name: string, { urls, credentials, tls, reconnect = false }: NatsAccess): ConnectionOptions {
  const parsed = urls.map((url) => new URL(url));
  const [user, pass] = [parsed[0]?.username ?? "", parsed[0]?.password ?? ""].map(decodeURIComponent);
  const mode = reconnect ? "again" : "once";
  // The client would hold a server that it reaches by its IP address to the name localhost.
  const checkIdentity = (_: string, certificate: PeerCertificate) => {
    const faults = parsed.map(({ hostname }) => checkServerIdentity(hostname.replace(/^\[|\]$/g, ""), certificate));
    return faults.includes(undefined) ? undefined : faults[0];
  };
  const secured = { ...tls, checkServerIdentity: checkIdentity };
  return {
    servers: parsed.map(({ host }) => host),
    name,
    inboxPrefix: inboxOf(name),
    ...((tls !== undefined || parsed.some(({ protocol }) => protocol === "tls:")) && { tls: secured }),
    ...(credentials
      ? { authenticator: authenticatorOf(credentials) }
      : pass
        ? { user, pass }
        : user && { token: user }),
    reconnect,
    maxReconnectAttempts: -1,
    reconnectTimeWait: RECONNECT_WAIT_MS,
    // A key that was revoked may be admitted again.
    ignoreAuthErrorAbort: true,
    ignoreClusterUpdates: true,
    timeout: CONNECT_TIMEOUT_MS[mode],
    pingInterval: PING_INTERVAL_MS,
    maxPingOut: UNANSWERED_PINGS[mode],
  };
}
