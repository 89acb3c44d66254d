import { setTimeout as sleep } from "node:timers/promises";
import { checkServerIdentity, type PeerCertificate } from "node:tls";
import { type ConnectionOptions, connect, type Msg, type NatsConnection } from "@nats-io/transport-node";
import { SystemError } from "../base/errors.ts";
import { messageOf } from "../base/text.ts";
import type { Log } from "../protocol/roles/channel.ts";
import { routeOf, subjectOf, subjectsBetween } from "../protocol/subjects.ts";
import { authenticatorOf, type Credentials } from "./credentials.ts";
import { inboxOf } from "./permissions.ts";
import type { Receiver, Transport } from "./transport.ts";

const CONNECT_TIMEOUT_MS = { once: 20_000, again: 5000 };
const PING_INTERVAL_MS = { usual: 2000, watched: 120_000 };
/** Where there may be another server to turn to, a frozen one is given up sooner. */
const UNANSWERED_PINGS = { once: 5, again: 2 };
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
  /** Another connection watches this server, so this one need not notice soon if it freezes. */
  readonly isWatched?: boolean;
}

export interface NatsTransport extends Transport {
  readonly connection: NatsConnection;
  /** How many messages it has sent that are not tentative. */
  sentCount(): number;
}

export async function connectNats(address: string, access: NatsAccess, log: Log): Promise<NatsTransport> {
  const { market, urls } = access;
  // Without any secret that the URLs may hold.
  const servers = urls.map((url) => new URL(url).host).join(", ");
  let lostAt: number | undefined;
  const reconnectDelayHandler = () => retryDelayMs(Date.now() - (lostAt ?? Date.now()));
  const connection = await connect({ ...optionsOf(address, access), reconnectDelayHandler }).catch((error: unknown) => {
    throw new SystemError(`cannot connect to the NATS broker at ${servers}: ${messageOf(error).trim()}`, {
      cause: error,
    });
  });
  let sent = 0;
  let leaving = false;
  void (async () => {
    let lastError = "";
    for await (const status of connection.status()) {
      // A publish that the broker forbids does not throw; it shows here.
      if (status.type === "error" && status.error.message !== lastError) {
        lastError = status.error.message;
        log.error({ reason: lastError }, "the broker reported an error");
      } else if (access.reconnect && (status.type === "disconnect" || status.type === "reconnect")) {
        const isBack = status.type === "reconnect";
        // A broker that refuses the key reports a disconnect for each further try.
        if (!isBack && lostAt !== undefined) continue;
        lostAt = isBack ? undefined : Date.now();
        if (isBack) lastError = "";
        log.warn({ server: status.server }, isBack ? "reconnected to the broker" : "lost the broker");
      }
    }
  })();

  const subscribe = async (subjects: string[], receiver: Receiver) => {
    for (const subject of subjects) {
      connection.subscribe(subject, {
        callback: (error, message) => {
          if (error === null)
            receiver({ ...routeOf(message.subject), serverHeader: serverHeaderOf(message) }, message.data);
          else log.error({ reason: error.message, subject }, "a subscription failed");
        },
      });
    }
    // A connection that is made again subscribes again by itself.
    await connection.flush().catch((error: unknown) => (access.reconnect ? undefined : Promise.reject(error)));
  };
  const isConnected = () => lostAt === undefined && !connection.isClosed();
  return {
    address,
    connection,
    isConnected,
    sentCount: () => sent,
    closed: connection.closed().then((error) => {
      if (leaving) return undefined;
      return new SystemError(`the NATS broker at ${servers} stopped answering${error ? `: ${error.message}` : ""}`);
    }),
    send: (to, payload, tentative) => {
      if (!isConnected()) return;
      connection.publish(subjectOf(market, { from: address, to, tentative }), payload);
      if (!tentative) sent++;
    },
    listen: (receiver) => subscribe(subjectsBetween(market, "*", address), receiver),
    observe: (receiver, includeTentative) =>
      subscribe(subjectsBetween(market, "*", "*").slice(0, includeTentative ? 2 : 1), receiver),
    close: async () => {
      leaving = true;
      if (access.reconnect && isConnected())
        await Promise.race([connection.flush().catch(() => {}), sleep(CLOSING_FLUSH_MS, undefined, { ref: false })]);
      await connection.close();
    },
  };
}

/** Tries come twice a second at first, and after five minutes twice a minute. */
export function retryDelayMs(waitedMs: number): number {
  return Math.min(30_000, Math.max(500, waitedMs / 10));
}

/** A header such as `Nats-Expected-Stream` or `Nats-Msg-Id` can keep a message out of the broker's log. */
function serverHeaderOf(message: Msg): string | undefined {
  try {
    return message.headers?.keys().find((name) => /^\s*nats-/i.test(name));
  } catch {
    return "malformed";
  }
}

function optionsOf(
  name: string,
  { urls, credentials, tls, reconnect = false, isWatched }: NatsAccess,
): ConnectionOptions {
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
    // A key that was revoked may be admitted again.
    ignoreAuthErrorAbort: true,
    ignoreClusterUpdates: true,
    timeout: CONNECT_TIMEOUT_MS[mode],
    pingInterval: PING_INTERVAL_MS[isWatched ? "watched" : "usual"],
    maxPingOut: UNANSWERED_PINGS[mode],
  };
}
