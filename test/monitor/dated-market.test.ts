// The live page, the metrics and the log of a standing market that has a calendar.
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { CHROMIUM, launchBrowser, openPage } from "../support/browser.ts";
import { entente } from "../support/command.ts";
import { showView, submit } from "../support/operator-page.ts";
import { shows } from "../support/page-text.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

const ODD_ID = 'b "\\} 1';
const lift = (id: string, duration: number) => ({
  id,
  activities: [{ id: "lift", duration, needs: { crane: 1 } }],
});
// 1 March 2027 is a Monday. The shorter lift goes first.
const DATED = {
  calendar: { start: "2027-03-01" },
  resources: [{ id: "crane", name: "Tower <b>crane", capacity: 1 }],
  projects: [lift("a", 2), lift(ODD_ID, 4)],
};

test("dates and days are shown and taken, and the metrics follow the market", { timeout: 180_000 }, async () => {
  const market = await StandingMarket.init(DATED);
  const startMonitor = () => market.start("monitor", ["--watch-at", "0"]).says("registered with the director");
  market.startAll("monitor");
  await startMonitor();
  const link = () => new URL(readFileSync(market.pathOf("monitor/page.url"), "utf8"));
  const request = (route: string, body?: object) =>
    fetch(new URL(route, link()), {
      headers: { authorization: `Bearer ${link().searchParams.get("token")}`, "content-type": "application/json" },
      ...(body && { method: "POST", body: JSON.stringify(body) }),
    }).then((response) => response.text());
  const expectMetrics = (...lines: string[]) =>
    vi.waitFor(
      async () => expect((await request("/metrics")).split("\n")).toEqual(expect.arrayContaining(lines)),
      PATIENCE,
    );

  await market.negotiate();
  await expectMetrics(
    "# TYPE entente_negotiations_total counter",
    'entente_negotiations_total{outcome="committed"} 1',
    'entente_negotiations_total{outcome="failed"} 0',
    "entente_revision 1",
    'entente_agent_up{agent="resource-crane",role="resource"} 1',
    'entente_project_finish_slot{project="a"} 2',
    String.raw`entente_project_delay_cost{project="b \"\\} 1"} 2`,
    `entente_project_finish_day_timestamp_seconds{project="a"} ${Date.parse("2027-03-02") / 1000}`,
  );
  const outage = { resource: "crane", capacity: 0 };
  expect(await request("/capacity", { ...outage, from: "2027-02-01" })).toContain(
    "from: 2027-02-01 is before the calendar's start",
  );
  expect(await request("/capacity", { ...outage, from: 0, to: "2027-03-02" })).toContain("Revision 2");
  await expectMetrics('entente_project_finish_slot{project="a"} 4');
  const { stdout } = await entente(["log", market.folder]);
  expect(stdout).toContain("amend: capacity 0, from 2027-03-01, to 2027-03-02");

  // A new monitor reads its log again. It knows the plan from that, and counts nothing twice.
  await market.get("monitor").end("SIGTERM");
  await startMonitor();
  await expectMetrics(
    'entente_project_finish_slot{project="a"} 4',
    'entente_negotiations_total{outcome="committed"} 0',
  );

  if (CHROMIUM !== undefined) {
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    const { page, faults } = await openPage(browser, link().href);
    await shows(page, ".figures", /Market date\s+1 Mar 2027/);
    await showView(page, "Resources");
    await submit(page, { Units: "0", "First day": "2027-03-03", "Last day": "2027-03-07" }, "Change");
    for (const [view, part, text] of [
      ["Market", "#finishes", /a\s+9 Mar 2027\s+3 days later/],
      ["Resources", "#bookings", /Tower <b>crane[\s\S]*8 Mar/],
      ["History", "#revisions", "Tower <b>crane"],
      ["System", "#agents", "Tower <b>crane"],
      ["System", "#messages", "Tower <b>crane"],
    ] as const) {
      await showView(page, view);
      await shows(page, part, text);
      expect(await page.locator("main").innerText()).not.toMatch(/\bslots?\b/i);
    }
    expect(faults).toEqual([]);
  }
  await market.get("project-a").end("SIGTERM");
  await expectMetrics('entente_agent_up{agent="project-a",role="project"} 0');
});
