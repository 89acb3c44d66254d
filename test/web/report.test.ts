import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { dayOfText } from "../../model/time/calendar/dates.ts";
import { CHROMIUM, launchBrowser, openPage } from "../support/browser.ts";
import { entente } from "../support/command.ts";
import { EXAMPLE, fileWith, folderWith, ROOT } from "../support/files.ts";
import { PLANNERS } from "../support/plans.ts";
import { SMALL } from "../support/standing-market.ts";

let browser: Browser;

async function reportOf(args: readonly string[], name = "report.html") {
  const out = folderWith();
  const { status, stderr } = await entente([...args, "--bus", "memory", "--rounds", "20", "--out", out]);
  expect(status, stderr).toBe(0);
  return { out, ...(await openPage(browser, pathToFileURL(join(out, name)).href)) };
}

/** Charts are drawn when they come into view. */
async function show(page: Page, section: string) {
  await page.locator(section).scrollIntoViewIfNeeded();
  await page.locator(`${section} figure`).first().waitFor();
}

describe.skipIf(CHROMIUM === undefined)("in Chromium", () => {
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  test("work that keeps its own time shows what is done, its pauses, and only what it books", async () => {
    const leave = { holidays: [{ from: "2027-03-10", to: "2027-03-11" }] };
    const activities = [
      { id: "dig", actualStart: "2027-03-01", actualFinish: "2027-03-05", needs: { crane: 1 } },
      { id: "lift", duration: 5, needs: { crane: 1 }, after: "dig" },
    ];
    const plan = {
      calendar: { start: "2027-03-01" },
      resources: [{ id: "crane", capacity: 1, calendar: leave }],
      projects: [{ id: "site", dataDate: "2027-03-08", activities }],
    };
    const { out, page, faults } = await reportOf(["solve", fileWith(JSON.stringify(plan), "plan.json")]);
    const [site] = JSON.parse(readFileSync(join(out, "schedule.json"), "utf8")).projects;
    expect(site.use).toEqual({ crane: [5, 0, 2, 1, 2, 0, 3, 1, 0] });
    expect(site.activities).toMatchObject([{ finished: true }, { pauses: [{ from: 7, to: 9 }] }]);
    expect([await page.locator(".track .done").count(), await page.locator(".track .pause").count()]).toEqual([1, 1]);
    await page.locator("[data-activity=lift]").hover();
    expect(await page.getByRole("tooltip").innerText()).toMatch(/Pauses\s+10 Mar – 11 Mar/);
    expect(faults).toEqual([]);
  });

  test("the bars are where schedule.json has the activities, at any zoom, and nothing is fetched", async () => {
    const { out, page, faults, requests } = await reportOf(["solve", ...EXAMPLE]);
    const { projects } = JSON.parse(readFileSync(join(out, "schedule.json"), "utf8"));
    const activities: Record<string, string>[] = projects.flatMap(
      ({ activities }: { activities: object[] }) => activities,
    );
    const dayOf = (date = "") => dayOfText(date) - dayOfText(activities[0]!.startDate!);
    const expected = activities
      .filter(({ start, finish }) => start !== finish)
      .map(({ id, startDate, finishDate }) => ({ id, from: dayOf(startDate), to: dayOf(finishDate) + 1 }));
    await page.setViewportSize({ width: 1360, height: 4000 });
    await page
      .locator("[data-activity]")
      .nth(activities.length - 1)
      .waitFor();
    const dayWidths: number[] = [];
    for (const zooms of [0, 2]) {
      for (let count = 0; count < zooms; count++) await page.getByRole("button", { name: "Zoom in" }).click();
      const bars = await page
        .locator(".bar[data-activity]")
        .evaluateAll((elements) =>
          elements.map((bar) => ({ id: bar.getAttribute("data-activity"), box: bar.getBoundingClientRect().toJSON() })),
        );
      const origin = bars[0]!.box.left;
      const width =
        (Math.max(...bars.map(({ box }) => box.right)) - origin) / Math.max(...expected.map(({ to }) => to));
      const dayAt = (x: number) => Math.round((x - origin) / width) + 0;
      expect(bars.map(({ id, box }) => ({ id, from: dayAt(box.left), to: dayAt(box.right) }))).toEqual(expected);
      dayWidths.push(width);
    }
    expect(dayWidths[1]! / dayWidths[0]!).toBeCloseTo(4, 1);
    expect(await page.locator("#resources figure").count()).toBe(3);
    expect(await page.locator("#delays").innerText()).toMatch(/It waited \d+ days for Mobile cranes \(with /);
    expect([faults, requests.length]).toEqual([[], 1]);
  });

  test("the keyboard walks the work breakdown, and a row tells its details", async () => {
    const { page } = await reportOf(["solve", ...PLANNERS]);
    expect(await page.locator("#mended > .lead").innerText()).toContain("the dates of the planner's file");
    await page.getByRole("treeitem", { name: "Clinic" }).focus();
    for (const key of ["ArrowDown", "ArrowDown"]) await page.keyboard.press(key);
    expect(await page.getByRole("tooltip").innerText()).toMatch(
      /^Excavate basement[\s\S]*Start\s+\d+ \w+ 2027 \d\d:00[\s\S]*6 days[\s\S]*Excavator × 1/,
    );
    for (const key of ["ArrowLeft", "ArrowLeft"]) await page.keyboard.press(key);
    expect(await page.getByRole("treeitem", { name: "Excavate basement" }).count()).toBe(0);
    await page.getByRole("treeitem", { name: "Hang façade" }).hover();
    expect(await page.getByRole("tooltip").innerText()).toContain("Fitters × 2, Tower crane × 0.5");
  });

  test("a name with markup stays text", async () => {
    const name = '</script><img src=x onerror="document.title=1"><!--';
    const activities = [{ id: name, duration: 2, parent: "g", needs: { [name]: 1 } }];
    const portfolio = {
      name,
      resources: [{ id: name, capacity: 1 }],
      projects: [name, "b"].map((id) => ({ id, groups: [{ id: "g", name }], activities })),
    };
    const { page, faults } = await reportOf(["solve", fileWith(portfolio)]);
    await page.locator(".row.activity").first().hover();
    expect(await page.locator(".tooltip strong").innerText()).toBe(name);
    await show(page, "#resources");
    for (const part of ["h1", "#clashes td", ".row.activity .label", "#resources figcaption", "#delays td"])
      expect(await page.locator(part).first().innerText()).toContain(name);
    expect([await page.locator("img").count(), await page.title(), faults]).toEqual([0, `${name} · Entente`, []]);
  });

  test.each([
    ["envelope", ["Cost of the best plan so far", "Finish offered in each logged bid"]],
    ["combinatorial", ["Finish offered in each logged bid"]],
    ["activity-auction", ["Bids for activities", "Mean winning price"]],
    ["contract-net", ["Bids for activities"]],
    ["market", ["Prices of the shared resources", "Duality gap"]],
    ["learning", ["Moods of the agents"]],
  ])("%s has its own plots", async (mechanism, titles) => {
    const { page, faults } = await reportOf(["solve", fileWith(SMALL), "--mechanism", mechanism]);
    await show(page, "#negotiation");
    expect(await page.locator("#negotiation figcaption").allInnerTexts()).toEqual(expect.arrayContaining(titles));
    expect(faults).toEqual([]);
  });

  test("a simulation's report lists what moved, and `entente report` makes the same page again", async () => {
    const { out, page } = await reportOf(["simulate", join(ROOT, "examples/riverside-scenario.yaml")]);
    const moved = JSON.parse(readFileSync(join(out, "revision-2.json"), "utf8")).projects.flatMap(
      ({ moved = [] }) => moved,
    );
    expect(moved.length).toBeGreaterThan(0);
    await page.locator("#revisions").scrollIntoViewIfNeeded();
    const second = page.locator("details", { hasText: "Revision 2 " });
    await second.locator("summary").click();
    await second.getByRole("button", { name: "Show all" }).click();
    // The activity that has overrun keeps its start, and finishes later.
    expect(await second.locator("tbody tr").count()).toBe(moved.length + 1);
    const first = readFileSync(join(out, "report.html"), "utf8");
    rmSync(join(out, "report.html"));
    expect(await entente(["report", out])).toMatchObject({ status: 0 });
    expect(readFileSync(join(out, "report.html"), "utf8") === first).toBe(true);
  });

  test("an empty schedule shows a note in place of each chart", async () => {
    const project = { id: "a", value: 1, due: 0, weight: 9, activities: [{ id: "x", duration: 5 }] };
    const { page, faults } = await reportOf(["solve", fileWith({ projects: [project] })]);
    expect(await page.locator(".empty").allInnerTexts()).toEqual(
      expect.arrayContaining([expect.stringContaining("No project is accepted"), "The projects share no resource."]),
    );
    expect(faults).toEqual([]);
  });

  test("bench draws its comparison", async () => {
    const { page, faults } = await reportOf(
      ["bench", folderWith({ "a.json": JSON.stringify(SMALL) }), "--mechanism", "envelope,combinatorial"],
      "comparison.html",
    );
    expect(await page.locator('figure [aria-label="bar"] rect').count()).toBe(2);
    expect(await page.locator("th").allInnerTexts()).toEqual(["Subset", "Instances", "envelope", "combinatorial"]);
    expect(faults).toEqual([]);
  });
});

test("a damaged schedule is named with its line", async () => {
  const { status, stderr } = await entente([
    "report",
    folderWith({ "schedule.json": '{"version": 1,\n"projects": 3}' }),
  ]);
  expect([status, stderr]).toEqual([2, expect.stringContaining("schedule.json: line 2")]);
});
