import { randomBytes } from "node:crypto";
import { brokerConfiguration } from "../../bus/broker/configuration.ts";
import { ANY_LOOPBACK_PORT, type LocalBroker, startLocalBroker } from "../../bus/broker/local-broker.ts";
import { createCredentials } from "../../bus/credentials.ts";
import { connectNats, type NatsAccess } from "../../bus/nats.ts";
import { MONITOR } from "../../protocol/address.ts";
import { logOf } from "../system.ts";
import type { Cluster } from "./cluster.ts";
import { Host } from "./host.ts";

/** When the broker dies, every connection fails too. Those errors wait this long, so that the broker's exit is the one reported. */
const BROKER_EXIT_GRACE_MS = 200;

/** A server that runs already, or the program for a private one. */
type BrokerChoice = { readonly urls: readonly string[] } | { readonly binary: string };

/** One process for each group of agents, over NATS. */
export function processCluster(
  groups: readonly (readonly string[])[],
  choice: BrokerChoice,
  latencyMs: number,
): Cluster {
  // Random, so that runs which share a server do not hear each other.
  const market = randomBytes(6).toString("hex");
  const keys = new Map(
    "binary" in choice ? [MONITOR, ...groups.flat()].map((address) => [address, createCredentials()]) : [],
  );
  const hosts = new Map<string, Host>();
  let broker: Promise<LocalBroker> | undefined;
  let urls = "urls" in choice ? choice.urls : [];
  let failNow = (_: Error) => {};
  const failed = new Promise<never>((_, reject) => {
    failNow = reject;
  });
  const fail = (error: Error) => void setTimeout(failNow, BROKER_EXIT_GRACE_MS, error).unref();
  const accessOf = (address: string): NatsAccess => ({
    urls,
    market,
    credentials: keys.get(address),
    isWatched: "binary" in choice && address !== MONITOR,
  });
  failed.catch(() => {});

  return {
    failed,
    open: async () => {
      if ("binary" in choice) {
        const publicKeys = new Map([...keys].map(([address, { publicKey }]) => [address, publicKey]));
        const configuration = brokerConfiguration(market, publicKeys, ANY_LOOPBACK_PORT);
        broker = startLocalBroker({ binary: choice.binary, configuration });
      }
      // Reading extra certificates is a fifth of an agent's start, and the private broker has no TLS.
      const env = "binary" in choice ? { ...process.env, NODE_EXTRA_CA_CERTS: undefined } : process.env;
      for (const group of groups) {
        const host = new Host(group, env, fail);
        for (const address of group) hosts.set(address, host);
      }
      if (broker !== undefined) {
        urls = [(await broker).url];
        void (await broker).died.then(failNow);
      }
      const transport = await connectNats(MONITOR, accessOf(MONITOR), logOf(MONITOR));
      void transport.closed.then((error) => error && fail(error));
      return transport;
    },
    start: async (spec, onSchedule) =>
      hosts.get(spec.address)?.start({ spec, latencyMs, access: accessOf(spec.address) }, onSchedule),
    tell: async (address, control) => hosts.get(address)?.tell(address, control) ?? { status: "open" },
    close: async () => {
      await Promise.all([...new Set(hosts.values())].map((host) => host.kill()));
      await broker?.then(
        ({ stop }) => stop(),
        () => {},
      );
    },
  };
}
