// An operator runs a standing market on the page alone.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { createAuthority, issueServerCertificate } from "../../deploy/tls/authority.ts";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { entente } from "../support/command.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { runEntente, startUp } from "../support/market-up.ts";
import { click, showView, submit } from "../support/operator-page.ts";
import { shows } from "../support/page-text.ts";
import { BRISK, StandingMarket } from "../support/standing-market.ts";

const lift = (id: string, duration: number) => ({ id, activities: [{ id: "lift", duration, needs: { crane: 1 } }] });
// 1 March 2027 is a Monday. The shorter lift goes first: a ends on 4 March, and b on 12 March.
const DATED = {
  calendar: { start: "2027-03-01" },
  resources: [{ id: "crane", name: "Tower crane", capacity: 1 }],
  projects: [lift("a", 4), lift("b", 6)],
};
const SLOW = { timeout: 240_000 };

async function enter(page: Page, label: string, value: string) {
  await page.getByLabel(label).fill(value);
  await page.getByLabel(label).press("Enter");
}

describe.skipIf(CHROMIUM === undefined)("in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  async function openOperatorPage(market: StandingMarket) {
    await market.start("monitor", ["--watch-at", "0", "--timeout", "2"]).says("serving the live page");
    return openPage(browser, readFileSync(market.pathOf("monitor/page.url"), "utf8").trim());
  }

  test("the operator opens the first plan, moves the date, and decides changes that wait", SLOW, async () => {
    const market = (await StandingMarket.init(DATED)).startAll("monitor");
    const { page, faults } = await openOperatorPage(market);
    const atSite = (...args: string[]) => entente(["event", ...args, "--dir", market.pathOf("project-a")], BRISK);
    await shows(page, ".figures", "3 of 3");
    await submit(page, { Seconds: "0.2" }, "Make the first plan");
    await shows(page, "#finishes", /a\s+4 Mar 2027[\s\S]*b\s+12 Mar 2027/);
    await submit(page, {}, "Move the date");
    await shows(page, ".figures", /2 Mar 2027\s+Revision\s+2/);

    await showView(page, "Policy");
    await enter(page, "Approve delays over", "1");
    await shows(page, ".notices", "The policy is saved");
    expect((await entente(["policy", "--dir", market.folder], BRISK)).stdout).toContain(
      "more than 1 day needs approval",
    );

    await showView(page, "Market");
    await atSite("overrun", "lift", "--by", "3d", "--preview");
    expect((await atSite("overrun", "lift", "--by", "3d")).status).toBe(4);
    await shows(page, "#waiting", /b\s+12 Mar 2027\s+17 Mar 2027\s+3 days later\s+more than the policy allows/);
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await click(page, "Approve the change of a");
    await shows(page, "#finishes", /In revision 3[\s\S]*a\s+9 Mar 2027\s+3 days later[\s\S]*b\s+17 Mar 2027/);

    // An outage that needs approval leaves the page in use, also for the date.
    const outage = { Units: "0", "First day": "2027-03-10", "Last day": "2027-03-12" };
    await showView(page, "Resources");
    await submit(page, outage, "Change");
    await shows(page, ".notices", "waits for your approval");
    await submit(page, outage, "Change");
    await shows(page, ".notices", "decide that first");
    await showView(page, "Market");
    await submit(page, {}, "Move the date");
    await shows(page, ".figures", /3 Mar 2027\s+Revision\s+4/);
    await click(page, "Decline the change of Tower crane");
    await shows(page, ".notices", "The change is declined");
    await page.locator("#waiting").waitFor({ state: "detached" });

    // The command decides as the page does, and has nothing else to say.
    await showView(page, "Resources");
    await submit(page, outage, "Change");
    await shows(page, ".notices", "waits for your approval");
    const approval = await entente(["approve", "resource", "crane", "--dir", market.folder], BRISK);
    expect(approval).toMatchObject({ status: 0, stderr: "" });

    await showView(page, "History");
    await shows(page, "#revisions tbody", /^5\s/);
    expect(await page.locator("#revisions tbody td:nth-child(5)").allInnerTexts()).toEqual([
      ...["Committed", "Needed approval", "Declined", "Committed", "Needed approval"],
      ...["Committed", "Needed approval", "Only a preview", "Committed", "Committed"],
    ]);
    expect(await page.locator("#revisions .alarm").count()).toBe(0);
    await shows(page, "#revisions tbody tr", "b 3 days later");

    // A date that is far off or past is a slip until the operator confirms it.
    await showView(page, "Market");
    page.once("dialog", (dialog) => dialog.dismiss());
    await submit(page, { "New date": "2028-03-04" }, "Move the date");
    page.once("dialog", (dialog) => dialog.accept());
    await submit(page, { "New date": "2027-03-02" }, "Move the date");
    await shows(page, ".figures", /2 Mar 2027\s+Revision\s+6/);

    for (const view of ["Resources", "Sites", "Policy", "History", "System"]) {
      await showView(page, view);
      expect([view, await seriousAccessibilityFaults(page)]).toEqual([view, []]);
    }
    expect(faults).toEqual([expect.stringContaining("409")]);
  });

  test("a plan for new priorities waits for the operator's own approval", SLOW, async () => {
    const market = (await StandingMarket.init(DATED)).startAll("monitor");
    await market.negotiate();
    await entente(["policy", "--approve-over", "1d", "--dir", market.folder], BRISK);
    // This monitor has heard nothing of the plan or the policy.
    const { page } = await openOperatorPage(market);
    await shows(page, "#finishes", /b\s+12 Mar 2027/);
    await showView(page, "Policy");
    expect(await page.getByLabel("Approve delays over").inputValue()).toBe("1");
    await enter(page, "Priority of b", "5");
    await shows(page, ".notices", "is saved");

    await showView(page, "Market");
    await submit(page, { Seconds: "0.2" }, "Make a new plan");
    await shows(page, "#waiting", /a\s+4 Mar 2027\s+12 Mar 2027\s+6 days later/);
    await click(page, "Approve your own change");
    await shows(page, "#finishes", /In revision 2[\s\S]*b\s+8 Mar 2027/);
    await page.locator("#waiting").waitFor({ state: "detached" });

    await showView(page, "Policy");
    await page.getByLabel("Due dates are agreed too").check();
    await enter(page, "Due date of a", "2027-03-19");
    await expect
      .poll(async () => (await entente(["site", "agree", "--dir", market.folder])).stdout, { timeout: 30_000 })
      .toMatch(/a\s+1\s+2027-03-19\s+b\s+5\s+critical path/);
  });

  test(
    "the page names a broker, a director, a mediator and a site that are down, and a certificate",
    SLOW,
    async () => {
      const market = await StandingMarket.init(DATED);
      const { page } = await openOperatorPage(market);
      const brokerIsDown = `The broker at ${new URL(market.url).host} is down`;
      await shows(page, ".strip", brokerIsDown);
      market.start("broker");
      await shows(page, ".strip", "The director is down");
      market.start("director");
      await shows(page, ".strip", "The mediator is down");
      market.startAll("broker", "director", "monitor", "project-b");
      await shows(page, "#waiting", /^Needs your attention\s+b is not connected[^\n]*$/);
      await shows(page, ".strip", /^$/);
      const { cert } = await issueServerCertificate(await createAuthority("main"), [], 10);
      writeFileSync(market.pathOf("broker/server.pem"), cert);
      await shows(page, ".strip", /server\.pem expires on/);
      expect((await entente(["status", "--dir", market.folder], BRISK)).stderr).toContain("server.pem expires on");
      await market.get("broker").end("SIGKILL");
      await shows(page, ".strip", brokerIsDown);
    },
  );

  test("the operator invites, admits with a priority, refuses and revokes", SLOW, async () => {
    const market = await StandingMarket.init({ ...DATED, projects: [lift("a", 4)] });
    await startUp(market.folder);
    const { page, faults } = await openPage(browser, readFileSync(market.pathOf("monitor/page.url"), "utf8").trim());
    page.on("dialog", (dialog) => dialog.accept());
    const invite = async (name: string) => {
      await showView(page, "Sites");
      const [download] = await Promise.all([
        page.waitForEvent("download"),
        submit(page, { "For whom": name }, "Make an invitation"),
      ]);
      const path = join(folderWith(), download.suggestedFilename());
      await download.saveAs(path);
      return path;
    };
    const apply = async (name: string, project: object, folder = folderWith()) => {
      const invitation = await invite(name);
      const site = await runEntente(["join", invitation, fileWith(project), "--no-browser", "--dir", "site"], folder);
      await site.says("fingerprint");
      await showView(page, "Market");
      expect(site.output).toContain(`fingerprint: ${await page.locator(".fingerprint").innerText()}\n`);
      return { site, folder };
    };
    await shows(page, ".figures", "2 of 2");
    await submit(page, { "Plan from": "2027-03-08", Seconds: "0.2" }, "Make the first plan");
    await shows(page, "#finishes", /a\s+11 Mar 2027/);

    // By its own weight, the longer lift would go second.
    const north = await apply("<b>North", lift("b", 6));
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await submit(page, { "Priority of <b>North": "5" }, "Admit <b>North");
    await shows(page, "#finishes", /In revision 2[\s\S]*a\s+19 Mar 2027[\s\S]*b\s+15 Mar 2027/);

    const twin = await apply("Twin", lift("b", 1));
    await shows(page, "#waiting", "The market has a project b already");
    await click(page, "Refuse Twin");
    expect(await twin.site.ended).toBe(2);

    await invite("Slip");
    await click(page, "Withdraw the invitation for Slip");
    await page.locator("#invitations table").waitFor({ state: "detached" });
    await click(page, "Revoke b");
    await shows(page, ".notices", 'The project "b" is shut out. Revision 3 is committed.');
    await showView(page, "Market");
    await shows(page, "#finishes", /In revision 3[\s\S]*a\s+11 Mar 2027\s+6 days earlier\s+5 weighted days$/);

    await north.site.end("SIGTERM");
    await apply("Again", lift("b", 6), north.folder);
    await click(page, "Admit Again");
    await shows(page, "#finishes", /In revision 4[\s\S]*b\s+\d+ Mar 2027/);
    expect(faults).toEqual([]);
  });
});
