// Four machines, from nothing to a plan with `init`, `up` and one `join` each, and then a month on the pages alone.
import { chmodSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { chromium, type Page } from "playwright-core";
import { expect, onTestFinished, test } from "vitest";
import { CHROMIUM, openPage } from "../support/browser.ts";
import { folderWith } from "../support/files.ts";
import { linkIn, runEntente } from "../support/market-up.ts";
import { canMakeNamespaces, type Host, makeHosts } from "../support/namespaces.ts";
import { click, showView, submit } from "../support/operator-page.ts";
import { shows } from "../support/page-text.ts";
import { download, drop, goTo } from "../support/planner-page.ts";
import { Running } from "../support/standing-market.ts";

const planOf = (...rows: string[]) => `ID,Task,Duration,Start,Predecessors,Resources\n${rows.join("\n")}\n`;
const SCHOOL = [
  "1,SECRET beams,5d,2027-03-01,,Tower crane",
  "2,SECRET walls,10d,,1,",
  "3,SECRET roof,3d,,2,Tower crane",
];
const DEPOT = ["1,HIDDEN frame,8d,2027-03-01,,tower crane", "2,HIDDEN floor,10d,,1,"];
const CRANE = "Resource,Units,Hourly Rate\nTower crane,TC1,12.5\n";

/** One browser stands in for the four, so the pages are served on their machines' addresses. */
async function launchBrowserOn({ prefix }: Host) {
  const script = join(folderWith({ chromium: `#!/bin/sh\nexec ${prefix.join(" ")} "${CHROMIUM}" "$@"\n` }), "chromium");
  chmodSync(script, 0o700);
  const browser = await chromium.launch({ executablePath: script, args: ["--disable-gpu", "--no-proxy-server"] });
  onTestFinished(() => browser.close());
  return browser;
}

test.skipIf(CHROMIUM === undefined || !canMakeNamespaces())(
  "an operator, two sites and an owner run a market over TLS on their pages",
  { timeout: 400_000 },
  async () => {
    const hosts = makeHosts(["operator", "school", "depot", "hire", "desk"]);
    const browser = await launchBrowserOn(hosts.desk);
    const faults: string[][] = [];
    const pageOf = async ({ address, prefix }: Host, folder: string, ...args: string[]) => {
      const command = await runEntente([...args, "--no-browser", "--watch-at", `${address}:7700`], folder, prefix);
      const open = async () => {
        await command.says("is at http");
        const opened = await openPage(browser, linkIn(command.output));
        faults.push(opened.faults);
        return opened.page;
      };
      return { command, open };
    };

    const office = folderWith();
    const init = ["init", "--start", "2027-03-01", "--nats", `${hosts.operator.address}:4222`, "--out", "market"];
    expect(await (await runEntente(init, office, hosts.operator.prefix)).ended).toBe(0);
    const operator = await (await pageOf(hosts.operator, office, "up", "--dir", "market")).open();
    const greeting = `net.connect(4222, "${hosts.operator.address}").once("data", (line) => process.stdout.write(line, process.exit))`;
    const [program, ...args] = [...hosts.school.prefix, process.execPath, "--eval", greeting];
    await new Running(program!, args, office).says('"tls_required":true');

    const admit = async (name: "school" | "depot" | "hire", file: string, contents: string, priority?: string) => {
      const folder = folderWith({ [file]: contents });
      await showView(operator, "Sites");
      await operator.getByLabel("Joins as").selectOption(name === "hire" ? "resource" : "project");
      const saving = operator.waitForEvent("download");
      await submit(operator, { "For whom": name }, "Make an invitation");
      await (await saving).saveAs(join(folder, `${name}.invitation`));
      const { command, open } = await pageOf(hosts[name], folder, "join", `${name}.invitation`, file);
      await command.says("the same fingerprint");
      await showView(operator, "Market");
      await shows(operator, ".fingerprint", /fingerprint: (\S+)/.exec(command.output)![1]!);
      await submit(operator, priority ? { [`Priority of ${name}`]: priority } : {}, `Admit ${name}`);
      return open();
    };
    const school = await admit("school", "school.csv", planOf(...SCHOOL), "3");
    const owner = await admit("hire", "crane.csv", CRANE);
    const depot = await admit("depot", "depot.csv", planOf(...DEPOT));
    await shows(operator, ".figures", "3 of 3");

    let revision = 0;
    const expectNextRevision = async (finishes: RegExp) => {
      revision++;
      for (const page of [school, depot, owner]) await shows(page, "header", new RegExp(`Revision ${revision}\\b`));
      await shows(operator, "#finishes", new RegExp(`In revision ${revision}\\b`));
      for (const line of finishes.source.split(", ")) await shows(operator, "#finishes", new RegExp(line));
    };
    const moveDate = (date: string) => submit(operator, { "New date": date }, "Move the date");
    const commit = (page: Page) => click(page, "Commit this change");
    // The school, which counts threefold, has the crane in the first week.
    await submit(operator, { Seconds: "0.3" }, "Make the first plan");
    await expectNextRevision(/school\s+24 Mar, depot\s+31 Mar/);
    await shows(school, "#schedule", "SECRET beams");
    await showView(operator, "Policy");
    await operator.getByLabel("Approve delays over").fill("2");
    await operator.getByLabel("Approve delays over").press("Enter");
    await shows(operator, ".notices", "The policy is saved");
    await showView(operator, "Market");

    // Week 1: the school's lift overruns by a day.
    await moveDate("2027-03-04");
    await expectNextRevision(/school\s+24 Mar, depot\s+31 Mar/);
    await goTo(school, "Report a change");
    await school.getByLabel("Task", { exact: true }).selectOption("1");
    await school.getByLabel("What happened").selectOption("overrun");
    await submit(school, { "By working days": "1" }, "Preview");
    await shows(school, "#preview", "At least one is later");
    await commit(school);
    await expectNextRevision(/school\s+25 Mar, depot\s+1 Apr/);

    // Week 2: the crane will be away for three days, which needs the operator's approval.
    await moveDate("2027-03-10");
    await expectNextRevision(/school\s+25 Mar, depot\s+1 Apr/);
    await goTo(owner, "Time away");
    const away = owner.locator("#time-away");
    await away.getByLabel("First day").fill("2027-03-23");
    await away.getByLabel("Last day").fill("2027-03-25");
    await click(owner, "Preview time away");
    await commit(owner);
    await click(operator, "Approve the change of Tower crane");
    await expectNextRevision(/school\s+30 Mar, depot\s+1 Apr/);

    // Week 3: the depot has a longer plan, and the operator declines it. A shorter one needs no approval.
    await moveDate("2027-03-17");
    await expectNextRevision(/school\s+30 Mar, depot\s+1 Apr/);
    await goTo(depot, "Report a change");
    await drop(depot, { "depot.csv": planOf(...DEPOT, "3,HIDDEN sign,5d,,2,Tower crane") });
    await commit(depot);
    await click(operator, "Decline the change of depot");
    await click(depot, "Dismiss");
    await drop(depot, { "depot.csv": planOf(...DEPOT, "3,HIDDEN sign,1d,,2,Tower crane") });
    await commit(depot);
    await expectNextRevision(/school\s+30 Mar, depot\s+2 Apr/);

    // Weeks 4 and 5: the month ends, and the owner makes out its bill.
    for (const date of ["2027-03-24", "2027-04-01"]) {
      await moveDate(date);
      await expectNextRevision(/school\s+30 Mar, depot\s+2 Apr/);
    }
    await goTo(owner, "Statement");
    await shows(owner, "#statement", /depot\s+8\s+1\s+900.*school\s+9\s+0\s+900/s);
    await goTo(school, "Downloads");
    expect((await download(school, "bookings.ics")).bytes.toString()).toMatch(/DTSTART\S*:20270326/);

    const log = readFileSync(join(office, "market/monitor/messages.jsonl"), "utf8");
    for (const text of [log, await operator.content(), await owner.content()])
      expect(text).not.toMatch(/SECRET|HIDDEN/);
    expect(await school.content()).not.toContain("HIDDEN");
    expect(faults.flat().filter((fault) => !fault.includes("409"))).toEqual([]);
  },
);
