// The least `nats-server` for a standing market. The private broker of `solve` stores nothing, and may be older.
import { spawnSync } from "node:child_process";
import { installedBroker } from "./binary.ts";

/** The first version with `sync_interval`, by which JetStream stores a decision before it acknowledges it. */
const LEAST = { major: 2, minor: 10 };
const VERSION_TIMEOUT_MS = 5000;

export const LEAST_BROKER_VERSION = `${LEAST.major}.${LEAST.minor}`;

/** The version in a text such as "2.9.10" or "nats-server: v2.9.10", if it is older than the least. */
function outdatedVersionIn(text: string): string | undefined {
  const found = /(\d+)\.(\d+)\.\d+/.exec(text);
  if (found === null) return undefined;
  const [major, minor] = [Number(found[1]), Number(found[2])];
  return major < LEAST.major || (major === LEAST.major && minor < LEAST.minor) ? found[0] : undefined;
}

const REMEDY = `A standing market needs ${LEAST_BROKER_VERSION} or later: https://nats.io/download`;

/** A warning if the `nats-server` on this machine is too old to start with the configuration of a market. */
export function installedBrokerWarning(): string | undefined {
  const path = installedBroker();
  if (path === undefined) return undefined;
  const { stdout } = spawnSync(path, ["--version"], { encoding: "utf8", timeout: VERSION_TIMEOUT_MS });
  const version = outdatedVersionIn(stdout ?? "");
  return version && `${path} is version ${version}, and will refuse sync_interval in nats.conf. ${REMEDY}`;
}

/** A warning if a running server, which gave this version, is too old to keep the record of decisions safe. */
export function runningBrokerWarning(reported = ""): string | undefined {
  const version = outdatedVersionIn(reported);
  return (
    version && `the broker is nats-server ${version}, which can lose a committed decision in a power cut. ${REMEDY}`
  );
}
