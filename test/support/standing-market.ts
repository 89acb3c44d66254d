// A deployment on this machine: a real server in its folder, and one real process for each agent.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { findBroker } from "../../bus/broker/binary.ts";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { addressOf, roleOf } from "../../protocol/address.ts";
import { entente, environmentWith } from "./command.ts";
import { fileWith, folderWith, ROOT } from "./files.ts";

export const PATIENCE = { timeout: 40_000, interval: 25 };
export const BRISK = { ENTENTE_HEARTBEAT: "0.2" };

const lifts = (id: string, ...durations: number[]) => ({
  id,
  activities: durations.map((duration, index) => ({ id: `SECRET ${id} ${index}`, duration, needs: { crane: 1 } })),
});
export const SMALL = { resources: [{ id: "crane", capacity: 2 }], projects: [lifts("a", 3, 4, 2), lifts("b", 5, 1)] };

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, "127.0.0.1"));
  await Promise.all(servers.map((server) => once(server, "listening")));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/** A process of the current test. */
export class Running {
  output = "";
  readonly child: ChildProcess;
  readonly ended: Promise<number | null>;

  constructor(program: string, args: readonly string[], cwd: string, env: NodeJS.ProcessEnv = {}) {
    this.child = spawn(program, args, { cwd, env: environmentWith(env) });
    for (const stream of [this.child.stdout, this.child.stderr]) {
      stream?.on("data", (text) => {
        this.output += text;
      });
    }
    this.ended = new Promise((resolve) => this.child.once("close", resolve));
    onTestFinished(async () => void (await this.end("SIGKILL")));
  }

  end(signal: NodeJS.Signals): Promise<number | null> {
    this.child.kill(signal);
    return this.ended;
  }

  says(text: string): Promise<void> {
    return vi.waitFor(() => expect(this.output).toContain(text), PATIENCE);
  }
}

export function startAgent(role: string, folder: string, args: readonly string[] = [], env: NodeJS.ProcessEnv = {}) {
  return new Running(process.execPath, [join(ROOT, "dist/entente.js"), "agent", role, ...args], folder, {
    ...BRISK,
    ...env,
  });
}

export class StandingMarket {
  readonly running = new Map<string, Running>();

  private constructor(
    readonly folder: string,
    readonly files: readonly string[],
    readonly url: string,
    private readonly binary: string,
  ) {}

  /** Runs `entente init`, on a portfolio or a list of files, and starts nothing. */
  static async init(portfolio: object = SMALL, more: (url: string) => string[] = () => []): Promise<StandingMarket> {
    const [folder, files] = [
      join(folderWith(), "market"),
      Array.isArray(portfolio) ? portfolio : [fileWith(portfolio)],
    ];
    const url = `nats://127.0.0.1:${(await freePorts(1))[0]}`;
    expect(await entente(["init", ...files, "--out", folder, "--nats", url, ...more(url)])).toMatchObject({
      status: 0,
    });
    return new StandingMarket(folder, files, url, await findBroker(() => {}));
  }

  pathOf(...names: string[]): string {
    return join(this.folder, ...names);
  }

  /** The names of the folders with a server or an agent, servers first. */
  members(): string[] {
    return readdirSync(this.folder)
      .filter((name) => name.startsWith("broker") || roleOf(name) !== undefined)
      .sort();
  }

  start(name: string, args: readonly string[] = []): Running {
    const running = name.startsWith("broker")
      ? new Running(this.binary, ["--config", "nats.conf"], this.pathOf(name))
      : startAgent(roleOf(name)!, this.pathOf(name), args);
    this.running.set(name, running);
    return running;
  }

  startAll(...except: string[]): this {
    for (const name of this.members()) if (!except.includes(name)) this.start(name);
    return this;
  }

  get(name: string): Running {
    return this.running.get(name)!;
  }

  negotiate(...args: string[]) {
    return entente(["negotiate", "--dir", this.folder, "--rounds", "4", ...args], BRISK);
  }

  async status() {
    const { stdout } = await entente(["status", "--dir", this.folder, "--json"], BRISK);
    return JSON.parse(stdout) as { revision?: number; agents: { address: string; present: boolean; fault?: string }[] };
  }

  promisesOf(address: string): { committed?: { revision: number }; prepared?: object } {
    const path = this.pathOf(address, "state.json");
    return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).promises : {};
  }

  /** Waits until every party has the revision and no doubt, and checks the sites' schedules together. */
  async expectRevision(revision: number): Promise<void> {
    const portfolio = readPortfolio(this.files);
    const paths = portfolio.projects.map(({ id }) => this.pathOf(addressOf("project", id), "schedule.json"));
    await vi.waitFor(() => {
      for (const address of this.members().filter((name) => /^(project|resource)-/.test(name)))
        expect(this.promisesOf(address), address).toEqual({ committed: expect.objectContaining({ revision }) });
      for (const path of paths) expect(JSON.parse(readFileSync(path, "utf8")).revision).toBe(revision);
    }, PATIENCE);
    expect(checkSchedule(portfolio, { projects: paths.flatMap((path) => readScheduleFile(path).projects) })).toEqual(
      [],
    );
  }
}
