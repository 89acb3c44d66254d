import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { isoText } from "../../model/time/calendar/dates.ts";
import { fileWith } from "../support/files.ts";
import { xerOf } from "../support/plans.ts";
import { inspectedDates, negotiate } from "../support/returned.ts";

const fixture = (name: string) => join(import.meta.dirname, "fixtures", name);
const [SITE_A, SITE_B] = [fixture("site-a.xml"), fixture("site-b.xml")];
const EXTENSIONS = ["xml", "csv", "xlsx"];
const exported = async (...paths: string[]) => (await negotiate(paths, { formats: ["mspdi", "csv", "xlsx"] })).out;

test("a resource that one file used alone is shared with the next file that names it", async () => {
  const out = await exported(SITE_A);
  for (const extension of EXTENSIONS) {
    const { dates } = await negotiate([join(out, `site-a.${extension}`), SITE_B], { formats: [] });
    expect(new Set([...dates.values()].map(({ firstDay }) => firstDay)).size, extension).toBe(2);
  }
});

test("a resource that its file declares local stays so, with a warning beside another of its name", async () => {
  const declared = readFileSync(SITE_A, "utf8").replace("<MaxUnits>", "<Group>local</Group><MaxUnits>");
  const out = await exported(fileWith(declared, "site-a.xml"));
  const converted = fileWith(formatPortfolioFile(readPortfolio([SITE_A])));
  for (const path of [...EXTENSIONS.map((extension) => join(out, `site-a.${extension}`)), converted]) {
    const warnings: string[] = [];
    expect(readPortfolio([path, SITE_B], { onWarning: (text) => warnings.push(text) }).resources).toEqual([]);
    expect(warnings.join("\n")).toMatch(/declares a resource local, so it is booked apart .*"Crane"/);
  }
});

test("the XML has the currency that Microsoft's schema requires, at its place", async () => {
  const text = readFileSync(join(await exported(SITE_A), "site-a.xml"), "utf8");
  expect(text).toMatch(/<\/FinishDate>\s*<CurrencyCode>XXX<\/CurrencyCode>\s*<CalendarUID>/);
});

test("every export keeps actual dates, also those at midnight", async () => {
  const task = { proj_id: 1, task_type: "TT_Task", target_drtn_hr_cnt: 16, act_start_date: "2027-03-01 09:30" };
  const plan = xerOf({
    PROJECT: [{ proj_id: 1, proj_short_name: "p", last_recalc_date: "2027-03-08 08:00" }],
    TASK: [
      { ...task, task_id: 1, task_code: "A", act_end_date: "2027-03-04 00:00" },
      { ...task, task_id: 2, task_code: "B", remain_drtn_hr_cnt: 8 },
      { ...task, task_id: 3, task_code: "C", act_end_date: "2027-03-04 17:00" },
    ],
  });
  const out = await exported(fileWith(plan, "p.xer"));
  for (const extension of EXTENSIONS) {
    const dates = inspectedDates([join(out, `p.${extension}`)]);
    expect(
      [dates.get("p/A")!.start, dates.get("p/A")!.finish, dates.get("p/B")!.start].map(isoText),
      extension,
    ).toEqual(["2027-03-01T09:30:00", "2027-03-04T00:00:00", "2027-03-01T09:30:00"]);
  }
});
