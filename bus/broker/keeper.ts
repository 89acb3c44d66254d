// A process that runs `nats-server` and ends it when its own parent goes, even by SIGKILL: the server cannot watch for that.
import { spawn } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";

export interface KeeperOrder {
  readonly binary: string;
  readonly configuration: string;
}

export type KeeperReport = { pid: number } | { listening: string } | { ended: string };

process.once("message", ({ binary, configuration }: KeeperOrder) => {
  const folder = mkdtempSync(join(tmpdir(), "entente-broker-"));
  const file = join(folder, "nats.conf");
  writeFileSync(file, configuration, { mode: 0o600 });
  const server = spawn(binary, ["--config", file], { stdio: ["ignore", "ignore", "pipe"] });
  const report = (news: KeeperReport, then = () => {}) => (process.connected ? process.send?.(news, then) : then());
  const removeFolder = () => rmSync(folder, { recursive: true, force: true });
  if (server.pid !== undefined) report({ pid: server.pid });

  let lastLine = "";
  createInterface({ input: server.stderr }).on("line", (line) => {
    lastLine = line.includes("[INF]") ? "" : line;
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
  for (const event of ["disconnect", "SIGTERM", "SIGINT", "SIGHUP"]) process.on(event, () => server.kill("SIGKILL"));
  if (!process.connected) server.kill("SIGKILL");
});
