// The four weeks of docs/tutorial.md.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unzipSync } from "fflate";
import type { Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import type { ReportedSchedule } from "../../monitor/report/data.ts";
import { CHROMIUM, launchBrowser, openPage, seriousAccessibilityFaults } from "../support/browser.ts";
import { entente } from "../support/command.ts";
import { fileWith, folderWith, ROOT } from "../support/files.ts";
import { shows } from "../support/page-text.ts";
import {
  click,
  download,
  drop,
  enter,
  goTo,
  holds,
  negotiate,
  sampleOf,
  showsRevision,
  startOpen,
} from "../support/planner-page.ts";

const PLANS = ["clinic.xml", "footbridge.xer", "library.csv"];
const SLOW = { timeout: 600_000 };

function plansOf(week: number): Record<string, Buffer> {
  const folder = join(ROOT, `examples/planners-later/week-${week}`);
  const paths =
    week === 1
      ? PLANS.map((name) => [name, sampleOf(name)])
      : readdirSync(folder).map((name) => [name, join(folder, name)]);
  return Object.fromEntries(paths.map(([name, path]) => [name, readFileSync(path!)]));
}

const activitiesOf = ({ projects }: ReportedSchedule) => projects.flatMap(({ activities }) => activities);
const taskOf = (schedule: ReportedSchedule, name: string) => activitiesOf(schedule).find((each) => each.name === name)!;

/** The standing revision, once `entente check` has passed it against the latest files and the downloaded decisions. */
async function checked(page: Page, plans: ReadonlyMap<string, Buffer>): Promise<ReportedSchedule> {
  await goTo(page, "Downloads");
  const zip = unzipSync((await download(page, "Download all as a zip file")).bytes);
  const [schedule, settings] = ["schedule.json", "entente-settings.json"].map((name) => fileWith(zip[name]!, name));
  const paths = [...plans].map(([name, bytes]) => fileWith(bytes, name));
  const outcome = await entente(["check", ...paths, "--settings", settings!, "--schedule", schedule!]);
  expect(outcome.status, outcome.stdout + outcome.stderr).toBe(0);
  return JSON.parse(readFileSync(schedule!, "utf8"));
}

test.skipIf(CHROMIUM === undefined)("a portfolio goes through four weeks, two restarts and a kill", SLOW, async () => {
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const env = { XDG_DATA_HOME: folderWith(), TMPDIR: folderWith() };
  const plans = new Map<string, Buffer>();

  /** Starts the command, and drops the week's files on its list of portfolios. */
  async function begin(week: number) {
    const { run, url } = await startOpen(["--no-browser"], env);
    const { page, faults } = await openPage(browser, url.href);
    await shows(page, "#saved", week === 1 ? "None is saved yet" : "Town sites");
    await drop(page, plansOf(week));
    for (const [name, bytes] of Object.entries(plansOf(week))) plans.set(name.replace(" (1)", ""), bytes);
    if (week > 1) await click(page, "Town sites");
    const look = async () => expect([faults, await seriousAccessibilityFaults(page)]).toEqual([[], []]);
    return { page, look, end: (signal: NodeJS.Signals) => page.close().then(() => run.end(signal)) };
  }

  // Week 1: the first schedule.
  let { page, look, end } = await begin(1);
  await shows(page, ".verdict", "3 projects with 21 tasks. As planned, 3 resources are overloaded.");
  await enter(page, "Priority of Clinic", "3");
  await enter(page, "Currency", "EUR");
  await page.getByText("The search", { exact: true }).click();
  await enter(page, "Search for", "20");
  await goTo(page, "Portfolios");
  await enter(page, "Name of the portfolio", "Town sites");
  await negotiate(page, 1);
  await look();
  const first = await checked(page, plans);
  await end("SIGINT");

  // Week 2: the clinic's excavation runs late, and the library's planner calls the excavator "Digger".
  ({ page, look, end } = await begin(2));
  await shows(
    page,
    "#next-revision",
    /Clinic\s+1 task with progress.*Excavate basement\s+Begun, 6\d% done.*It needs Digger/s,
  );
  await holds(page, "Priority of Clinic", "3");
  await look();
  await page.getByLabel("What Digger is").selectOption("Excavator");
  await enter(page, "Today's date", "2027-03-08");
  await negotiate(page, 2);
  await shows(page, "#changes", /Clinic/);
  await shows(page, "#baseline", /Footbridge/);
  await look();
  const second = await checked(page, plans);
  expect(taskOf(second, "Excavate basement").finishDate).toBe("2027-03-10");
  for (const name of ["Dig abutments", "Clear the site"])
    expect(taskOf(second, name).startDate! > "2027-03-10", name).toBe(true);
  await end("SIGINT");

  // Week 3: the crane breaks down. The command is killed as soon as the page shows that.
  ({ page, look, end } = await begin(3));
  await shows(page, "#next-revision", /Footbridge\s+2 tasks with progress/);
  await enter(page, "Today's date", "2027-03-15");
  await goTo(page, "Resources");
  await click(page, "Edit Tower crane");
  await enter(page, "Move cost", "400");
  await enter(page, "Price per day", "900");
  await page.getByLabel("First day").fill("2027-03-15");
  await page.getByLabel("Last day").fill("2027-03-31");
  await click(page, "Add period");
  await shows(page, "#resource", "Away from 15 Mar 2027 to 31 Mar 2027");
  await look();
  await end("SIGKILL");

  const { url } = await startOpen(["--no-browser"], env);
  const reopened = await openPage(browser, url.href);
  page = reopened.page;
  await click(page, "Open Town sites");
  await holds(page, "Today's date", "2027-03-15");
  await negotiate(page, 3);
  const third = await checked(page, plans);
  for (const name of ["Lift precast walls", "Lift girders", "Erect frame"])
    expect(taskOf(third, name).startDate! > "2027-03-31", name).toBe(true);

  // Week 4: a further task, a second crane, and a start that a road closure fixes.
  await drop(page, plansOf(4));
  for (const [name, bytes] of Object.entries(plansOf(4))) plans.set(name, bytes);
  await shows(page, "#next-revision", /Lift air handling unit\s+Added/);
  await enter(page, "Today's date", "2027-03-22");
  await negotiate(page, 4);
  const fourth = await checked(page, plans);

  await goTo(page, "What if");
  const hire = page.getByRole("group", { name: "A hire" });
  await hire.getByLabel("Resource").selectOption("Tower crane");
  await hire.getByLabel("From").fill("2027-03-23");
  await hire.getByLabel("Until").fill("2027-04-16");
  await click(page, "Try this hire");
  await shows(page, "#answer-1", /EUR|€/);
  expect(await seriousAccessibilityFaults(page)).toEqual([]);
  await page
    .getByRole("button", { name: /^Adopt/ })
    .first()
    .click();
  await showsRevision(page, 5);
  const fifth = await checked(page, plans);
  expect(fifth.metrics!.delayCost).toBeLessThan(fourth.metrics!.delayCost!);
  expect(taskOf(fifth, "Lift precast walls").startDate! <= "2027-03-31").toBe(true);

  await goTo(page, "Schedule");
  await page.locator("#schedule").getByText("Lift girders", { exact: true }).first().click();
  await page.getByLabel("Start", { exact: true }).fill("2027-04-07");
  await page.keyboard.press("Enter");
  await shows(page, "header", "still those of revision 5");
  expect(await seriousAccessibilityFaults(page)).toEqual([]);
  await negotiate(page, 6);
  const sixth = await checked(page, plans);
  expect(taskOf(sixth, "Lift girders").startDate).toBe("2027-04-07");
  expect(sixth.projects.map(({ baseline }) => baseline?.finishDate)).toEqual(
    first.projects.map(({ finishDate }) => finishDate),
  );

  await click(page, "Negotiate again");
  await shows(page, "header", "nothing moves. Revision 6 still stands");
  await goTo(page, "Revisions");
  await shows(page, "#history", /fixed start 7 Apr.*1 more.*away from 15 Mar.*Excavator and Digger.*priority 3/s);
  expect([reopened.faults, await seriousAccessibilityFaults(page)]).toEqual([[], []]);
});
