// Own calendars, causes, links, printed lists and the address of a section, in a real browser.
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { formatSiteSchedule } from "../../formats/results/schedule-writer.ts";
import { formatReport } from "../../run/output/report-file.ts";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { NAMESAKES, SEVEN_DAYS } from "../support/own-calendars.ts";
import { solvedFile } from "../support/schedule-file.ts";

let browser: Browser;

function open(text: string, folder = folderWith(), hash = "") {
  const html = formatReport({ path: "schedule.json", text }, folder);
  return openPage(browser, pathToFileURL(fileWith(html, "report.html")).href + hash);
}

const textOf = async (plan: object) => (await solvedFile(fileWith(plan))).text;

async function rowsOf(page: Page, part: string): Promise<string[]> {
  await page.locator(part).scrollIntoViewIfNeeded();
  await page.locator(`${part} tbody`).first().waitFor();
  const rows = await page.locator(`${part} tbody tr`).allInnerTexts();
  return rows.map((row) =>
    row
      .trim()
      .replace(/\s*\t\s*/g, " | ")
      .replace(/\n+/g, " "),
  );
}

async function detailsOf(page: Page, name: string): Promise<string> {
  await page.getByRole("treeitem", { name }).press("Enter");
  return (await page.locator(".panel").innerText()).replace(/\s+/g, " ");
}

describe.skipIf(CHROMIUM === undefined)("in Chromium", () => {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  test("durations, floats, lags, shifts and due dates are those of the work's own calendar", async () => {
    const { page, faults } = await open(await textOf(SEVEN_DAYS));
    expect(await detailsOf(page, "cure")).toMatch(/Duration 210 days .* Moved 7 days later .* hoist \(FS \+ 2 days\)/);
    expect(await detailsOf(page, "paint")).toMatch(/Duration 3 days Due 6 Mar 2027 Float 219 days/);
    expect(await detailsOf(page, "sweep")).toMatch(/Duration 2 days Float 158 days/);
    expect((await rowsOf(page, "#finishes"))[1]).toBe("plant | 1 Oct 2027 | 8 Oct 2027 | 7 days later | 2 of 4");
    expect((await rowsOf(page, "#delays"))[1]).toMatch(
      /^plant \| 1 Oct 2027 \| 8 Oct 2027 \| 7 days \| It waited 7 days for crane \(with school: 1 Mar – 5 Mar\)/,
    );
    expect(await page.locator("body").innerText()).not.toMatch(/APD|slot|objective|lower bound/i);
    expect([await seriousAccessibilityFaults(page), faults]).toEqual([[], []]);
  });

  test("a move has its whole cause, with the other project's name, which a site does not learn", async () => {
    const { portfolio, solution, text } = await solvedFile(fileWith(NAMESAKES));
    const { page } = await open(text);
    const wait = "waits for Crane, which is busy with Programme (east) (1 Mar – 3 Mar)";
    expect(await rowsOf(page, "#moved")).toEqual([
      `Programme (west) | hoist | 1 Mar – 2 Mar 2027 | 4 Mar – 5 Mar 2027 | 3 days later | It ${wait}.`,
      `Programme (west) | bolt | 3 Mar 2027 | 8 Mar 2027 | 3 days later | It follows hoist, which ${wait}.`,
      `Programme (west) | seal | 4 Mar 2027 | 9 Mar 2027 | 3 days later | It follows bolt. That goes back to hoist, which ${wait}.`,
    ]);
    expect((await rowsOf(page, "#delays"))[1]).toMatch(
      /on time \| It waited 3 days for Crane \(with Programme \(east\)/,
    );

    const own = { ...portfolio, projects: portfolio.projects.slice(1) };
    const site = await open(formatSiteSchedule(own, solution.projects[1]!, 1, 0));
    expect((await rowsOf(site.page, "#moved"))[0]).toContain("which is busy with another project (1 Mar – 3 Mar)");
    expect(await site.page.locator("#data").textContent()).not.toContain("east");
  });

  test("a resource that is away sets the start, also where that is a calendar of the work", async () => {
    const resources = [
      { id: "crane", capacity: 1, calendar: { holidays: [{ from: "2027-03-03", to: "2027-03-05" }] } },
    ];
    const activities = [
      { id: "dig", duration: 2 },
      { id: "lift", duration: 1, needs: { crane: 1 }, after: "dig" },
    ];
    const { page } = await open(
      await textOf({ calendar: { start: "2027-03-01" }, resources, projects: [{ id: "site", activities }] }),
    );
    expect(await detailsOf(page, "lift")).toContain("Start set by crane, which is not available (3 Mar – 5 Mar)");
    await page.locator("#resources").scrollIntoViewIfNeeded();
    expect(await page.locator("#resources .outages").innerText()).toBe("Away: 3 Mar – 5 Mar 2027.");
  });

  test("the keyboard follows every predecessor and successor, also behind a filter", async () => {
    const firsts = Array.from({ length: 9 }, (_, index) => ({ id: `part ${index + 1}`, duration: 1 }));
    const join = { id: "join", duration: 1, after: firsts.map(({ id }) => id) };
    const { page } = await open(await textOf({ projects: [{ id: "p", activities: [...firsts, join] }] }));
    await page.getByRole("searchbox").fill("join");
    await detailsOf(page, "join");
    expect(await page.getByRole("list", { name: "Predecessors" }).getByRole("button").count()).toBe(9);
    for (let count = 0; count < 10; count++) await page.keyboard.press("Tab");
    await page.keyboard.press("Enter");
    expect(await page.locator(".panel h3, [aria-selected=true] .label").allInnerTexts()).toEqual(["part 9", "part 9"]);
    for (const key of ["Tab", "Tab", "Enter", "Escape"]) await page.keyboard.press(key);
    expect([await page.locator(":focus .label").innerText(), await page.locator(".panel").isHidden()]).toEqual([
      "join",
      true,
    ]);
  });

  test("a revision says what it has moved and why, and how each project stands against its baseline", async () => {
    const first = await textOf(NAMESAKES);
    const later = structuredClone(NAMESAKES);
    later.calendar.start = "2027-02-22";
    for (const project of later.projects) project.release = 5;
    later.projects[0]!.activities[0]!.duration = 5;
    later.projects[1]!.activities.splice(
      1,
      2,
      { id: "bolt", duration: 1, after: "hoist" },
      { id: "wash", duration: 1, after: "bolt" },
    );
    const second = JSON.parse(await textOf(later));
    for (const [index, { baseline }] of JSON.parse(first).projects.entries())
      second.projects[index].baseline = baseline;
    const { page, faults } = await open(
      JSON.stringify({ ...second, revision: 2 }),
      folderWith({ "revision-1.json": first }),
    );
    expect(await rowsOf(page, "#baseline")).toEqual([
      "Programme (east) | 3 Mar 2027 | 5 Mar 2027 | 2 days later",
      "Programme (west) | 9 Mar 2027 | 11 Mar 2027 | 2 days later",
    ]);
    expect(await page.locator("#changes .outcome").innerText()).toBe("3 tasks moved, 1 added, 1 removed.");
    const wait = "waits for Crane, which is busy with Programme (east) (1 Mar – 5 Mar)";
    expect(await rowsOf(page, "#changes")).toEqual([
      "Programme (east) | 3 Mar 2027 | 5 Mar 2027 | 2 days later | lift takes 2 days longer.",
      `Programme (west) | 9 Mar 2027 | 11 Mar 2027 | 2 days later | hoist ${wait}. wash is new.`,
      "Programme (east) | lift | 1 Mar – 3 Mar 2027 | 1 Mar – 5 Mar 2027 | finishes 2 days later | It takes 2 days longer.",
      `Programme (west) | hoist | 4 Mar – 5 Mar 2027 | 8 Mar – 9 Mar 2027 | 2 days later | It ${wait}.`,
      `Programme (west) | bolt | 8 Mar 2027 | 10 Mar 2027 | 2 days later | It follows hoist, which ${wait}.`,
      "Programme (west) | wash | 11 Mar 2027 | added",
      "Programme (west) | seal | 9 Mar 2027 | removed",
    ]);
    expect([await seriousAccessibilityFaults(page), faults]).toEqual([[], []]);
  });

  test("an earlier start is not put down to a predecessor that is later", async () => {
    const planOf = (dig: number, order: number) => ({
      projects: [
        {
          id: "p",
          activities: [
            { id: "dig", duration: dig },
            { id: "order", duration: order },
            { id: "build", duration: 1, after: ["dig", "order"] },
          ],
        },
      ],
    });
    const second = JSON.stringify({ ...JSON.parse(await textOf(planOf(4, 1))), revision: 2 });
    const { page } = await open(second, folderWith({ "revision-1.json": await textOf(planOf(2, 6)) }));
    expect((await rowsOf(page, "#changes"))[0]).toBe(
      "p | slot 7 | slot 5 | 2 slots earlier | build can start sooner, and its start is now set by the link from dig.",
    );
  });

  test("a printed list has its revision, its period, the date and the outages", async () => {
    const schedule = JSON.parse(await textOf(NAMESAKES));
    Object.assign(schedule, { revision: 4, now: 1 }).resources[0].capacity = [6, 1, 2, 0, 20, 1, 1, 0, 1];
    const { page } = await open(JSON.stringify(schedule));
    await page.clock.setFixedTime("2027-03-02T12:00");
    await rowsOf(page, "#bookings");
    await page.getByLabel("To", { exact: true }).fill("2027-03-12");
    await page.evaluate("window.print = () => dispatchEvent(new Event('beforeprint'))");
    await page.getByRole("button", { name: "Print this list" }).click();
    await page.emulateMedia({ media: "print" });
    expect(await page.locator(".printed-alone :is(h3, .outages)").allInnerTexts()).toEqual([
      "Bookings of Crane revision 4 · as of 2 Mar 2027 · from 1 Mar 2027 to 12 Mar 2027 · printed 2 Mar 2027",
      "Away: 9 Mar – 10 Mar 2027.",
    ]);
  });

  test("a link to a section works at once, after a reload, and with Back", async () => {
    const { page } = await open(await textOf(SEVEN_DAYS), folderWith(), "#bookings");
    await page.setViewportSize({ width: 1360, height: 400 });
    const expectAtTop = (id: string) =>
      expect.poll(async () => Math.round(Math.abs((await page.locator(id).boundingBox())!.y))).toBe(0);
    await page.reload();
    await expectAtTop("#bookings");
    await page.getByRole("link", { name: "Moved tasks" }).dispatchEvent("click");
    await expectAtTop("#moved");
    await page.reload();
    await expectAtTop("#moved");
    await page.goBack();
    await expectAtTop("#bookings");
  });
});
