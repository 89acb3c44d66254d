// The report's size, drawing time and smoothness, and what an open live page costs the search:
// npm run bench:pages -- INSTANCE [REPEATS]. With 0 repeats, only the report is measured.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { launchBrowser, openPage } from "../test/support/browser.ts";
import { frameTimesIn } from "./page-frames.ts";

const [instance, repeats = "5"] = process.argv.slice(2);
if (instance === undefined) throw new Error("usage: npm run bench:pages -- INSTANCE [REPEATS]");
const out = mkdtempSync(join(tmpdir(), "entente-pages-"));
const browser = await launchBrowser();
// The browser's window is open all along, so that its start is not measured.
await openPage(browser, "about:blank");

/** The page opens while the agents start, and stays open until the result is printed. */
async function roundsOf(watched: boolean): Promise<number> {
  const args = ["dist/entente.js", "solve", instance!, "--out", out, ...(watched ? ["--watch"] : [])];
  const child = spawn(process.execPath, args, { stdio: ["ignore", "ignore", "pipe"] });
  let opened: ReturnType<typeof openPage> | undefined;
  child.stderr.setEncoding("utf8").on("data", (text: string) => {
    const url = /http:\S+/.exec(text)?.[0];
    if (url !== undefined) opened = openPage(browser, url);
    if (text.includes("the agents stay")) child.kill("SIGINT");
  });
  const [status] = await once(child, "close");
  const page = (await opened)?.page;
  if (status !== 0 || (watched && !(await page?.locator("#search figure").count())))
    throw new Error("the run has failed, or the page has not followed it");
  await page?.close();
  return JSON.parse(readFileSync(join(out, "schedule.json"), "utf8")).rounds;
}

try {
  const [plain, watched]: [number[], number[]] = [[], []];
  for (let count = 0; count < Number(repeats); count++) {
    // The order alternates, so that neither kind always follows the other.
    for (const isWatched of count % 2 ? [true, false] : [false, true])
      (isWatched ? watched : plain).push(await roundsOf(isWatched));
  }
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  if (plain.length === 0) await roundsOf(false);
  else
    console.log(
      `rounds unwatched ${plain.join(", ")}; watched ${watched.join(", ")}; loss ${(100 * (1 - sum(watched) / sum(plain))).toFixed(1)}%`,
    );

  const report = pathToFileURL(join(out, "report.html")).href;
  const times: number[] = [];
  for (let count = 0; count < 5; count++) {
    const { page } = await openPage(browser, report);
    times.push(
      await page.evaluate<number>(
        "new Promise((done) => requestAnimationFrame(() => setTimeout(() => done(performance.now()))))",
      ),
    );
    await page.close();
  }
  console.log(
    `report.html: ${(statSync(join(out, "report.html")).size / 1e6).toFixed(2)} MB; drawn after ${times.map(Math.round).join(", ")} ms`,
  );
  console.log(await frameTimesIn((await openPage(browser, report)).page));
} finally {
  await browser.close();
  rmSync(out, { recursive: true });
}
