// One Compose project on the local Docker engine, through Compose 2 if it is installed and Compose 1 otherwise.
import assert from "node:assert/strict";
import { execFile, spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

const COMMAND_TIMEOUT_MS = 900_000;
const WAIT_MS = 180_000;
const POLL_MS = 1000;

export interface Container {
  readonly Id: string;
  readonly Image: string;
  readonly RestartCount: number;
  readonly Config: { readonly Labels: Record<string, string> };
  readonly HostConfig: { readonly LogConfig: { readonly Config: Record<string, string> } };
  readonly State: { readonly Status: string; readonly ExitCode: number; readonly Health?: { readonly Status: string } };
}

async function output([program, ...args]: readonly string[], options = {}): Promise<string> {
  const limits = { timeout: COMMAND_TIMEOUT_MS, maxBuffer: 2 ** 28 };
  return (await promisify(execFile)(program!, args, { ...limits, ...options })).stdout.trim();
}

export const docker = (...args: string[]) => output(["docker", ...args]);

const COMPOSE = [["docker", "compose"], ["docker-compose"]].find(
  ([program, ...args]) => spawnSync(program!, [...args, "version"]).status === 0,
);

/** The versions of the engine and of Compose. Rejects if either is missing. */
export async function describeEngine(): Promise<string> {
  assert.ok(COMPOSE, "neither `docker compose` nor `docker-compose` is installed");
  const engine = await docker("version", "--format", "{{.Server.Version}}");
  return `Docker Engine ${engine}, Compose ${await output([...COMPOSE, "version", "--short"])}`;
}

export async function waitUntil(what: string, isDone: () => Promise<boolean>): Promise<void> {
  for (const end = Date.now() + WAIT_MS; !(await isDone()); await sleep(POLL_MS))
    assert.ok(Date.now() < end, `timed out while waiting until ${what}`);
}

export class ComposeProject {
  constructor(
    private readonly name: string,
    private readonly folder: string,
    private readonly image: string,
  ) {}

  compose(...args: string[]): Promise<string> {
    const env = { ...process.env, ENTENTE_IMAGE: this.image };
    return output([...COMPOSE!, "--project-name", this.name, ...args], { cwd: this.folder, env });
  }

  /** By the name of their service. */
  async containers(): Promise<Record<string, Container>> {
    const ids = await docker("ps", "--all", "--quiet", "--filter", `label=com.docker.compose.project=${this.name}`);
    const containers: Container[] = ids === "" ? [] : JSON.parse(await docker("inspect", ...ids.split("\n")));
    return Object.fromEntries(containers.map((each) => [each.Config.Labels["com.docker.compose.service"], each]));
  }

  async container(service: string): Promise<Container> {
    return (await this.containers())[service] ?? assert.fail(`${service} has no container`);
  }

  async exec(service: string, ...command: string[]): Promise<string> {
    return docker("exec", (await this.container(service)).Id, ...command);
  }

  waitUntilHealthy(services: readonly string[]): Promise<void> {
    return waitUntil("every service is healthy", async () => {
      const containers = await this.containers();
      return services.every((service) => containers[service]?.State.Health?.Status === "healthy");
    });
  }
}
