import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { onTestFinished } from "vitest";
import { readPortfolio } from "../../formats/read-portfolio.ts";
import type { Portfolio } from "../../model/portfolio.ts";

export const ROOT = resolve(import.meta.dirname, "../..");
export const EXAMPLE = readdirSync(join(ROOT, "examples/riverside")).map((name) =>
  join(ROOT, "examples/riverside", name),
);

/** Other people's benchmark data, which is not part of the project. Tests that need it are skipped without it. */
export const SHARED = resolve(ROOT, "../shared");
export const hasShared = existsSync(join(SHARED, "data/mpsplib"));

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
