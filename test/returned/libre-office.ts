import { execFileSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { sheetJs } from "../../formats/libraries.ts";

/** Each cell's formula, or else its value. */
export function cellsOf(path: string): string[] {
  return Object.entries(sheetJs().read(readFileSync(path)).Sheets).flatMap(([name, sheet]) =>
    Object.entries(sheet)
      .filter(([address, { v }]) => !address.startsWith("!") && v !== "")
      .map(([address, { f, v }]) => `${name}!${address} ${f ? `=${f}` : typeof v === "number" ? v.toFixed(5) : v}`),
  );
}

/** Has LibreOffice open and save the workbooks. For each, gives the cells that did not come through as they were. */
export function cellsLostInLibreOffice(paths: readonly string[], folder: string): string[][] {
  mkdirSync(folder, { recursive: true });
  const copies = paths.map((_, index) => join(folder, `${index}.xlsx`));
  for (const [index, path] of paths.entries()) copyFileSync(path, copies[index]!);
  const profile = `-env:UserInstallation=${pathToFileURL(join(folder, "profile"))}`;
  const options = [profile, "--headless", "--convert-to", "xlsx", "--outdir", join(folder, "saved")];
  execFileSync("soffice", [...options, ...copies], { stdio: "ignore" });
  return paths.map((path, index) => {
    const saved = join(folder, "saved", `${index}.xlsx`);
    const kept = new Set(existsSync(saved) ? cellsOf(saved) : []);
    return cellsOf(path).filter((cell) => !kept.has(cell));
  });
}
