import { createHash } from "node:crypto";
import { existsSync, readdirSync, statSync } from "node:fs";
import { basename, extname, join, resolve } from "node:path";
import { InputError } from "../../../base/errors.ts";
import { isPortfolioFile } from "../../../formats/import/read-file.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { numberIn, readCsv } from "../../../formats/text/csv.ts";
import { readTextFile } from "../../../formats/text/text-file.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import { warn } from "../../../run/standard-error.ts";

export interface Instance {
  readonly name: string;
  readonly subset: string;
  readonly portfolio: Portfolio;
  /** Of the portfolio as it was read. A result counts on resuming only while this is the same. */
  readonly digest: string;
  /** The reference file's APD figures, by column. */
  readonly references: ReadonlyMap<string, number>;
}

export interface InstanceFlags {
  readonly quick?: boolean;
  readonly reference?: string;
  readonly published?: string;
  readonly bounds?: string;
  readonly only?: readonly string[];
}

/** `mpsplib-reference.csv` and the like lie beside the folder `mpsplib`. */
export function companionOf(
  folder: string,
  kind: "reference" | "published" | "bounds",
  flags: InstanceFlags,
): string | undefined {
  const beside = `${resolve(folder)}-${kind}.csv`;
  return flags[kind] ?? (existsSync(beside) ? beside : undefined);
}

/** Reads every instance before the first run, so that a bad file costs no time. */
export function readInstances(folder: string, flags: InstanceFlags): Instance[] {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory())
    throw new InputError(folder, undefined, "there is no such folder");
  const referencePath = companionOf(folder, "reference", flags);
  if (flags.quick && referencePath === undefined)
    throw new InputError(folder, undefined, "--quick needs a --reference file");
  const rows = referencePath
    ? readCsv(readTextFile(referencePath), ["instance", "subset", ...(flags.quick ? ["quick"] : [])])
    : [];
  const files = readdirSync(folder)
    .filter((name) => statSync(join(folder, name), { throwIfNoEntry: false })?.isFile())
    .sort(new Intl.Collator("en", { numeric: true }).compare);
  const stemOf = (file: string) => basename(file, extname(file));

  const instances = files.flatMap((file): Instance | [] => {
    const row = rows.find(({ cells }) => cells.get("instance") === stemOf(file));
    if (flags.only && !flags.only.some((start) => file.startsWith(start))) return [];
    if (flags.quick && !(row && numberIn(row, "quick"))) return [];
    if (row === undefined && !isPortfolioFile(join(folder, file))) {
      warn(`skipping ${join(folder, file)}, which is in no format that Entente reads`);
      return [];
    }
    const portfolio = readPortfolio([join(folder, file)], { onWarning: warn });
    const largest = portfolio.projects.reduce((most, { activities }) => Math.max(most, activities.length), 0);
    const columns = [...(row?.cells.keys() ?? [])].filter((column) => column.startsWith("apd_"));
    return {
      name: files.filter((other) => stemOf(other) === stemOf(file)).length > 1 ? file : stemOf(file),
      subset: row?.cells.get("subset") ?? `${portfolio.projects.length} x ${largest}`,
      portfolio,
      digest: createHash("sha256").update(JSON.stringify(portfolio)).digest("hex").slice(0, 12).replace(/^/, "h"),
      references: new Map(columns.flatMap((column) => figure(column.slice(4), row && numberIn(row, column)))),
    };
  });
  if (instances.length === 0) throw new InputError(folder, undefined, "there is no instance file in this folder");
  return instances;
}

export type Published = ReturnType<typeof readPublished>;

/** For each subset, the number of instances that the published figures are over, and the figures by method. */
export function readPublished(folder: string, flags: InstanceFlags) {
  const path = companionOf(folder, "published", flags);
  const rows = path === undefined ? [] : readCsv(readTextFile(path), ["subset"]);
  // A column without any digit holds remarks.
  const methods = [...(rows[0]?.cells.keys() ?? [])].filter(
    (column) =>
      !["subset", "instances"].includes(column) && rows.some(({ cells }) => /\d/.test(cells.get(column) ?? "")),
  );
  return new Map(
    rows.map((row) => {
      const figures = new Map(methods.flatMap((method) => figure(method, numberIn(row, method))));
      return [row.cells.get("subset") ?? "", { instances: numberIn(row, "instances"), figures }];
    }),
  );
}

function figure(name: string, value: number | undefined): [string, number][] {
  return value === undefined ? [] : [[name, value]];
}
