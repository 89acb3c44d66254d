// Runs the built command, and watches the memory of all its processes. Linux only.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";

const SAMPLE_MS = 50;

/** A process may exit between two samples. */
function readProcess(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

function familyOf(pid: number): number[] {
  return [pid, ...readProcess(pid, `task/${pid}/children`).split(" ").filter(Boolean).map(Number).flatMap(familyOf)];
}

const busyMs = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0);

/** Memory is in MB: the peak of each process that hosts agents, and the sum of the peaks of all, the broker too. */
export async function runCommand(args: readonly string[]) {
  const [startedAt, busyBefore] = [performance.now(), busyMs()];
  const command = spawn(process.execPath, ["dist/entente.js", ...args], { stdio: ["ignore", "ignore", 2] });
  const [peaks, hosts] = [new Map<number, number>(), new Set<number>()];
  const sampler = setInterval(() => {
    for (const pid of familyOf(command.pid!)) {
      const kilobytes = /VmHWM:\s+(\d+)/.exec(readProcess(pid, "status"))?.[1];
      if (kilobytes) peaks.set(pid, (Number(kilobytes) * 1024) / 1e6);
      if (!hosts.has(pid) && readProcess(pid, "cmdline").includes("agent-process")) hosts.add(pid);
    }
  }, SAMPLE_MS);
  const [status] = await once(command, "exit");
  clearInterval(sampler);
  if (status !== 0) throw new Error(`entente ${args.slice(0, 3).join(" ")} ended with ${status}`);
  const ms = performance.now() - startedAt;
  return {
    seconds: ms / 1000,
    cores: (busyMs() - busyBefore) / ms,
    hosts: [...hosts].map((pid) => peaks.get(pid) ?? 0),
    inAll: [...peaks.values()].reduce((sum, each) => sum + each, 0),
  };
}
