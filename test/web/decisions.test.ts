import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { folderWith } from "../support/files.ts";
import { shows } from "../support/page-text.ts";
import { download, drop, enter, goTo, startOpen } from "../support/planner-page.ts";

const HEADER = "ID,Task,Duration,Start,Predecessors,Resources\n";
const PLANS = {
  "north.csv": `${HEADER}1,Dig,2,2027-03-01,,\n2,Lift,3,,1,Crane\n3,Roof,6,,2,\n`,
  "south.csv": `${HEADER}1,Hoist,2,2027-03-01,,Big Bertha\n`,
};

const click = (page: Page, name: string) => page.getByRole("button", { name, exact: true }).click();
const fill = async (page: Page, values: Record<string, string>) => {
  for (const [label, value] of Object.entries(values)) await page.getByLabel(label, { exact: true }).fill(value);
};

describe.skipIf(CHROMIUM === undefined)("in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function open() {
    const folder = folderWith(PLANS);
    const { url } = await startOpen([...Object.keys(PLANS).map((name) => join(folder, name)), "--no-browser"]);
    const opened = await openPage(browser, url.href);
    await shows(opened.page, ".verdict", "2 projects with 4 tasks");
    return opened;
  }

  test("the register is edited, and comes with the downloads", async () => {
    const { page, faults } = await open();
    await goTo(page, "Resources");
    await click(page, "Join");
    await shows(page, "#capacities", "also called Big Bertha");
    await click(page, "Edit Crane");

    await fill(page, { "First day": "2027-03-05", "Last day": "2027-03-04" });
    await click(page, "Add period");
    await shows(page, ".notices", "the period ends before it begins");
    await fill(page, { "Last day": "2027-03-08" });
    await click(page, "Add period");
    await shows(page, "#resource", "Away from 5 Mar 2027 to 8 Mar 2027");
    await page.getByLabel("Add", { exact: true }).selectOption("A hire");
    await fill(page, { "First day": "2027-03-08", "Last day": "2027-03-09", "Hire price per day": "900" });
    await click(page, "Add period");
    await shows(page, "#resource", "The capacity is 1, but 0 (5 Mar 2027), 2 (9 Mar 2027).");

    await enter(page, "Names of its units", "TC1");
    await enter(page, "Move cost", "a lot");
    await shows(page, ".notices", "move cost: expected");
    await enter(page, "Move cost", "north: 800; south: 500");
    await enter(page, "Move time", "1");
    await enter(page, "Skills", "Lifting, Piling 50%");
    await enter(page, "Working days", "Mon, Tue, Wed, Thu, Fri");
    await expect.poll(() => page.getByLabel("Move time", { exact: true }).inputValue()).toBe("1d");
    await click(page, "Remove: away from 5 Mar 2027 to 8 Mar 2027");
    await shows(page, "#resource", "The capacity is 1, but 2 (8 Mar 2027 to 9 Mar 2027).");
    expect(await seriousAccessibilityFaults(page)).toEqual([]);

    await click(page, "Negotiate");
    await shows(page, "#schedule", "Hoist");
    await goTo(page, "Downloads");
    const uploads = new Map([["resources.yaml", (await download(page, "resources.yaml")).bytes]]);
    expect(readPortfolio(["resources.yaml"], { uploads, partial: true }).resources).toMatchObject([
      {
        id: "Crane",
        aliases: ["Big Bertha"],
        capacity: [5, 1, 2, 2, 1],
        units: [{ name: "TC1" }, { name: "Crane 2" }],
        moveTime: 1,
        calendar: { week: [{}, {}, {}, {}, {}, [], []] },
        moveCost: [{ value: 800 }, { value: 500 }],
        skills: [{ efficiency: 1 }, { efficiency: 0.5 }],
      },
    ]);
    expect(faults.filter((text) => !text.includes("409"))).toEqual([]);
  });

  test("a start is fixed by dragging and by keyboard, follows a renumbered task, and is released", async () => {
    const { page, faults } = await open();
    await click(page, "Negotiate");
    const bar = page.locator('[role=tree] [data-project="north"][data-activity="2"]');
    await bar.scrollIntoViewIfNeeded();
    const { x, y, width, height } = (await bar.boundingBox())!;
    await page.mouse.move(x + 5, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 5 + (5 * width) / 3, y + height / 2, { steps: 3 });
    await page.mouse.up();
    await shows(page, ".task-decisions", "Lift in north: fixed start 8 Mar 2027");

    await page.getByRole("treeitem").filter({ hasText: "Lift" }).focus();
    await page.keyboard.press("Enter");
    const start = page.getByRole("complementary").getByLabel("Start", { exact: true });
    await start.fill("2027-03-02");
    await start.press("Enter");
    await shows(page, ".notices", /it can start on 3 Mar 2027 at the earliest, as it follows "Dig"/);
    await start.fill("2027-03-10");
    await start.press("Enter");
    await enter(page, "Maximum lag after Dig", "1");
    await page.getByLabel("Interruption").selectOption("It may pause for other work");
    await shows(page, ".task-decisions", /fixed start 10 Mar 2027.*may be interrupted.*after Dig: maximum lag 1d/s);
    expect(await seriousAccessibilityFaults(page)).toEqual([]);

    await drop(page, {
      "north.csv": `${HEADER}1,Fence,1,2027-03-01,,\n2,Dig,2,,1,\n3,Lift,3,,2,Crane\n4,Roof,6,,3,\n`,
    });
    await shows(page, ".verdict", "5 tasks");
    await click(page, "Negotiate again");
    await shows(page, "#schedule", /Dig.*5 Mar.*Lift.*10 Mar/s);
    await page.getByRole("treeitem").filter({ hasText: "Lift" }).click();
    await click(page, "Release");
    await shows(page, ".task-decisions", "Your decisions on tasks (2)");
    expect(faults.filter((text) => !text.includes("409"))).toEqual([]);
  });
});
