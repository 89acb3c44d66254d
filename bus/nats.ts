import { type ConnectionOptions, connect } from "@nats-io/transport-node";
import { SystemError } from "../model/errors.ts";
import { messageOf } from "../model/text.ts";
import type { Log } from "../protocol/channel.ts";
import { routeOf, subjectOf, subjectsBetween } from "../protocol/subjects.ts";
import { authenticatorOf, type Credentials } from "./credentials.ts";
import type { Receiver, Transport } from "./transport.ts";

const CONNECT_TIMEOUT_MS = 20_000;
const PING_INTERVAL_MS = 2000;
const UNANSWERED_PINGS = 5;

/** All that one agent needs to join a market. */
export interface NatsAccess {
  /** May hold `user:password@` or `token@`, for a server that is not Entente's own. */
  readonly url: string;
  readonly market: string;
  readonly credentials?: Credentials;
}

/** The server's place without any secret, for messages. */
export function serverOf(url: string): string {
  return new URL(url).host;
}

export async function connectNats(address: string, access: NatsAccess, log: Log): Promise<Transport> {
  const { market, url } = access;
  const connection = await connect(optionsOf(address, access)).catch((error: unknown) => {
    throw new SystemError(`cannot connect to the NATS broker at ${serverOf(url)}: ${messageOf(error)}`);
  });
  // A publish that the broker forbids does not throw; it shows here.
  void (async () => {
    for await (const status of connection.status()) {
      if (status.type === "error") log.error({ reason: status.error.message }, "the broker reported an error");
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
    await connection.flush();
  };
  let leaving = false;
  return {
    address,
    closed: connection.closed().then((error) => {
      if (leaving) return undefined;
      return new SystemError(
        `the NATS broker at ${serverOf(url)} stopped answering${error ? `: ${error.message}` : ""}`,
      );
    }),
    send: (to, payload, tentative) => {
      if (!connection.isClosed()) connection.publish(subjectOf(market, { from: address, to, tentative }), payload);
    },
    listen: (receiver) => subscribe(subjectsBetween(market, "*", address), receiver),
    observe: (receiver, includeTentative) =>
      subscribe(subjectsBetween(market, "*", "*").slice(0, includeTentative ? 2 : 1), receiver),
    close: async () => {
      leaving = true;
      await connection.close();
    },
  };
}

function optionsOf(name: string, { url, credentials }: NatsAccess): ConnectionOptions {
  const { protocol, host, username, password } = new URL(url);
  const [user, pass] = [username, password].map(decodeURIComponent);
  return {
    servers: host,
    name,
    ...(protocol === "tls:" && { tls: {} }),
    ...(credentials
      ? { authenticator: authenticatorOf(credentials) }
      : pass
        ? { user, pass }
        : user && { token: user }),
    reconnect: false,
    timeout: CONNECT_TIMEOUT_MS,
    pingInterval: PING_INTERVAL_MS,
    maxPingOut: UNANSWERED_PINGS,
  };
}
