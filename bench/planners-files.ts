// npm run bench:planners -- DATA_FOLDER [INSTANCE...]: the quick set over NATS, as benchmark files and as Primavera files.
// `as-planners-files.mjs` and `check-schedule.mjs`, in the folder `tools` beside the data, write the files and judge.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { formatTable } from "../cli/output/table.ts";
import { numberIn, readCsv } from "../formats/text/csv.ts";
import { readTextFile } from "../formats/text/text-file.ts";
import { dataFolder } from "./data-folder.ts";

const data = dataFolder();
const node = (...args: string[]) =>
  execFileSync(process.execPath, args, { encoding: "utf8", stdio: "pipe", maxBuffer: 2 ** 28 });
const tool = (name: string, ...args: string[]) => node(join(data, "../tools", name), ...args);

const quickSet = readCsv(readTextFile(join(data, "mpsplib-reference.csv")), ["instance", "quick"])
  .filter((row) => numberIn(row, "quick"))
  .map(({ cells }) => cells.get("instance")!);
const names = process.argv.length > 3 ? process.argv.slice(3) : quickSet;

/** The APD of each form, as the outside checker finds it. */
function solveInBothForms(name: string): [number, number] {
  const instance = join(data, "mpsplib", `${name}.xml`);
  const folder = mkdtempSync(join(tmpdir(), "entente-forms-"));
  const [plans, out] = [join(folder, "plans"), join(folder, "out")];
  const solved = (paths: readonly string[]) => {
    rmSync(out, { recursive: true, force: true });
    node("dist/entente.js", "solve", ...paths, "--out", out);
    return join(out, "schedule.json");
  };
  const apdIn = (verdict: string) => (JSON.parse(verdict) as { apd: number }).apd;
  try {
    tool("as-planners-files.mjs", instance, plans);
    return [
      apdIn(tool("check-schedule.mjs", instance, solved([instance]))),
      apdIn(
        tool("as-planners-files.mjs", instance, plans, solved(readdirSync(plans).map((file) => join(plans, file)))),
      ),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const results = names.map(solveInBothForms);
const means = [0, 1].map((form) => results.reduce((sum, apds) => sum + apds[form]!, 0) / names.length);
const rows = [...results, means].map((apds, index) => [names[index] ?? "mean", ...apds.map((apd) => apd.toFixed(2))]);
const titles = ["instance", "benchmark file", "planners' files"];
console.log(
  formatTable(
    rows,
    titles.map((title, index) => ({ title, align: index ? "right" : "left", cell: (row) => row[index] })),
  ),
);
console.log(`Planners' files end ${(100 * (means[1]! / means[0]! - 1)).toFixed(2)}% later.`);
