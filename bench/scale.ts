// How time, traffic and memory grow with the portfolio: npm run bench:scale [-- ROW_NUMBER...]
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { linesOf } from "../monitor/log/file.ts";
import { parseEntry } from "../monitor/log/message-log.ts";
import { encode } from "../protocol/codec.ts";
import { runCommand } from "./command-run.ts";

const SEARCH_SECONDS = 45;
/** Twenty projects also run grouped into few processes, as 200 do, so that the two sizes can be compared. */
const CASES = [
  { projects: 20, activities: 120, resources: 4, tightness: 1.5 },
  { projects: 20, activities: 120, resources: 4, tightness: 1.5, processes: 5 },
  { projects: 200, activities: 120, resources: 4, tightness: 1.5 },
  { projects: 1000, activities: 120, resources: 4, tightness: 1.5 },
  { projects: 1, activities: 10_000, resources: 4, tightness: 1.5 },
  { projects: 200, activities: 120, resources: 200, tightness: 1.5 },
  { projects: 200, activities: 120, resources: 4, tightness: 15 },
];

async function measure({ processes, ...recipe }: (typeof CASES)[number], folder: string) {
  const [plans, out] = [join(folder, "plans"), join(folder, "out")];
  await runCommand([
    "generate",
    "--out",
    plans,
    ...Object.entries(recipe).map(([name, value]) => `--${name}=${value}`),
  ]);
  const solve = async (...more: string[]) => {
    const files = readdirSync(plans).map((name) => join(plans, name));
    const run = await runCommand([
      "solve",
      ...files,
      "--out",
      out,
      ...more,
      ...(processes ? [`--processes=${processes}`] : []),
    ]);
    return { ...run, apd: JSON.parse(readFileSync(join(out, "schedule.json"), "utf8")).metrics.apd as number };
  };
  const first = await solve("--rounds", "0", "--log-messages", "all");
  let [bytes, largest] = [0, 0];
  for await (const { text } of linesOf(join(out, "messages.jsonl"))) {
    const { time: _, ...message } = parseEntry(text)!;
    if ("fault" in message) throw new Error(message.fault);
    const { length } = encode(message);
    [bytes, largest] = [bytes + length, Math.max(largest, length)];
  }
  const searched = await solve("--time-limit", String(SEARCH_SECONDS));
  return {
    ...recipe,
    processes: first.hosts.length,
    "first, s": first.seconds.toFixed(1),
    "first, APD": first.apd.toFixed(2),
    "traffic, MB": (bytes / 1e6).toFixed(2),
    "largest, kB": (largest / 1e3).toFixed(0),
    "searched, s": searched.seconds.toFixed(1),
    "searched, APD": searched.apd.toFixed(2),
    "memory, MB": Math.max(first.inAll, searched.inAll).toFixed(0),
  };
}

const chosen = process.argv.slice(2).map(Number);
const rows: Record<string, string | number>[] = [];
for (const each of CASES.filter((_, index) => chosen.length === 0 || chosen.includes(index + 1))) {
  const folder = mkdtempSync(join(tmpdir(), "entente-scale-"));
  rows.push(await measure(each, folder).finally(() => rmSync(folder, { recursive: true })));
}
console.log(
  formatTable(
    rows,
    Object.keys(rows[0] ?? {}).map((title) => ({ title, align: "right", cell: (row) => row[title] })),
  ),
);
