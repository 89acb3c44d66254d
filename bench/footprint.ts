// npm run bench:footprint [-- DATA_FOLDER [REPEATS]]: time from start to exit, and peak memory of each process. Linux only.
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "../cli/table.ts";

const data = process.argv[2] ?? "../shared/data";
const REPEATS = Number(process.argv[3] ?? 3);
const SAMPLE_MS = 50;

/** A process may end between two looks at it. */
function readProcess(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, "utf8");
  } catch {
    return "";
  }
}

const busyMs = () => cpus().reduce((sum, { times }) => sum + times.user + times.nice + times.sys + times.irq, 0);

async function measure(args: readonly string[]) {
  const out = mkdtempSync(join(tmpdir(), "entente-footprint-"));
  const [startedAt, busyBefore] = [performance.now(), busyMs()];
  const command = spawn(process.execPath, ["dist/entente.js", "solve", ...args, "--out", out], {
    stdio: ["ignore", "ignore", 2],
  });
  const peaks = new Map<number, number>();
  const sampler = setInterval(() => {
    for (const pid of readProcess(command.pid!, `task/${command.pid}/children`)
      .split(" ")
      .filter(Boolean)
      .map(Number)) {
      const kilobytes = /VmHWM:\s+(\d+)/.exec(readProcess(pid, "status"))?.[1];
      if (kilobytes && readProcess(pid, "cmdline").includes("agent-process"))
        peaks.set(pid, (Number(kilobytes) * 1024) / 1e6);
    }
  }, SAMPLE_MS);
  const status = await new Promise((resolve) => command.once("exit", resolve));
  clearInterval(sampler);
  rmSync(out, { recursive: true });
  if (status !== 0) throw new Error(`solve ${args.join(" ")} ended with ${status}`);
  const ms = performance.now() - startedAt;
  return {
    seconds: ms / 1000,
    cores: (busyMs() - busyBefore) / ms,
    agents: peaks.size,
    megabytes: Math.max(...peaks.values()),
  };
}

const inputs: [string, string[]][] = [
  ["the example", readdirSync("examples/riverside").map((name) => join("examples/riverside", name))],
  ...["mp_j120_a20_nr1", "mp_j120_a20_nr5_AgentCopp3"].map((name): [string, string[]] => [
    name,
    [join(data, "mpsplib", `${name}.xml`)],
  ]),
];
const rows = [];
for (const [name, files] of inputs) {
  // The example has a pinned start, which the activity-level mechanisms cannot honour.
  for (const mechanism of [
    "combinatorial",
    "envelope",
    ...(files.length === 1 ? ["activity-auction", "contract-net"] : []),
  ]) {
    const runs = [];
    for (let repeat = 0; repeat < REPEATS; repeat++) runs.push(await measure([...files, "--mechanism", mechanism]));
    rows.push({ name, mechanism, runs });
  }
}
console.log(`The worst of ${REPEATS} runs over NATS, with the default time limit\n`);
console.log(
  formatTable(rows, [
    { title: "portfolio", align: "left", cell: ({ name }) => name },
    { title: "mechanism", align: "left", cell: ({ mechanism }) => mechanism },
    { title: "agents", align: "right", cell: ({ runs }) => runs[0]!.agents },
    {
      title: "start to exit, s",
      align: "right",
      cell: ({ runs }) => Math.max(...runs.map(({ seconds }) => seconds)).toFixed(1),
    },
    { title: "cores busy", align: "right", cell: ({ runs }) => Math.min(...runs.map(({ cores }) => cores)).toFixed(1) },
    {
      title: "largest agent, MB",
      align: "right",
      cell: ({ runs }) => Math.max(...runs.map(({ megabytes }) => megabytes)).toFixed(0),
    },
  ]),
);
