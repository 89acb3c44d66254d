import { appendFileSync, existsSync, readFileSync, truncateSync } from "node:fs";
import { fail } from "../../../formats/import/draft.ts";
import { csvLine, numberIn, readCsv } from "../../../formats/text/csv.ts";
import { readTextFile } from "../../../formats/text/text-file.ts";

const VERSION = 1;
const KEY_COLUMNS = ["instance", "digest", "mechanism", "seed", "settings"] as const;
const RESULT_COLUMNS = ["status", "apd", "tms", "dpd", "rounds", "seconds", "detail"] as const;
const COLUMNS = ["version", ...KEY_COLUMNS, "subset", ...RESULT_COLUMNS] as const;

type RunKey = Readonly<Record<(typeof KEY_COLUMNS)[number], string>>;

export interface RunResult {
  /** `feasible` means checked. Only a `failed` run is made again on resuming. */
  readonly status: "feasible" | "infeasible" | "unsuited" | "failed";
  readonly apd?: number;
  readonly tms?: number;
  readonly dpd?: number;
  readonly rounds?: number;
  readonly seconds?: number;
  readonly detail?: string;
}

const idOf = (key: RunKey) => JSON.stringify(KEY_COLUMNS.map((column) => key[column]));

/** results.csv: one line a run, appended as it ends. Lines of other settings stay in the file and are left alone. */
export class Results {
  private readonly known = new Map<string, RunResult>();

  constructor(private readonly path: string) {
    if (existsSync(path)) this.load();
    else appendFileSync(path, csvLine(COLUMNS));
  }

  get(key: RunKey): RunResult | undefined {
    return this.known.get(idOf(key));
  }

  add(key: RunKey, subset: string, result: RunResult): void {
    const round = (value: string | number | undefined) =>
      typeof value === "number" ? Number(value.toFixed(4)) : value;
    const row = { version: VERSION, ...key, subset, ...result, detail: result.detail?.replaceAll("\n", " ") };
    appendFileSync(this.path, csvLine(COLUMNS.map((column) => round(row[column]))));
    this.known.set(idOf(key), result);
  }

  private load(): void {
    const bytes = readFileSync(this.path);
    const header = csvLine(COLUMNS).trim();
    const [firstLine] = new TextDecoder().decode(bytes).split(/\r?\n/, 1);
    if (firstLine !== header)
      fail(
        { file: this.path, line: 1 },
        `runs can be added only under the header ${header}; choose another folder for --out`,
      );
    // A line without its end was cut by a crash. Its run is made again.
    const whole = bytes.lastIndexOf("\n") + 1;
    if (whole === 0) appendFileSync(this.path, "\n");
    else if (whole < bytes.length) truncateSync(this.path, whole);

    for (const row of readCsv(readTextFile(this.path), COLUMNS)) {
      if (numberIn(row, "version") !== VERSION) fail(row.at, `this release of Entente reads version ${VERSION}`);
      const status = row.cells.get("status");
      if (status !== "feasible" && status !== "infeasible" && status !== "unsuited") continue;
      const id = JSON.stringify(KEY_COLUMNS.map((column) => row.cells.get(column)));
      const [apd, tms, seconds] = ["apd", "tms", "seconds"].map((column) => numberIn(row, column));
      this.known.set(id, { status, apd, tms, seconds });
    }
  }
}
