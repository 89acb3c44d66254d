import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { folderWith } from "../support/files.ts";
import { shows } from "../support/page-text.ts";
import { download, drop, expectGuarded, goTo, statusOf } from "../support/planner-page.ts";
import { StandingMarket } from "../support/standing-market.ts";

const planOf = (...rows: string[]) => `ID,Task,Duration,Start,Predecessors,Resources\n${rows.join("\n")}\n`;
const SCHOOL = ["1,Lift beams,3,2027-03-01,,Crane", "2,Lift roof,2,,1,Crane"];
const RIVAL = planOf("SECRET-1,SECRET hoist,2,2027-03-01,,Crane;SECRET crew");

test.skipIf(CHROMIUM === undefined)(
  "a site's page previews and commits, and shows nothing of another site",
  async () => {
    const inputs = folderWith({ "school.csv": planOf(...SCHOOL), "rivalry.csv": RIVAL });
    const market = await StandingMarket.init(["school.csv", "rivalry.csv"].map((name) => join(inputs, name)));
    const pathOf = (name: string) => market.pathOf("project-school", name);
    market.startAll("project-school", "monitor");
    const agent = market.start("project-school", ["--watch"]);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    expect(await market.negotiate()).toMatchObject({ status: 0 });

    const url = new URL(readFileSync(pathOf("page.url"), "utf8"));
    const token = url.searchParams.get("token")!;
    expect([statSync(pathOf("page.url")).mode & 0o777, agent.output.includes(token)]).toEqual([0o600, false]);
    await expectGuarded(url, [
      ...["/", "/events", "/changes", "/download"].map((path) => `GET ${path}`),
      ...["/preview-progress", "/preview-plan", "/commit", "/discard"].map((path) => `POST ${path}`),
    ]);
    for (const name of ["agent.key", "../agent.key", "../../project-rivalry/schedule.json"])
      expect(await statusOf(url, `GET /download?name=${name}&token=${token}`, {})).toBe(404);

    const { page } = await openPage(browser, url.href);
    // All that the agent sends to a page, whether or not the page shows it.
    let received = "";
    const stream = (await fetch(new URL(`/events${url.search}`, url))).body!.pipeThrough(new TextDecoderStream());
    const write = (text: string) => {
      received += text;
    };
    stream.pipeTo(new WritableStream({ write })).catch(() => {});
    await shows(page, "#schedule", "Lift beams");

    await goTo(page, "Report a change");
    await page.getByLabel("What happened").selectOption("start");
    await page.getByRole("button", { name: "Preview" }).click();
    await shows(page, "#preview", '"Lift beams" started on 1 Mar 2027');
    await shows(page, "#preview", "At least one is later");
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await page.getByRole("button", { name: "Discard" }).click();
    await shows(page, "main", "You see a preview first");

    await drop(page, { "bad.csv": planOf("1,Lift beams,3,2027-03-01,9,Crane") });
    await shows(page, ".notices", /^bad\.csv: line 2/);
    const longer = planOf(...SCHOOL, "3,Lift tiles,4,,2,Crane");
    await drop(page, { "next week.csv": longer });
    await shows(page, "#preview", "4 days later");
    expect([
      market.promisesOf("project-school").committed?.revision,
      readFileSync(pathOf("school.csv"), "utf8"),
    ]).toEqual([1, planOf(...SCHOOL)]);
    await page.getByRole("button", { name: "Commit this change" }).click();
    await shows(page, ".notices", "Revision 2 is committed");
    await shows(page, "#schedule", "Lift tiles");
    const [copy] = readdirSync(pathOf("revisions/plans"));
    expect(readFileSync(pathOf(`revisions/plans/${copy}`), "utf8")).toBe(planOf(...SCHOOL));
    expect([readFileSync(pathOf("school.csv"), "utf8"), existsSync(pathOf(".draft"))]).toEqual([longer, false]);

    await goTo(page, "Report a change");
    await page.getByRole("button", { name: "Preview" }).click();
    await page.getByRole("button", { name: "Commit this change" }).click();
    await shows(page, ".notices", "Revision 3 is committed");
    await goTo(page, "Revisions");
    await shows(page, "#history", /Revision 3.*Lift beams.*Revision 1/s);
    await goTo(page, "Downloads");
    for (const name of ["school.csv", "school.csv.changes.csv", "schedule.json"])
      received += (await download(page, name)).bytes.toString();
    expect(received).toContain("Lift tiles");
    expect(received).not.toMatch(/SECRET|rivalry/);

    await agent.end("SIGTERM");
    await shows(page, "main", "does not answer");
    await market.start("project-school", ["--watch"]).says("serving the site's page");
    expect(readFileSync(pathOf("page.url"), "utf8").trim()).toBe(url.href);
    await page.locator(".offline").waitFor({ state: "hidden" });
  },
);
