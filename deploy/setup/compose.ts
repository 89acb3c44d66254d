// The compose file that runs a whole market from its folders, on one machine.
import { dump } from "js-yaml";
import { MONITOR, roleOf } from "../../protocol/address.ts";
import { MONITOR_PORT } from "../../run/live-page-options.ts";
import { listenOf } from "./broker-folders.ts";

const NATS_IMAGE = "nats:2.14-alpine";
/** Docker keeps a container's output without limit unless it is given one. */
const logging = { driver: "json-file", options: { "max-size": "10m", "max-file": "3" } };
const CHECK = { interval: "10s", timeout: "5s", retries: 3, start_period: "20s" };

export function composeFile(addresses: readonly string[], broker: string, url: string, tls: boolean): string {
  const { host, port } = listenOf(url);
  // The folders can be read by their owner alone.
  const user = process.getuid && process.getgid ? `${process.getuid()}:${process.getgid()}` : undefined;
  const site = (folder: string, command: string[]) => ({
    image: `\${ENTENTE_IMAGE:-entente}`,
    command,
    user,
    working_dir: "/site",
    volumes: [`./${folder}:/site`],
    environment: { ENTENTE_NATS: `${tls ? "tls" : "nats"}://nats:${port}` },
    depends_on: ["nats"],
    logging,
  });
  const agent = (address: string) => {
    const page = address === MONITOR ? ["--watch-at", `0.0.0.0:${MONITOR_PORT}`] : undefined;
    return {
      ...site(address, ["agent", roleOf(address) ?? "", ...(page ?? [])]),
      ports: page && [`127.0.0.1:${MONITOR_PORT}:${MONITOR_PORT}`],
      restart: "unless-stopped",
      healthcheck: { test: ["CMD", "entente", "health"], ...CHECK },
    };
  };
  const services = {
    nats: {
      image: NATS_IMAGE,
      command: ["nats-server", "--config", "nats.conf", "--addr", "0.0.0.0"],
      user,
      working_dir: "/broker",
      volumes: [`./${broker}:/broker`],
      ports: [`${host}:${port}:${port}`],
      restart: "unless-stopped",
      logging,
      healthcheck: { test: ["CMD", "nc", "-z", "127.0.0.1", String(port)], ...CHECK },
    },
    ...Object.fromEntries(addresses.map((address) => [address, agent(address)])),
    negotiate: { ...site(MONITOR, ["negotiate"]), profiles: ["operator"] },
  };
  const usage = [
    "# Build the image once, in Entente's checkout: docker build -t entente .",
    "# Then, here: docker compose up -d && docker compose run --rm negotiate",
    "# The link to the live page is in monitor/page.url.",
  ];
  return `${usage.join("\n")}\n${dump({ services }, { noRefs: true })}`;
}
