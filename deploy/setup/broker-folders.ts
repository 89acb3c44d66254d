import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { serverConfiguration } from "../../bus/broker/configuration.ts";
import type { NatsAccess } from "../../bus/nats.ts";
import { fillFolder } from "./folder.ts";

const DEFAULT_PORT = 4222;

export interface BrokerPlan {
  /** As the agents reach them. Without `routes`, all are names of one server. */
  readonly urls: readonly string[];
  /** For each URL, where the other servers of the cluster reach that server. */
  readonly routes?: readonly string[];
  readonly tls: NatsAccess["tls"];
  readonly verifyClients: boolean;
}

/** A server that is reached on loopback listens there alone. */
export function listenOf(url: string): { host: string; port: number } {
  const { hostname, port } = new URL(url);
  const loopback = /^(127\.[\d.]+|\[::1\])$/.test(hostname) ? hostname : hostname === "localhost" ? "127.0.0.1" : "";
  return { host: loopback || "0.0.0.0", port: Number(port || DEFAULT_PORT) };
}

/** One folder for each server, without its users. Gives their names. */
export function fillBrokerFolders(marketFolder: string, { urls, routes, tls, verifyClients }: BrokerPlan): string[] {
  const password = `r${randomBytes(18).toString("hex")}`;
  const endpointOf = (url: string) => Object.values(listenOf(url)).join(":");
  const pems = Object.entries({ "ca.pem": tls?.ca, "server.pem": tls?.cert, "server.key": tls?.key });
  return (routes ? urls : urls.slice(0, 1)).map((url, index) => {
    const name = routes ? `broker-${index + 1}` : "broker";
    const configuration = serverConfiguration({
      name,
      listen: endpointOf(url),
      tls: tls && {
        ca_file: tls.ca && "ca.pem",
        cert_file: "server.pem",
        key_file: "server.key",
        verify: verifyClients,
      },
      cluster: routes && {
        listen: endpointOf(routes[index] ?? url),
        peers: routes.map((route) => new URL(route).host),
        password,
      },
    });
    const files = Object.fromEntries(pems.flatMap(([file, text]) => (text === undefined ? [] : [[file, text]])));
    fillFolder(join(marketFolder, name), { ...files, "nats.conf": configuration }, "private");
    return name;
  });
}
