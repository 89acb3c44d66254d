import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { folderWith } from "../support/files.ts";
import { operate } from "../support/operate.ts";
import { shows } from "../support/page-text.ts";
import { download, drop, expectGuarded, goTo, statusOf } from "../support/planner-page.ts";
import { PATIENCE, StandingMarket } from "../support/standing-market.ts";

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
      ...[
        "/preview-progress",
        "/preview-plan",
        "/answer",
        "/preview-again",
        "/commit",
        "/discard",
        "/withdraw",
        "/dismiss",
      ].map((path) => `POST ${path}`),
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
    for (const name of ["school.csv", "school.csv.changes.csv", "schedule.json", "bookings.ics"])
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

test.skipIf(CHROMIUM === undefined)(
  "a cut-off file and a misspelt crane are asked about, reports go together, and notices last while they are true",
  { timeout: 240_000 },
  async () => {
    const rows = ["1,Lift beams,3,2027-03-01,,Tower crane", "2,Lift roof,2,,1,Tower crane", "3,Paint,4,2027-03-01,,"];
    const inputs = folderWith({
      "resources.yaml": "calendar: { start: 2027-03-01 }\nresources: [{ id: Tower crane, capacity: 1 }]\n",
      "school.csv": planOf(...rows),
    });
    const market = await StandingMarket.init(["resources.yaml", "school.csv"].map((name) => join(inputs, name)));
    const pathOf = (name: string) => market.pathOf("project-school", name);
    const crane = market.members().find((name) => name.startsWith("resource"))!;
    const { run } = operate(market);
    market.startAll("project-school", "monitor").start("project-school", ["--watch"]);
    const browser = await launchBrowser();
    onTestFinished(() => browser.close());
    expect(await market.negotiate()).toMatchObject({ status: 0 });
    const url = new URL(readFileSync(pathOf("page.url"), "utf8"));
    const { page } = await openPage(browser, url.href);
    const press = (name: string) => page.getByRole("button", { name, exact: true }).click();
    const commit = page.getByRole("button", { name: "Commit this change" });
    const schedule = () => JSON.parse(readFileSync(pathOf("schedule.json"), "utf8"));
    await shows(page, "#schedule", "Lift beams");

    await drop(page, { "cut off.csv": planOf(rows[0]!) });
    await shows(page, "#preview", /2 removed.*Lift roof\s+is removed.*Paint\s+is removed/s);
    expect(await commit.isDisabled()).toBe(true);
    await page.getByLabel("The file is complete").check();
    expect(await commit.isDisabled()).toBe(false);

    const misspelt = planOf(...rows, "4,Lift tiles,1,,2,Tower crain;Roofers");
    await drop(page, { "week 2.csv": misspelt });
    await page.getByLabel('the same resource as "Tower crain" in week 2.csv').selectOption({ label: "The same" });
    await press("Preview with these answers");
    await shows(page, "#questions", '"Lift tiles" needs "Roofers"');
    await press("Preview with these answers");
    await shows(page, ".notices", 'Answer this first: "Lift tiles" needs "Roofers"');
    expect(await seriousAccessibilityFaults(page)).toEqual([]);
    await page.getByLabel('needs "Roofers"').selectOption({ label: "The site's own, and not booked" });
    await press("Preview with these answers");
    await shows(page, "#preview", /Lift tiles\s+is added/);

    // A preview does not outlast its revision.
    await run("monitor", "event", "clock", "2027-03-03");
    await press("Preview again");
    await commit.click();
    await shows(page, ".notices", "Revision 3 is committed");
    expect(readFileSync(pathOf("school.csv"), "utf8")).toBe(misspelt);
    await shows(page, "#schedule", "Lift tiles");
    expect(schedule().projects[0].activities[3].needs).toEqual({ "Tower crane": 1, Roofers: 1 });
    expect(readFileSync(pathOf("bookings.ics"), "utf8")).toMatch(
      /DTSTART:20270304T080000\r\nDTEND:20270305T170000\r\nSUMMARY:Tower crane: Lift roof/,
    );

    await goTo(page, "Report a change");
    await page.getByLabel("Task", { exact: true }).selectOption("2");
    await press("Preview");
    await shows(page, ".notices", 'Task "Lift roof" has not begun by 2027-03-03');
    await page.getByLabel("Task", { exact: true }).selectOption("1");
    await press("Preview");
    await page.getByLabel("Task", { exact: true }).selectOption("3");
    await page.getByLabel("What happened").selectOption("finish");
    await press("Add to the preview");
    await shows(page, "#preview", '"Lift beams" takes 1 day longer; "Paint" finished on 3 Mar 2027');
    await commit.click();
    await shows(page, ".notices", "Revision 4 is committed");
    await expect
      .poll(
        () => schedule().projects[0].activities.map(({ finishDate }: { finishDate: string }) => finishDate),
        PATIENCE,
      )
      .toEqual(["2027-03-04", "2027-03-08", "2027-03-03", "2027-03-09"]);

    await run(crane, "event", "capacity", "--change", "-1", "--from", "2027-03-15", "--to", "2027-03-16");
    await expect.poll(() => schedule().resources[0].capacity, PATIENCE).toEqual([10, 100, 2, 0, 100]);

    await run("monitor", "policy", "--approve-over", "1d");
    await drop(page, { "week 3.csv": `${misspelt}5,Lift more,9,,4,Tower crane\n` });
    await commit.click();
    await shows(page, ".strip", `waits for the operator's approval: the new plan "week 3.csv"`);
    await market.get("project-school").end("SIGKILL");
    await run("monitor", "approve", "project", "school", "--decline");
    market.start("project-school", ["--watch"]);
    await shows(
      page,
      ".strip",
      /^This change is not in force, as the operator has declined.*week 3\.csv"\.\s*Dismiss$/s,
    );
    await press("Dismiss");
    await shows(page, ".strip", /^$/);
    expect([readFileSync(pathOf("school.csv"), "utf8"), existsSync(pathOf(".draft"))]).toEqual([misspelt, false]);

    await drop(page, { "a slip.csv": `${misspelt}5,Lift all,20,,4,Tower crane\n` });
    await commit.click();
    await press("Withdraw");
    await shows(page, ".strip", "the site has withdrawn it");
    await expect.poll(() => market.status(), PATIENCE).not.toHaveProperty("held");

    await drop(page, { "week 4.csv": `${misspelt}5,Lift less,5,,4,Tower crane\n` });
    await commit.click();
    await shows(page, ".strip", "week 4.csv");
    await market.get("project-school").end("SIGKILL");
    await market.start("project-school", ["--watch"]).says("registered with the director");
    await expect.poll(() => run("monitor", "approve", "project", "school"), PATIENCE).toMatch(/^0 /);
    await expect.poll(() => readFileSync(pathOf("school.csv"), "utf8"), PATIENCE).toContain("Lift less");
    await shows(page, ".strip", /^$/);
    expect(schedule().revision).toBe(6);
  },
);
