import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import type { Browser } from "playwright-core";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { MAX_FILE_BYTES } from "../../formats/limits.ts";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { descendantsOf, entente, stillAlive } from "../support/command.ts";
import { lifts, THREE_LIFTS } from "../support/crane.ts";
import { fileWith, folderWith } from "../support/files.ts";
import { shows } from "../support/page-text.ts";
import {
  download,
  drop,
  enter,
  expectGuarded,
  goTo,
  holds,
  sampleOf,
  startOpen,
  statusOf,
} from "../support/planner-page.ts";
import { PATIENCE } from "../support/standing-market.ts";

const PLANS = ["clinic.xml", "footbridge.xer", "library.csv"];

test("every route is guarded, uploads have limits, and nothing is left behind", async () => {
  const temporary = folderWith();
  const env = { TMPDIR: temporary, BROWSER: join(temporary, "no-browser-here") };
  const { run, url } = await startOpen([sampleOf("library.csv")], env);
  await run.says("no browser could be opened");
  await expectGuarded(url, [
    ...["", "events", "tasks", "settings", "download", "export", "other"].map((path) => `GET /${path}`),
    ...[
      ...["open", "new", "import", "delete", "rename", "add", "add-samples", "arrival", "remove", "read", "correct"],
      ...["today", "rebaseline", "undo", "redo", "bring-back", "negotiate", "what-if", "what-if-plan", "adopt", "stop"],
    ].map((path) => `POST /${path}`),
  ]);
  const headers = { authorization: `Bearer ${url.searchParams.get("token")}` };
  for (const name of ["..", "../plan.csv", "..\\plan.csv", "a\nb.csv", ""])
    expect(await statusOf(url, `POST /add?name=${encodeURIComponent(name)}`, headers), name).toBe(400);
  const length = String(MAX_FILE_BYTES + 1);
  expect(await statusOf(url, "POST /add?name=big.csv", { ...headers, "content-length": length })).toBe(413);
  const settings = JSON.stringify({ kind: "entente-settings", version: 1, negotiation: { mechanism: "none" } });
  for (const name of ["a/b.csv", "mine.json", "entente-settings.json"]) {
    const refusal = await fetch(`${url.origin}/add?name=${name}`, { method: "POST", headers, body: settings });
    expect((await refusal.text()).split(": ")[0]).toBe(name);
  }
  expect(await statusOf(url, "GET /download?name=package.json", headers)).toBe(404);

  const children = descendantsOf(run.child.pid!);
  expect([children.length, readdirSync(temporary).length]).toEqual([1, 1]);
  expect(await run.end("SIGINT")).toBe(0);
  expect([stillAlive(children), readdirSync(temporary)]).toEqual([[], []]);
});

describe.skipIf(CHROMIUM === undefined)("in a browser", () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await launchBrowser();
  });
  afterAll(() => browser.close());

  test("from three dropped plans to the downloaded files, which the command line repeats", async () => {
    const { url } = await startOpen(["--no-browser"]);
    const { page, faults, requests } = await openPage(browser, url.href);
    await shows(page, "main", "Drop your plans here");
    await drop(page, Object.fromEntries(PLANS.map((name) => [name, readFileSync(sampleOf(name))])));
    await shows(page, ".verdict", "3 projects with 21 tasks. As planned, 3 resources are overloaded.");

    await goTo(page, "Resources");
    await enter(page, "Capacity of Excavator", "2");
    await goTo(page, "Plans");
    await enter(page, "Priority of library", "4");
    await enter(page, "Deadline of Footbridge", "2027-04-09");
    await page.getByText("The search", { exact: true }).click();
    await enter(page, "Search for", "20");
    await enter(page, "Seed", "7");
    await shows(page, ".changes", /Excavator: capacity 2/);
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await page.getByRole("button", { name: "Negotiate" }).click();
    await shows(page, "#schedule", "Excavate basement");

    expect(await seriousAccessibilityFaults(page)).toEqual([]);

    await goTo(page, "Downloads");
    const clinic = await download(page, "clinic.xml");
    const zip = unzipSync((await download(page, "Download all as a zip file")).bytes);
    expect([clinic.name, clinic.bytes]).toEqual(["clinic.xml", Buffer.from(zip["original/clinic.xml"]!)]);

    const settings = fileWith(zip["entente-settings.json"]!, "settings.json");
    const out = folderWith();
    const options = ["--settings", settings, "--bus", "memory", "--out", out, "--format", "original"];
    expect(await entente(["solve", ...PLANS.toReversed().map(sampleOf), ...options])).toMatchObject({ status: 0 });
    const schedule = JSON.parse(Buffer.from(zip["schedule.json"]!).toString());
    expect(schedule).toMatchObject({ bus: "nats", seed: 7, rounds: 20 });
    expect(schedule.projects[1].finishDate <= "2027-04-09").toBe(true);
    expect(JSON.parse(readFileSync(join(out, "schedule.json"), "utf8"))).toEqual({
      ...schedule,
      name: undefined,
      bus: "memory",
    });
    for (const name of PLANS)
      expect(readFileSync(join(out, "original", name)), name).toEqual(Buffer.from(zip[`original/${name}`]!));

    await goTo(page, "Plans");
    await page.getByRole("button", { name: "Undo library: priority 4" }).click();
    await shows(page, "header", "still those of revision 1");
    await drop(page, { "saved.json": readFileSync(settings) });
    await shows(page, ".changes", "library: priority 4");
    await vi.waitFor(async () => expect(await page.locator("header").innerText()).not.toContain("changed"), PATIENCE);
    expect(faults).toEqual([]);
    expect(requests.filter((each) => !each.startsWith(url.origin))).toEqual([]);
  });

  test("under agreed priorities a file's weight does not count, and the settlement is shown", async () => {
    const plans = fileWith(lifts(THREE_LIFTS));
    const { url } = await startOpen([plans, "--no-browser", "--bus", "memory"]);
    const { page, faults } = await openPage(browser, url.href);
    await enter(page, "Priority of c", "10");
    await page.getByText("Between rivals").click();
    for (const name of ["Agreed priorities", "Settle"]) await page.getByLabel(name, { exact: true }).check();
    await vi.waitFor(async () => expect(await page.getByLabel("Priority of a").inputValue()).toBe("1"), PATIENCE);
    await page.getByRole("button", { name: "Negotiate" }).click();
    // c goes first, and so delays a and b by 4 slots each, at weight 1.
    await shows(page, "#settlement", /c\s+8\s+0\s+It pays 8/);
    await shows(page, "#delays", /Agreed priority[\s\S]*c\s+10\s/);
    await goTo(page, "Downloads");
    const settings = fileWith((await download(page, "entente-settings.json")).bytes, "settings.json");
    const { stdout } = await entente(["solve", plans, "--settings", settings, "--bus", "memory", "--json"]);
    expect(JSON.parse(stdout).projects[2]).toMatchObject({ agreed: { weight: 10 }, settlement: { pays: 8 } });
    expect(faults).toEqual([]);
  });

  test("a bad file's error stands beside it, and the planner mends it, stops a search and asks what if", async () => {
    const secret = join(folderWith(), "secret.mm");
    writeFileSync(secret, "SECRET");
    const { url } = await startOpen(["--no-browser", "--bus", "memory"]);
    const { page } = await openPage(browser, url.href);
    const markup = "<img src=x onerror=alert(1)>";
    await drop(page, {
      "a.csv": `Task,Duration,Resources\n${markup},2,Crane[1 #1]\nLift,2,Crane\n`,
      [`${markup}.csv`]: "Task,Duration,Predecessors\nDig,2,\nPour,1,Blast\n",
      "set.txt": `1\n0\n5\n${secret}\n1\n-1\n`,
      "weeks.csv": "Job,Week\nDig,3\nPour,1\nRoof,2\n",
    });
    const beside = (name: string) => `.files li:has(strong:text-is("${name}"))`;
    await shows(page, beside(`${markup}.csv`), /Left out\. Line 3: .*"Blast"/);
    await shows(page, beside("set.txt"), "may not refer to others");
    await shows(page, beside("weeks.csv"), "the columns are ambiguous");
    await shows(page, beside("a.csv"), "2 tasks");
    await page.getByLabel("Meaning of Week in weeks.csv").selectOption("duration");
    await shows(page, ".verdict", /2 projects with 5 tasks.*2 files are left out/);

    await drop(page, { "b.csv": "Task,Duration,Resources\nHoist,3,Crane[1 #2]\n" });
    await shows(page, ".problem", "How much Crane is there?");
    await enter(page, "Capacity of Crane", "1");
    await shows(page, ".verdict", "3 projects");
    await goTo(page, "Resources");
    await enter(page, "Capacity of Crane", "0");
    await shows(page, ".notices", "This is not changed");
    await holds(page, "Capacity of Crane", "1");
    await goTo(page, "Plans");
    await shows(page, ".changes", /Crane: capacity 1\b/);
    expect(await seriousAccessibilityFaults(page)).toEqual([]);

    await page.getByText("The search", { exact: true }).click();
    await enter(page, "Search for", "4000000000");
    await page.getByRole("button", { name: "Negotiate" }).click();
    await shows(page, "header", /Round \d+/);
    await page.getByRole("button", { name: "Stop" }).click();
    await shows(page, "#schedule", markup);
    expect(await page.locator("img").count()).toBe(0);
    await shows(page, "header", "You stopped the search for revision 1");
    await goTo(page, "Downloads");
    await shows(page, "#repeat", "You stopped this search early");

    await goTo(page, "Plans");
    await enter(page, "Search for", "4");
    await page.getByRole("button", { name: "Negotiate again" }).click();
    await page.waitForURL(/view-schedule/);
    await goTo(page, "What if");
    await page.getByRole("button", { name: "Try one more of each resource" }).click();
    await shows(page, "#answer-1", /One more of Crane.*falls by 3\b/s);
    const further = {
      name: "c.csv",
      mimeType: "text/csv",
      buffer: Buffer.from("Task,Duration,Resources\nTip,1,Crane\n"),
    };
    await page.locator("#questions input[type=file]").setInputFiles(further);
    await shows(page, "#answer-2", "c is added");
    await page.getByRole("button", { name: "Try this hire" }).click();
    await shows(page, "#answer-3", "Crane: 1 more");
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
  });
});
