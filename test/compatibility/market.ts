// A standing market on loopback, whose agents and commands come from one build.
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { connect, type NatsConnection, nkeyAuthenticator } from "@nats-io/transport-node";
import { Unpackr } from "msgpackr";
import { findBroker } from "../../bus/broker/binary.ts";
import type { Message } from "../../protocol/message.ts";
import { CURRENT, ENVIRONMENT } from "./build.ts";
import { readJson } from "./json.ts";

const WAIT_MS = 60_000;

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export class Market {
  /** All that the broker and the agents have logged. */
  output = "";
  private readonly running = new Map<string, { child: ChildProcess; ended: Promise<unknown> }>();

  constructor(
    readonly folder: string,
    private readonly build = CURRENT,
  ) {}

  pathOf(...names: string[]): string {
    return join(this.folder, ...names);
  }

  agents(): string[] {
    return readdirSync(this.folder).filter((name) => existsSync(this.pathOf(name, "agent.json")));
  }

  async startBroker(args = ["--config", "nats.conf"]): Promise<void> {
    await this.start("broker", await findBroker(console.error), args, "Server is ready");
  }

  async startAgents(names = this.agents()): Promise<void> {
    await Promise.all(names.map((name) => this.startAgent(name)));
  }

  private async startAgent(name: string): Promise<void> {
    const page = name === "monitor" ? ["--watch-at", "0"] : [];
    const ready = { monitor: "serving the live page", director: "connected to the broker" }[name] ?? "registered";
    await this.start(name, process.execPath, [this.build.command, "agent", name.split("-")[0]!, ...page], ready);
  }

  async stop(names = [...this.running.keys()], signal: NodeJS.Signals = "SIGKILL"): Promise<void> {
    for (const name of names) this.running.get(name)?.child.kill(signal);
    await Promise.all(names.map((name) => this.running.get(name)?.ended));
  }

  /** Runs a command in the folder of one agent. */
  run(agent: string, ...args: string[]): Promise<string> {
    return this.build.run(...args, "--dir", this.pathOf(agent));
  }

  /** A request to the live page. With a body, it is a POST. */
  request(route: string, body?: object): Promise<Response> {
    const url = new URL(readFileSync(this.pathOf("monitor/page.url"), "utf8"));
    url.pathname = route;
    return fetch(
      url,
      body && { method: "POST", headers: { "content-type": "application/json" }, body: JSON.stringify(body) },
    );
  }

  get server(): string {
    return new URL(readJson(this.pathOf("monitor/agent.json")).servers[0]).host;
  }

  /** With this agent's key, until the broker stops. */
  connectAs(agent: string): Promise<NatsConnection> {
    const seed = Buffer.from(readFileSync(this.pathOf(agent, "agent.key"), "utf8").trim());
    return connect({ servers: this.server, authenticator: nkeyAuthenticator(seed), reconnect: false });
  }

  /** Collects every message until the broker stops. The monitor's own log leaves out the tentative ones. */
  async listen(): Promise<Message[]> {
    const connection = await this.connectAs("monitor");
    const messages: Message[] = [];
    const unpackr = new Unpackr({ useRecords: false, int64AsType: "number" });
    for (const subject of ["entente.main.*.*", "entente.main.*.*.search"])
      connection.subscribe(subject, { callback: (_, { data }) => void messages.push(unpackr.unpack(data)) });
    await connection.flush();
    return messages;
  }

  scheduleOf(project: string) {
    return readJson(this.pathOf(`project-${project}`, "schedule.json"));
  }

  /** Waits until these projects have the revision, and checks their schedules together against the files. */
  async checkRevision(revision: number, projects: readonly string[], files: readonly string[]): Promise<void> {
    const has = (id: string) =>
      existsSync(this.pathOf(`project-${id}/schedule.json`)) && this.scheduleOf(id).revision === revision;
    await this.waitUntil(`revision ${revision}`, () => projects.every(has));
    const schedules = projects.map((id) => this.scheduleOf(id));
    const joint = { version: 1, now: schedules[0].now, projects: schedules.flatMap((each) => each.projects) };
    assert.deepEqual(
      joint.projects.filter(({ accepted }) => !accepted),
      [],
    );
    writeFileSync(this.pathOf("joint.json"), JSON.stringify(joint));
    await CURRENT.run("check", ...files, "--schedule", this.pathOf("joint.json"));
  }

  async waitUntil(what: string, isDone: () => boolean | Promise<boolean>): Promise<void> {
    for (const end = Date.now() + WAIT_MS; !(await isDone()); await sleep(50))
      assert.ok(Date.now() < end, `timed out while waiting for ${what}:\n${this.output}`);
  }

  private async start(name: string, program: string, args: string[], readyText: string): Promise<void> {
    const child = spawn(program, args, {
      cwd: this.pathOf(name),
      env: ENVIRONMENT,
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.running.set(name, { child, ended: once(child, "close") });
    let own = "";
    child.stderr.setEncoding("utf8").on("data", (text: string) => {
      own += text;
      this.output += text;
    });
    await this.waitUntil(`${name} to start`, () => own.includes(readyText) || child.exitCode !== null);
    assert.equal(child.exitCode, null, own);
  }
}
