// The opening, the Gantt chart and the booking lists, in a real browser.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { formatSiteSchedule } from "../../formats/results/schedule-writer.ts";
import { formatReport } from "../../run/output/report-file.ts";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { solvedFile } from "../support/schedule-file.ts";

let browser: Browser;

function open(text: string) {
  const html = formatReport({ path: "schedule.json", text }, folderWith());
  return openPage(browser, pathToFileURL(fileWith(html, "report.html")).href);
}

const reportOf = async (plan: object) => open((await solvedFile(fileWith(plan))).text);
const namesIn = (page: Page) => page.locator(".viewport .activity .label").allTextContents();

const cellsOf = (page: Page, table: string) =>
  page
    .locator(`${table} tbody tr`)
    .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent).join(" | ")));

/** In the pixels of the backdrop. */
const barsIn = (page: Page) =>
  page.locator(".viewport [data-activity]").evaluateAll((bars) => {
    const origin = document.querySelector(".block svg")!.getBoundingClientRect();
    return Object.fromEntries(
      bars.map((bar) => {
        const { left, right, top, height } = bar.getBoundingClientRect();
        const place = { left: left - origin.left, right: right - origin.left, y: top + height / 2 - origin.top };
        return [bar.getAttribute("data-activity")!, place];
      }),
    );
  });

/** Each arrow of a kind, by the ends of bars at which its line starts and its head points. */
async function arrowsIn(page: Page, kind: string): Promise<string[]> {
  const bars = Object.entries(await barsIn(page));
  const endsOf = async (part: string) => {
    const path = await page.locator(`.viewport g[class="${kind}"] .${part}`).getAttribute("d");
    return [...path!.matchAll(/M([\d.-]+) ([\d.-]+)/g)].map(([, x, y]) => {
      const [id, { left, right }] = bars.find(([, bar]) => Math.abs(bar.y - Number(y)) < 8)!;
      return `${id} ${Math.abs(left - Number(x)) < 6 ? "S" : Math.abs(right - Number(x)) < 6 ? "F" : "?"}`;
    });
  };
  const heads = await endsOf("head");
  return (await endsOf("line")).map((source, index) => `${source} > ${heads[index]}`);
}

/** The school has the crane first. The depot's one welder then does two jobs in turn. */
const TWO_SITES = {
  calendar: { start: "2027-03-01", holidays: ["2027-03-10"] },
  resources: [{ id: "crane", name: "Tower crane", capacity: 1 }],
  projects: [
    {
      id: "school",
      weight: 9,
      activities: [
        { id: "lift", name: "Lift façade", duration: 3, needs: { crane: 1 } },
        { id: "seal", duration: 2, after: { activity: "lift", type: "SS" } },
        { id: "test", duration: 1, after: { activity: "seal", type: "FF" } },
        { id: "guard", duration: 1, after: { activity: "test", type: "SF", lag: 1 } },
      ],
    },
    {
      id: "depot",
      localResources: [{ id: "w", name: "Welder", capacity: 1 }],
      activities: [
        { id: "hoist", duration: 2, needs: { crane: 1 } },
        { id: "weld", duration: 2, needs: { w: 1 }, after: "hoist", priority: 900 },
        { id: "brace", duration: 2, needs: { w: 1 }, after: "hoist" },
        { id: "sign", duration: 1, after: { project: "school", activity: "lift" } },
      ],
    },
  ],
};

describe.skipIf(CHROMIUM === undefined)("in Chromium", () => {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  test("the report opens with the clashes and the finishes, and axe finds nothing serious in any section", async () => {
    const { page, faults } = await reportOf(TWO_SITES);
    expect(await page.locator("section").first().locator(".outcome").innerText()).toBe(
      "The submitted plans had 2 clashes over 2 resources. The agreed schedule moves 3 of 8 tasks. No clash is left.",
    );
    expect(await cellsOf(page, "#clashes")).toEqual([
      "Tower crane | 1 Mar – 2 Mar 2027 | 1 | 1 | school, depot",
      "Welder (own) | 3 Mar – 4 Mar 2027 | 1 | 1 | depot",
    ]);
    expect(await cellsOf(page, "#finishes")).toEqual([
      "school | 3 Mar 2027 | 3 Mar 2027 | none | 0 of 4",
      "depot | 4 Mar 2027 | 12 Mar 2027 | 5 days later | 3 of 4",
    ]);
    await page.setViewportSize({ width: 1366, height: 3000 });
    await page.locator(".booking-list").waitFor();
    await page.locator("#resources figure").waitFor();
    expect([await seriousAccessibilityFaults(page), faults]).toEqual([[], []]);
  });

  test("arrows join the right ends, the chain passes through a resource, and days off are shaded", async () => {
    const { page } = await reportOf(TWO_SITES);
    expect(await arrowsIn(page, "link")).toEqual([
      "lift S > seal S",
      "seal F > test F",
      "test S > guard F",
      "hoist F > brace S",
    ]);
    expect(await arrowsIn(page, "hand-over")).toEqual(["lift F > sign S"]);
    expect(await arrowsIn(page, "chain")).toEqual(["hoist F > weld S"]);
    expect(await arrowsIn(page, "chain resource")).toEqual(["weld F > brace S"]);

    const { lift } = await barsIn(page);
    const dayAt = (x: number) => 1 + Math.round((3 * (x - lift!.left)) / (lift!.right - lift!.left));
    const shaded = await page.locator("path.days-off").evaluate(
      (path: SVGPathElement, xs) => xs.flatMap((x, index) => (path.isPointInFill(new DOMPoint(x, 5)) ? index + 1 : [])),
      Array.from({ length: 12 }, (_, index) => lift!.left + ((index + 0.5) * (lift!.right - lift!.left)) / 3),
    );
    expect(shaded).toEqual([6, 7, 10]);
    const origin = (await page.locator(".block svg").boundingBox())!.x;
    const daysOf = async (name: string, mark: string) => {
      const { x, width } = (await page.getByRole("treeitem", { name }).locator(mark).boundingBox())!;
      return [dayAt(x - origin), dayAt(x + width - origin) - 1];
    };
    expect([
      await daysOf("brace", ".bar"),
      await daysOf("brace", ".submitted"),
      await daysOf("sign", ".float"),
    ]).toEqual([
      [11, 12],
      [3, 4],
      [5, 12],
    ]);

    await page.getByRole("treeitem", { name: "brace" }).hover();
    expect(await page.getByRole("tooltip").innerText()).toMatch(
      /Float\s+none: it is critical\s+Start set by\s+Welder, which is busy with weld[\s\S]*Moved\s+5 days later/,
    );
    await page.getByRole("treeitem", { name: "sign" }).hover();
    expect(await page.getByRole("tooltip").innerText()).toMatch(/Float\s+5 days[\s\S]*Lift façade of school \(FS\)/);
    await page.getByLabel("Links").uncheck();
    expect([await page.locator("g.link path").count(), await page.locator("g.chain .line").count()]).toEqual([0, 2]);
  });

  test("the search and the filters narrow the rows together", async () => {
    const { page } = await reportOf(TWO_SITES);
    const [search, resource] = [page.getByRole("searchbox"), page.getByLabel("Filter by resource")];
    await page.getByRole("button", { name: "Close all" }).click();
    await search.fill("FACADE school");
    expect(await namesIn(page)).toEqual(["Lift façade"]);
    await search.fill("");
    await resource.selectOption("Welder");
    expect(await namesIn(page)).toEqual(["weld", "brace"]);
    await page.getByRole("button", { name: "Fit" }).click();
    const days = () => page.locator(".viewport .tier").last().innerText();
    await expect.poll(days, { timeout: 10_000 }).toMatch(/^3\s[\s\d]*\s12\b/);
    await resource.selectOption("Tower crane");
    expect(await namesIn(page)).toEqual(["Lift façade", "hoist"]);
    await page.getByRole("checkbox", { name: "Moved" }).check();
    expect(await page.getByRole("status").innerText()).toBe("1 of 8 tasks: needing Tower crane, moved");
    await page.getByRole("checkbox", { name: "Moved" }).uncheck();
    await resource.selectOption("All resources");
    await page.getByLabel("Critical").check();
    expect(await namesIn(page)).toEqual(["Lift façade", "hoist", "weld", "brace"]);
  });

  test("a booking list has the exact hours, without pauses and with days that have no slot, and prints alone", async () => {
    const name = "<img src=x>";
    const activities = [
      { id: "dig", actualStart: "2027-02-22", actualFinish: "2027-02-26", needs: { crane: 1 } },
      { id: "frame", duration: "4d", needs: { crane: 1 }, during: { crane: { to: "20h" } } },
      { id: "clad", duration: "20h", needs: { [name]: 1 }, calendar: "six" },
      { id: "tidy", duration: "2h", needs: { [name]: 1 }, calendar: "six", after: "clad" },
    ];
    const { page, faults } = await reportOf({
      calendar: { start: "2027-03-01" },
      resources: [{ id: "crane", capacity: 2, calendar: { holidays: ["2027-03-05"] } }],
      projects: [
        {
          id: "site",
          dataDate: "2027-03-04",
          calendars: [{ id: "six", workingDays: ["mon", "tue", "wed", "thu", "fri", "sat"] }],
          localResources: [{ id: name, capacity: 1 }],
          activities,
        },
        { id: "yard", release: 5, activities: [{ id: "load", duration: 1, needs: { crane: 0.5 } }] },
        {
          id: "lab",
          workCalendar: "elapsed",
          activities: [{ id: "cure", earliestStart: "2027-03-12", duration: "2ed" }],
        },
      ],
    });
    expect(await page.locator(".headline").innerText()).toMatch(/Last finish\s+13 Mar 2027/);
    const { dig, frame, tidy } = await barsIn(page);
    const dayPixels = (dig!.right - dig!.left) / 5;
    const days = [frame!.left, tidy!.right].map((x) => (x - dig!.left) / dayPixels);
    expect(days).toEqual([expect.closeTo(10, 1), expect.closeTo(12 + 7 / 9, 1)]);
    const dataDate = await page
      .locator("path.data-date")
      .first()
      .evaluate((path: SVGPathElement) => path.getBBox().x);
    expect(Math.abs(dataDate - frame!.left)).toBeLessThan(1);

    await page.locator("#bookings").scrollIntoViewIfNeeded();
    await page.locator(".booking-list").waitFor();
    const whole = "08:00–12:00, 13:00–17:00";
    expect(await cellsOf(page, "#bookings")).toEqual([
      `Thu 4 Mar 2027 | site | frame | ${whole} | 1 | 1 of 2`,
      `Mon 8 Mar 2027 | site | frame | ${whole} | 1 | 1.5 of 2`,
      `yard | load | ${whole} | 0.5`,
      "Tue 9 Mar 2027 | site | frame | 08:00–12:00 | 1 | 1 of 2",
    ]);
    await page.getByLabel("Resource", { exact: true }).selectOption(name);
    await page.getByLabel("From").fill("2027-03-06");
    await page.evaluate("window.print = () => dispatchEvent(new Event('beforeprint'))");
    await page.getByRole("button", { name: "Print this list" }).click();
    await page.emulateMedia({ media: "print" });
    expect(await page.locator("body").innerText()).toMatch(/^Bookings of <img src=x> \(site\)[^§]*15:00\s+1\s*$/);
    expect(await cellsOf(page, ".printed-alone")).toEqual([
      "Sat 6 Mar 2027 | site | clad | 08:00–12:00 | 1 | 1 of 1",
      "site | tidy | 13:00–15:00 | 1",
    ]);
    await page.evaluate("dispatchEvent(new Event('afterprint'))");
    expect([await page.locator("h1").isVisible(), await page.locator("img").count(), faults]).toEqual([true, 0, []]);
  });

  test("a long plan draws only the rows in view, and prints every row and booking", async () => {
    const activities = Array.from({ length: 300 }, (_, start) => ({
      id: `a${start}`,
      start,
      finish: start + 1,
      needs: { r: 1 },
    }));
    const resources = [{ id: "r", parts: 1, capacity: [1] }];
    const { page } = await open(
      JSON.stringify({ version: 1, resources, projects: [{ id: "p", finish: 300, activities }] }),
    );
    await page.getByRole("treeitem").first().press("End");
    expect(await page.locator(":focus .label").innerText()).toBe("a299");
    expect((await namesIn(page)).length).toBeLessThan(100);
    await page.locator(".viewport").evaluate((viewport) => viewport.scrollTo(0, viewport.scrollHeight / 2));
    await page.locator("[data-activity=a155]").waitFor();
    await page.keyboard.press("ArrowUp");
    expect(await page.locator(":focus .label").innerText()).toBe("a298");
    await page.evaluate("dispatchEvent(new Event('beforeprint'))");
    await page.emulateMedia({ media: "print" });
    const counts = [".activity:visible", ".booking-list tbody", "#resources figure"].map((part) =>
      page.locator(part).count(),
    );
    expect(await Promise.all(counts)).toEqual([300, 300, 1]);
  });

  test("a site's report says what it cannot know", async () => {
    const { portfolio, solution } = await solvedFile(fileWith(TWO_SITES));
    const own = { ...portfolio, projects: portfolio.projects.slice(1) };
    const { page, faults } = await open(formatSiteSchedule(own, solution.projects[1]!, 1, 0));
    expect(await page.locator(".outcome").innerText()).toMatch(/^By itself, .* 1 clash .* are private/);
    await page.getByRole("treeitem", { name: "sign" }).hover();
    expect(await page.getByRole("tooltip").innerText()).toContain("h1 of school (FS)");
    expect([(await page.content()).includes("façade"), faults]).toEqual([false, []]);
  });

  test("a schedule of the first release is drawn, without an opening", async () => {
    const text = readFileSync(join(ROOT, "test/compatibility/fixtures/d2c361f/planners.schedule.json"), "utf8");
    const { page, faults } = await open(text);
    await page.locator("#bookings").scrollIntoViewIfNeeded();
    await page.locator(".booking-list").waitFor();
    expect(await namesIn(page)).toContain("Excavate basement");
    expect([await page.locator("#mended").count(), faults]).toEqual([0, []]);
  });
});
