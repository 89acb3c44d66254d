// A process that runs `nats-server` and ends it when its own parent goes, even by SIGKILL: the server cannot watch for that.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";

/** A private server's configuration, or the folder of a standing market's server, which stores data. */
export type KeeperOrder = { readonly binary: string } & (
  | { readonly configuration: string }
  | { readonly folder: string }
);

export type KeeperReport = { pid: number } | { listening: string } | { warning: string } | { ended: string };

const STOP_MS = 5000;

process.once("message", (order: KeeperOrder) => {
  const folder = "folder" in order ? order.folder : mkdtempSync(join(tmpdir(), "entente-broker-"));
  const file = join(folder, "nats.conf");
  if ("configuration" in order) writeFileSync(file, order.configuration, { mode: 0o600 });
  const server = spawn(resolve(order.binary), ["--config", file], {
    cwd: "folder" in order ? folder : undefined,
    stdio: ["ignore", "ignore", "pipe"],
  });
  const report = (news: KeeperReport, then = () => {}) => (process.connected ? process.send?.(news, then) : then());
  const removeFolder = () => "folder" in order || rmSync(folder, { recursive: true, force: true });
  if (server.pid !== undefined) report({ pid: server.pid });

  let lastLine = "";
  createInterface({ input: server.stderr }).on("line", (line) => {
    lastLine = line.includes("[INF]") ? "" : line;
    if (line.includes("Failed to reload")) report({ warning: line });
    const listening = /Listening for client connections on (\S+)/.exec(line)?.[1];
    if (listening === undefined) return;
    removeFolder();
    report({ listening });
  });
  const end = (cause: string) => {
    removeFolder();
    report({ ended: lastLine === "" ? cause : `${cause}: ${lastLine}` }, () => process.exit());
  };
  server.once("error", ({ message }) => end(message));
  server.once("close", (code, signal) => end(signal ? `killed by ${signal}` : `exit status ${code}`));
  const stop = () => {
    server.kill("folder" in order ? "SIGTERM" : "SIGKILL");
    setTimeout(() => server.kill("SIGKILL"), STOP_MS);
  };
  for (const event of ["disconnect", "SIGTERM", "SIGINT", "SIGHUP"]) process.on(event, stop);
  if (!process.connected) stop();
});
