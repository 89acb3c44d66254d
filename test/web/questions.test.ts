import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { fileWith, ROOT } from "../support/files.ts";
import { shows } from "../support/page-text.ts";
import { download, startOpen } from "../support/planner-page.ts";

const FIXTURES = join(ROOT, "test/formats/fixtures/questions");

test.skipIf(CHROMIUM === undefined)("the page asks, keeps the answers, and leads with what is missed", async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const saves = ["feb", "mar"].map((month) => join(FIXTURES, `two-versions/flats-${month}.csv`));
  const fixed = (task: string, resource: string) =>
    fileWith(`ID,Task,Duration,Must start on,Resources\n1,${task},5d,2027-03-01,${resource}\n`, `${task}.csv`);
  const { url } = await startOpen([
    "--no-browser",
    "--bus",
    "memory",
    ...saves,
    fixed("Pour", "Pump"),
    fixed("Drain", "Big pump"),
  ]);
  const { page, faults } = await openPage(browser, url.href);
  const click = (name: string) => page.getByRole("button", { name, exact: true }).click();
  await shows(page, ".problem", "saves of one job");
  expect(await seriousAccessibilityFaults(page)).toEqual([]);
  await click('Keep only "flats-mar"');
  await click("Not the same");
  await click("Undo Pump and Big pump are not the same");
  await click("The same");
  await shows(page, ".verdict", "3 projects");
  const { reading } = JSON.parse((await download(page, "Save settings")).bytes.toString());
  expect(reading).toEqual({ same: [["Pump", "Big pump"]], leaveOut: ["flats-feb"] });
  await click("Negotiate");
  await shows(page, ".opening", /^flats-mar shares no resource.*misses the fixed date or deadline/s);
  expect(faults).toEqual([]);
});
