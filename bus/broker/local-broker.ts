import { fork } from "node:child_process";
import { createRequire } from "node:module";
import { setTimeout as sleep } from "node:timers/promises";
import { SystemError } from "../../base/errors.ts";
import type { KeeperOrder, KeeperReport } from "./keeper.ts";

const START_TIMEOUT_MS = 30_000;

/** The server picks a free port itself, so that two runs cannot race for one. */
export const ANY_LOOPBACK_PORT = "127.0.0.1:-1";

export interface LocalBroker {
  readonly url: string;
  /** Settles if the broker ends before `stop`. */
  readonly died: Promise<SystemError>;
  /** Has it read its configuration again. Windows has no signal for that, so there it dies. */
  reload(): void;
  stop(): Promise<void>;
}

/** Starts a `nats-server` that cannot outlive this process. */
export async function startLocalBroker(order: KeeperOrder, onWarning?: (line: string) => void): Promise<LocalBroker> {
  // Detached, so that Ctrl-C at the terminal reaches the command alone.
  const keeper = fork(createRequire(import.meta.url).resolve("#broker-keeper"), {
    detached: true,
    env: { ...process.env, NODE_EXTRA_CA_CERTS: undefined },
    execArgv: [],
    stdio: ["ignore", "ignore", "ignore", "ipc"],
  });
  let serverPid: number | undefined;
  let stopping = false;
  let cause = "its keeper process ended";
  const listening = new Promise<string>((resolve) => {
    keeper.on("message", (report: KeeperReport) => {
      if ("pid" in report) serverPid = report.pid;
      else if ("listening" in report) resolve(report.listening);
      else if ("warning" in report) onWarning?.(report.warning);
      else cause = report.ended;
    });
  });
  const exited = new Promise<void>((resolve) => {
    keeper.once("error", () => resolve());
    keeper.once("exit", (code) => {
      // A keeper that exits with 0 has seen the server end. One that was killed has left it running.
      if (code !== 0 && serverPid !== undefined) signalIfAlive(serverPid, "SIGKILL");
      serverPid = undefined;
      setImmediate(resolve);
    });
  });
  const died = new Promise<SystemError>((resolve) => {
    void exited.then(() => stopping || resolve(new SystemError(`the NATS broker died (${cause})`)));
  });
  const stop = async () => {
    stopping = true;
    if (keeper.connected) keeper.disconnect();
    await exited;
  };

  const reload = () => serverPid && signalIfAlive(serverPid, process.platform === "win32" ? "SIGKILL" : "SIGHUP");

  keeper.send(order, () => {});
  const tooSlow = new SystemError(`the NATS broker ${order.binary} did not start listening`);
  const started = await Promise.race([listening, died, sleep(START_TIMEOUT_MS, tooSlow, { ref: false })]);
  if (typeof started === "string") return { url: `nats://${started}`, died, reload, stop };
  await stop();
  throw started;
}

function signalIfAlive(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch {
    // It has ended already.
  }
}
