import { randomBytes } from "node:crypto";
import { join } from "node:path";
import { SERVER_FILE, serverConfiguration } from "../../bus/broker/configuration.ts";
import type { NatsAccess } from "../../bus/nats.ts";
import { fillFolder } from "./folder.ts";

const DEFAULT_PORT = 4222;
export const SERVER_TLS_FILES = { ca: "ca.pem", cert: "server.pem", key: "server.key" };

export interface BrokerPlan {
  /** As the agents reach them. Without `routes`, all are names of one server. */
  readonly urls: readonly string[];
  /** For each URL, where the other servers of the cluster reach that server. */
  readonly routes?: readonly string[];
  readonly tls: NatsAccess["tls"];
  /** The secret of the authority in `tls`, if that is the market's own. */
  readonly authorityKey?: string;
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
  const { ca, cert, key } = SERVER_TLS_FILES;
  const pems = Object.entries({ [ca]: tls?.ca, [cert]: tls?.cert, [key]: tls?.key });
  return (routes ? urls : urls.slice(0, 1)).map((url, index) => {
    const name = routes ? `broker-${index + 1}` : "broker";
    const configuration = serverConfiguration({
      name,
      listen: endpointOf(url),
      tls: tls && {
        ca_file: tls.ca && ca,
        cert_file: cert,
        key_file: key,
        verify: verifyClients,
      },
      cluster: routes && {
        listen: endpointOf(routes[index] ?? url),
        peers: routes.map((route) => new URL(route).host),
        password,
      },
    });
    const files = Object.fromEntries(pems.flatMap(([file, text]) => (text === undefined ? [] : [[file, text]])));
    fillFolder(join(marketFolder, name), { ...files, [SERVER_FILE]: configuration }, "private");
    return name;
  });
}
