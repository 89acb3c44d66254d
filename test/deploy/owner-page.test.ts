import { readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { operate } from "../support/operate.ts";
import { shows } from "../support/page-text.ts";
import { download, expectGuarded, goTo } from "../support/planner-page.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const task = (id: string, duration: number, needs: object) => ({ id: `SECRET ${id}`, duration, needs });
/** From a Monday. The crane works at a for 3 days, travels for 1, and works at b for 2. */
const SITES = {
  calendar: { start: "2027-03-01" },
  resources: [
    { id: "crane", units: ["TC1"], price: 100, moveTime: 1, moveCost: 50 },
    { id: "pumps", capacity: 3, price: 10 },
  ],
  projects: [
    { id: "a", weight: 9, activities: [task("lift", 3, { crane: 1 }), task("drain", 4, { pumps: 2 })] },
    { id: "b", activities: [task("hoist", 2, { crane: 1 }), task("dry", 2, { pumps: 1 })] },
  ],
};

test.skipIf(CHROMIUM === undefined)(
  "an owner has a diary and a statement, enters and takes back changes, and sees nothing of a plan",
  { timeout: 240_000 },
  async () => {
    const market = await StandingMarket.init(SITES);
    market.startAll("resource-crane", "resource-pumps", "monitor");
    for (const id of ["crane", "pumps"]) market.start(`resource-${id}`, ["--watch"]);
    const { run } = operate(market);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    expect(await market.negotiate("--settle")).toMatchObject({ status: 0 });
    const urlOf = (id: string) => new URL(readFileSync(market.pathOf(`resource-${id}/page.url`), "utf8"));
    await expectGuarded(urlOf("crane"), [
      ...["/", "/events", "/diary", "/statement", "/download"].map((path) => `GET ${path}`),
      ...["/preview-change", "/preview-take-back", "/commit"].map((path) => `POST ${path}`),
    ]);

    const { page, faults } = await openPage(browser, urlOf("crane").href);
    let received = "";
    const saved = async (link: string) => {
      const text = (await download(page, link)).bytes.toString();
      received += text;
      return text;
    };
    const checkView = async () => {
      received += await page.content();
      expect(await seriousAccessibilityFaults(page)).toEqual([]);
    };
    const commit = async (revision: number) => {
      await page.getByRole("button", { name: "Commit this change" }).click();
      await shows(page, "header", `Revision ${revision}`);
    };
    await shows(page, "#diary", /3 Mar 2027\s+Works at a\s+Thu 4 Mar 2027\s+Travels from a to b, for 50\s+Fri 5 Mar/);
    await checkView();
    expect(await saved("Download CSV")).toContain("crane,TC1,2027-03-04,08:00,17:00,travels,b,,a,50,1");
    expect(await saved("Download iCalendar")).toContain(
      "DTSTART:20270305T080000\r\nDTEND:20270308T170000\r\nSUMMARY:TC1 at b",
    );

    await goTo(page, "Time away");
    const away = page.locator("#time-away");
    await away.getByLabel("First day").fill("2027-03-06");
    await away.getByLabel("Last day").fill("2027-03-07");
    await away.getByRole("button").click();
    await shows(page, ".notices", "has no working day");
    await away.getByLabel("First day").fill("2027-03-05");
    await away.getByLabel("Last day").fill("2027-03-09");
    await away.getByRole("button").click();
    // b finishes 3 days later, at a weight of 1, and its move weighs 4 × 0.1.
    await shows(page, "#preview", /"TC1" is away, 5 Mar 2027 to 9 Mar 2027.*Your charge\s+3.4.*At least one is later/s);
    await checkView();
    await commit(2);
    await page.getByRole("button", { name: "Take back: TC1 is away, 5 Mar – 9 Mar 2027" }).click();
    await commit(3);
    await shows(page, "#changes", "No time away");
    await goTo(page, "Statement");
    await shows(
      page,
      "#statement",
      /a\s+0\s+3\s+300\s+0\s+0\s+300\s+b\s+0\s+2\s+200\s+1\s+50\s+250.*charged 3.4 in all/s,
    );
    await checkView();
    expect(faults.filter((fault) => !fault.includes("409"))).toEqual([]);

    await page.goto(urlOf("pumps").href);
    await shows(page, "#diary", /At a\s+At b\s+Free\s+Mon 1 Mar 2027\s+2\s+1\s+Tue/);
    await goTo(page, "Time away");
    // An equal change on one day is no repeat.
    for (const revision of [4, 6]) {
      await page.getByRole("button", { name: "Preview more units" }).click();
      await commit(revision);
      await page.getByRole("button", { name: "Take back: 1 unit more, from 1 Mar 2027 on" }).click();
      await commit(revision + 1);
    }

    // The past keeps its use and its price.
    await run("monitor", "event", "clock", "2027-03-03");
    const file = market.pathOf("resource-pumps/resource.yaml");
    writeFileSync(file, readFileSync(file, "utf8").replace("price: 10", "price: 20"));
    await expect.poll(() => market.promisesOf("resource-pumps").committed?.revision, PATIENCE).toBe(9);
    await market.get("resource-pumps").end("SIGKILL");
    market.start("resource-pumps", ["--watch"]);
    await run("monitor", "event", "clock", "2027-03-04");
    await shows(page, "header", "Revision 10");
    await goTo(page, "Statement");
    await shows(page, "#statement", /a\s+6\s+2\s+120\s+b\s+2\s+0\s+20\s+All sites\s+8\s+2\s+140/);
    await page.locator("#statement").getByLabel("From").fill("2027-03-02");
    await shows(page, "#statement", /a\s+4\s+2\s+100/);
    expect(await saved("Download CSV")).toContain("pumps,10,2027-03-02,2027-03-04,a,4,2,100,0,0,100");
    expect(received).not.toContain("SECRET");
  },
);
