import { readFileSync, statSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { join } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { CHROMIUM, launchBrowser, openPage } from "../support/browser.ts";
import { entente } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { click, showView, submit } from "../support/operator-page.ts";
import { shows } from "../support/page-text.ts";
import { BRISK, PATIENCE, Running, SMALL, StandingMarket, startAgent } from "../support/standing-market.ts";

const SLOW = { timeout: 120_000 };

async function watch(...args: string[]) {
  const run = new Running(process.execPath, [join(ROOT, "dist/entente.js"), "solve", "--watch", ...args], ROOT);
  await run.says("the live page is at");
  return { run, url: new URL(/http:\S+/.exec(run.output)![0]) };
}

async function changeCapacity(page: Page, units: string) {
  await showView(page, "Resources");
  await submit(page, { Units: units }, "Change");
}

test("every route needs the token, its own host and its own origin, and only loopback listens", async () => {
  const { run, url } = await watch(fileWith(SMALL), "--bus", "memory", "--rounds", "2");
  await run.says("the agents stay");
  const token = url.searchParams.get("token")!;
  const statusOf = (method: string, path: string, headers = {}, body = "{}") =>
    new Promise((resolve, reject) =>
      request(url.origin + path, { method, headers }, (response) => resolve(response.destroy().statusCode))
        .on("error", reject)
        .end(method === "POST" ? body : undefined),
    );
  const routes = [
    ["GET", "/"],
    ["GET", "/events"],
    ["GET", "/metrics"],
    ["POST", "/negotiate"],
    ["POST", "/capacity"],
    ["POST", "/admit"],
    ["POST", "/clock"],
    ["POST", "/approve"],
    ["POST", "/policy"],
    ["POST", "/revoke"],
    ["GET", "/other"],
  ] as const;
  const authorised = { authorization: `Bearer ${token}`, "content-type": "application/json" };
  const all = (headers: object, query = "") =>
    Promise.all(routes.map(([method, path]) => statusOf(method, path + query, headers)));
  expect(url.hostname).toBe("127.0.0.1");
  expect(await all({})).toEqual(routes.map(() => 401));
  expect(await all({}, `?token=${token}x`)).toEqual(routes.map(() => 401));
  expect(await all({ ...authorised, host: "planning.example" })).toEqual(routes.map(() => 403));
  expect(await all({ ...authorised, origin: "http://planning.example" })).toEqual(routes.map(() => 403));
  expect(await all({ ...authorised, origin: url.origin })).toEqual([
    200, 200, 200, 400, 400, 400, 400, 400, 409, 400, 404,
  ]);
  expect(await statusOf("POST", "/capacity", authorised, '{"resource": "saw", "capacity": 1}')).toBe(409);
  expect(await run.end("SIGINT")).toBe(0);
});

describe.skipIf(CHROMIUM === undefined)("in Chromium", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  test("under solve, the page follows the search, and then an event and a new negotiation", SLOW, async () => {
    const name = "<img src=x>";
    const out = folderWith();
    const portfolio = { ...SMALL, projects: [SMALL.projects[0], { ...SMALL.projects[1], id: name }] };
    const { run, url } = await watch(fileWith(portfolio), "--mechanism", "learning", "--stage", "1000", "--out", out);
    const { page, faults } = await openPage(browser, url.href);
    await showView(page, "System");
    await shows(page, ".strip", "The sites are negotiating");
    await shows(page, "#search .lead", /game, round \d+/);
    const during = await page.locator("#search .lead").innerText();
    await vi.waitFor(async () => expect(await page.locator("#search .lead").innerText()).not.toBe(during), PATIENCE);
    await shows(page, "#search", "Cost of the best plan");
    await showView(page, "Market");
    await shows(page, ".figures", /Revision\s+1/);

    await page.getByLabel("Mechanism").selectOption("envelope");
    await page.getByLabel("Sites pay").check();
    await page.getByLabel("Aim").selectOption("fair");
    await submit(page, { Seconds: "0.2" }, "Make a new plan");
    await shows(page, ".notices", "A settlement needs the objective delay or cost");
    await page.getByLabel("Aim").selectOption("delay");
    await click(page, "Make a new plan");
    await shows(page, ".notices", "Revision 2 is committed.");
    await changeCapacity(page, "1");
    await shows(page, "#bookings", "crane · 100% booked");
    await showView(page, "History");
    await shows(page, "#accounts", /As of revision 3[\s\S]*crane\s+[1-9]/);
    await shows(page, "#revisions tbody tr", /^3\s.*Change of crane\s+Committed/);
    expect(JSON.parse(readFileSync(join(out, "schedule.json"), "utf8"))).toMatchObject({
      revision: 3,
      mechanism: "envelope",
      metrics: { tms: 15 },
    });

    await showView(page, "System");
    await page.getByLabel("Performative").selectOption("accept-proposal");
    expect(new Set(await page.locator(".sequence b").allInnerTexts())).toEqual(new Set(["accept-proposal award"]));
    await shows(page, "#agents", name);
    expect([await page.locator("img").count(), await page.content(), faults]).toEqual([
      0,
      expect.not.stringContaining("SECRET"),
      [expect.stringContaining("409")],
    ]);
    expect(await run.end("SIGINT")).toBe(0);
    await shows(page, "main > .notice", "The monitor does not answer");
  });

  test("in a standing market, the operator negotiates, admits a project and changes a capacity", SLOW, async () => {
    const market = await StandingMarket.init();
    const monitor = market.startAll("monitor").start("monitor", ["--watch-at", "0"]);
    await monitor.says("serving the live page");
    const url = readFileSync(market.pathOf("monitor/page.url"), "utf8").trim();
    expect([statSync(market.pathOf("monitor/page.url")).mode & 0o777, monitor.output]).toEqual([
      0o600,
      expect.not.stringContaining(url.split("=")[1]!),
    ]);
    const { page, faults } = await openPage(browser, url);
    await shows(page, ".figures", "3 of 3");
    await submit(page, { Seconds: "0.2" }, "Make the first plan");
    await market.expectRevision(1);

    for (const id of ["c", "d"]) {
      const site = folderWith();
      const plan = fileWith({ id, activities: [{ id: "SECRET", duration: 1, needs: { crane: 1 } }] });
      await entente(["site", "create", "project", plan, "--invitation", market.pathOf("invitation"), "--out", site]);
      await entente(["site", "add", join(site, "public.json"), "--dir", market.folder]);
      market.get("broker").child.kill("SIGHUP");
      startAgent("project", site);
    }
    await shows(page, "#waiting", /c has joined[\s\S]*d has joined/);
    await click(page, "Take d into the plan");
    await showView(page, "Resources");
    await shows(page, "#bookings .legend", /^a\s+b\s+d$/);
    await changeCapacity(page, "3");
    await shows(page, ".notices", "Revision 3 is committed.");
    await entente(["event", "capacity", "--capacity", "1", "--dir", market.pathOf("resource-crane")], BRISK);
    await shows(page, "#bookings", "100% booked");
    expect([await page.content(), faults]).toEqual([expect.not.stringContaining("SECRET"), []]);

    const settings = market.pathOf("resource-crane/agent.json");
    writeFileSync(settings, JSON.stringify({ ...JSON.parse(readFileSync(settings, "utf8")), allowOperator: false }));
    await market.get("resource-crane").end("SIGTERM");
    await showView(page, "System");
    await shows(page, "#agents", /crane\s+resource\s+not connected/);
    market.start("resource-crane");
    await shows(page, "#agents", /crane\s+resource\s+connected/);
    await changeCapacity(page, "2");
    await shows(page, ".notices", "Its owner has not allowed");

    const own = await openPage(browser, `file://${market.pathOf("project-a/report.html")}`);
    expect(await own.page.locator(".activity .label").allInnerTexts()).toEqual([
      "SECRET a 0",
      "SECRET a 1",
      "SECRET a 2",
    ]);
  });
});
