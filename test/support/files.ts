import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";

export const ROOT = resolve(import.meta.dirname, "../..");
export const EXAMPLE = readdirSync(join(ROOT, "examples/riverside")).map((name) =>
  join(ROOT, "examples/riverside", name),
);

/** The folder of other people's benchmark sets and plans, named by ENTENTE_DATA. Read it only if `hasData`. */
export const DATA = resolve(process.env.ENTENTE_DATA ?? "");
/** Tests that need the data are skipped without it: `test.skipIf(!hasData)`. */
export const hasData = Boolean(process.env.ENTENTE_DATA);
if (hasData && !existsSync(DATA)) throw new Error(`ENTENTE_DATA names ${DATA}, which does not exist`);

/** A folder with these files, which lasts for the current test. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), "entente-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export function fileWith(contents: string | Uint8Array | object, name = "plan.yaml"): string {
  const bytes = typeof contents === "string" || contents instanceof Uint8Array ? contents : JSON.stringify(contents);
  return join(folderWith({ [name]: bytes }), name);
}

/** Reads the text of a file, or an object in the native format. */
export function portfolioOf(contents: string | Uint8Array | object): Portfolio {
  return readPortfolio([fileWith(contents)]);
}
