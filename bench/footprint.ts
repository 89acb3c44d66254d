// npm run bench:footprint [-- DATA_FOLDER [REPEATS]]: time from start to exit, and peak memory of each process. Linux only.

import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { runCommand } from "./command-run.ts";
import { dataFolder } from "./data-folder.ts";

const data = dataFolder();
const REPEATS = Number(process.argv[3] ?? 3);

async function measure(args: readonly string[]) {
  const out = mkdtempSync(join(tmpdir(), "entente-footprint-"));
  const { seconds, cores, hosts } = await runCommand(["solve", ...args, "--out", out]).finally(() =>
    rmSync(out, { recursive: true }),
  );
  return { seconds, cores, agents: hosts.length, megabytes: Math.max(...hosts) };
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
