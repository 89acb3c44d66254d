// The compose file that runs a whole market from its folders, on one machine.
import { dump } from "js-yaml";
import { MONITOR, roleOf } from "../../protocol/address.ts";
import { MONITOR_PORT } from "../../run/live-page-options.ts";
import { listenOf } from "./broker-folders.ts";
import { INVITATION_FOLDER } from "./invitation.ts";

const NATS_IMAGE = "nats:2.14-alpine";
/** Docker keeps a container's output without limit unless it is given one. */
const logging = { driver: "json-file", options: { "max-size": "10m", "max-file": "3" } };
const CHECK = { interval: "10s", timeout: "5s", retries: 3, start_period: "20s" };
/** Runs the server, and signals it when its users or its certificate have changed. Compose reads `$$` as `$`. */
const SERVER_SCRIPT = `stamp() { cat users.conf server.pem 2>/dev/null | md5sum; }
last=$(stamp)
while sleep 1 && kill -0 $$; do now=$(stamp); [ "$now" = "$last" ] || kill -HUP $$; last=$now; done &
exec nats-server --config nats.conf --addr 0.0.0.0
`.replaceAll("$", () => "$$");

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
  const withPage = [MONITOR, ...addresses.filter((address) => roleOf(address) !== address)];
  // The operator's page changes the broker's users and the register.
  const asOperator = {
    working_dir: `/market/${MONITOR}`,
    volumes: [MONITOR, broker, INVITATION_FOLDER].map((folder) => `./${folder}:/market/${folder}`),
  };
  const agent = (address: string) => {
    const page = withPage.includes(address) ? MONITOR_PORT + withPage.indexOf(address) : undefined;
    return {
      ...site(address, ["agent", roleOf(address) ?? "", ...(page ? ["--watch-at", `0.0.0.0:${page}`] : [])]),
      ...(address === MONITOR && asOperator),
      ports: page && [`127.0.0.1:${page}:${page}`],
      restart: "unless-stopped",
      healthcheck: { test: ["CMD", "entente", "health"], ...CHECK },
    };
  };
  const services = {
    nats: {
      image: NATS_IMAGE,
      command: ["sh", "-c", SERVER_SCRIPT],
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
    "# The link to the operator's page is in monitor/page.url, and to each site's in page.url in its folder.",
  ];
  return `${usage.join("\n")}\n${dump({ services }, { noRefs: true, lineWidth: -1 })}`;
}
