// What the planner's page does around a kept portfolio. planner-weeks.test.ts has the weeks themselves.
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { shows } from "../support/page-text.ts";
import { click, download, drop, enter, goTo, holds, negotiate, startOpen } from "../support/planner-page.ts";

const planOf = (...tasks: string[]) =>
  `Task,Duration,Start,Resources\n${tasks.map((task) => `${task},2d,2027-03-01,Crane\n`).join("")}`;
const FLATS = planOf("Walls", "Roof", "Stairs");

describe.skipIf(CHROMIUM === undefined)("a kept portfolio in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function start(files: Record<string, string>, env = {}) {
    const paths = Object.entries(files).map(([name, text]) => fileWith(text, name));
    const { run, url } = await startOpen([...paths, "--no-browser", "--bus", "memory"], env);
    return { run, ...(await openPage(browser, url.href)) };
  }

  async function searchFor(page: Page, rounds: string): Promise<void> {
    if (!(await page.getByLabel("Search for", { exact: true }).isVisible()))
      await page.getByText("The search", { exact: true }).click();
    await enter(page, "Search for", rounds);
  }

  test("it is renamed, exported, deleted and imported, and a drop on the list is asked about", async () => {
    const env = { XDG_DATA_HOME: folderWith() };
    const first = await start({ "flats.csv": FLATS }, env);
    await enter(first.page, "Priority of flats", "2");
    await goTo(first.page, "Portfolios");
    await enter(first.page, "Name of the portfolio", "<b>North</b>");
    await shows(first.page, "h1", "<b>North</b>");
    await first.run.end("SIGINT");
    await shows(first.page, ".offline", "All is saved");

    const { page, faults } = await start({}, env);
    const exported = await download(page, "Export <b>North</b>");
    await drop(page, { "school.csv": planOf("Hall") });
    await shows(page, "#which-portfolio", "school.csv");
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await click(page, "<b>North</b>");
    await shows(page, ".verdict", "2 projects");

    await goTo(page, "Portfolios");
    await page.getByRole("button", { name: "Delete <b>North</b>" }).dblclick();
    await click(page, "Delete <b>North</b>");
    await click(page, "Delete for good");
    await shows(page, "#saved", "None is saved yet");
    await drop(page, { [exported.name]: exported.bytes });
    await shows(page, ".verdict", "1 project with 3 tasks");
    await holds(page, "Priority of flats", "2");
    expect(faults).toEqual([]);
  });

  test("plans without dates are asked for their start, and a slip can become the new baseline", async () => {
    const undated = (days: number) => `ID,Task,Duration,Predecessors\n1,Walls,2d,\n2,Roof,${days}d,1\n`;
    const { page, faults } = await start({ "flats.csv": undated(3) });
    await enter(page, "First day", "2047-03-04");
    await shows(page, "#projects", "8 Mar 2047");
    expect(await page.locator("#start").count()).toBe(0);
    await negotiate(page, 1);
    await drop(page, { "flats.csv": undated(18) });
    await shows(page, "#next-revision", "Takes 18 days, was 3 days");
    await negotiate(page, 2);
    await shows(page, "#baseline", "15 days later");
    await goTo(page, "Revisions");
    await click(page, "Take a new baseline");
    await negotiate(page, 3);
    await shows(page, ".headline", "1 of 1");
    expect(faults).toEqual([]);
  });

  test("another planner's file replaces nothing unasked, and each step can be undone", async () => {
    const { page, faults } = await start({ "Programme.csv": FLATS });
    await searchFor(page, "4");
    await negotiate(page, 1);
    await drop(page, { "Programme.csv": planOf("Pier", "Span") });
    await shows(page, "#arrivals", "It has the name of Programme.csv, but other contents");
    await page.reload();
    await shows(page, "header", "1 dropped file waits for your answer");
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await click(page, "Add as a further file");
    await shows(page, "#next-revision", "a new project");
    await negotiate(page, 2);

    await goTo(page, "Plans");
    await click(page, "Leave out Programme");
    await shows(page, "#next-revision", "Programme is left out");
    await shows(page, ".verdict", "1 project with 2 tasks");
    await click(page, "Undo");
    await shows(page, ".verdict", "2 projects with 5 tasks");
    await click(page, "Redo");
    await click(page, "Schedule Programme again");
    await shows(page, ".verdict", "2 projects with 5 tasks");

    await goTo(page, "Revisions");
    await click(page, "Bring back revision 1");
    await shows(page, "#history", /Revision 1\s*stands/);
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await goTo(page, "Plans");
    await shows(page, ".verdict", "1 project with 3 tasks");
    expect(faults).toEqual([]);
  });

  test("a refused value leaves its field, and a failure and a section's link outlast a reload", async () => {
    const { page } = await start({ "flats.csv": FLATS, "school.csv": planOf("Hall", "Gym") });
    const priority = page.getByLabel("Priority of flats");
    await priority.fill("-3");
    await priority.press("Enter");
    await shows(page, ".notices", "must not be negative");
    await holds(page, "Priority of flats", "1");
    expect(await page.locator(":focus").getAttribute("aria-label")).toBe("Priority of flats");

    await searchFor(page, "4");
    await negotiate(page, 1);
    const isAtTop = async () => (await page.locator("#delays").boundingBox())!.y < 200;
    await page.getByRole("link", { name: "Delays", exact: true }).click();
    await page.waitForURL(/#view-schedule\/delays$/);
    await goTo(page, "Downloads");
    await shows(page, "#downloads", "flats.csv");
    await page.goBack();
    await expect.poll(isAtTop).toBe(true);
    await page.reload();
    await expect.poll(isAtTop, { timeout: 20_000 }).toBe(true);

    // Each could keep its deadline alone, but the crane has ten days of work.
    await goTo(page, "Plans");
    for (const project of ["flats", "school"]) await enter(page, `Deadline of ${project}`, "2027-03-08");
    await click(page, "Negotiate again");
    await shows(page, ".strip .failure", "deadline");
    expect(await page.locator(".notices").innerText()).toBe("");
    await page.reload();
    await shows(page, ".strip .failure", /No new schedule.*deadline/s);
  });
});
