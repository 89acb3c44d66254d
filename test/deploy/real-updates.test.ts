// One building job as Primavera saved it six times, beside a second site that needs the same crane.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { readScheduleFile } from "../../formats/results/schedule-reader.ts";
import { checkSchedule } from "../../model/check/check.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { DATA, folderWith, hasData } from "../support/files.ts";
import { operate } from "../support/operate.ts";
import { StandingMarket } from "../support/standing-market.ts";

const RESOURCES = { calendar: { start: "2024-07-15" }, resources: [{ id: "Crane", capacity: 2 }] };
const NEIGHBOUR = {
  id: "neighbour",
  release: "2025-05-12",
  activities: Array.from({ length: 24 }, (_, index) => ({
    id: `lift ${index}`,
    duration: 5,
    needs: { Crane: 1 + (index % 2) },
    after: index === 0 ? [] : [`lift ${index - 1}`],
  })),
};

/** The rows of a table, read without Entente's reader. */
function rowsOf(text: string, table: string): Record<string, string>[] {
  const [names = [], ...rows] = text
    .split(/^%[TE]\s*/m)
    .find((block) => block.split(/\s/, 1)[0] === table)!
    .split(/\r?\n/)
    .slice(1, -1)
    .map((line) => line.split("\t"));
  return rows.map((cells) => Object.fromEntries(names.map((name, index) => [name, cells[index] ?? ""])));
}

/** Every sixth task or so gets the crane, by its code, so that it has it in each update. */
function update(number: number) {
  const text = readFileSync(join(DATA, `real-xer/updates/update-${number}.xer`), "latin1");
  const tasks = rowsOf(text, "TASK");
  const sumOf = (code: string) => Buffer.from(code).reduce((sum, byte) => 31 * (sum % 1000) + byte, 0);
  const lifts = tasks.filter((task) => task.task_type === "TT_Task" && sumOf(task.task_code!) % 6 === 0);
  const lines = [
    "%T\tRSRC\r\n%F\trsrc_id\trsrc_name\trsrc_type\r\n%R\t1\tCrane\tRT_Equip",
    "%T\tTASKRSRC\r\n%F\ttaskrsrc_id\ttask_id\trsrc_id\ttarget_qty_per_hr\tremain_qty_per_hr",
    ...lifts.map(({ task_id }, index) => `%R\t${index + 1}\t${task_id}\t1\t1\t1`),
  ];
  const bytes = Buffer.from(text.replace(/^%E/m, `${lines.join("\r\n")}\r\n%E`), "latin1");
  return { bytes, tasks, dataDate: rowsOf(text, "PROJECT")[0]!.last_recalc_date!.slice(0, 10) };
}

test.skipIf(!hasData)(
  "each of six real updates comes into force with its actual dates, and the shared crane is never overbooked",
  { timeout: 300_000 },
  async () => {
    const inputs = {
      "resources.json": JSON.stringify(RESOURCES),
      "shop.xer": update(1).bytes,
      "neighbour.json": JSON.stringify(NEIGHBOUR),
    };
    const folder = folderWith(inputs);
    const market = await StandingMarket.init(Object.keys(inputs).map((name) => join(folder, name)));
    const { event, save, scheduleOf } = operate(market.startAll("monitor"));
    expect(await market.negotiate()).toMatchObject({ status: 0 });
    const baseline = scheduleOf("project-shop").projects[0].due;
    const neighbourStarts = new Set<string>();

    for (const number of [1, 2, 3, 4, 5, 6]) {
      const { bytes, tasks, dataDate } = update(number);
      expect(await event("monitor", "clock", dataDate, "--force")).toMatch(/^0 Revision \d+ is committed on /);
      if (number > 1) expect(await save("project-shop", "shop.xer", bytes)).toContain("files are in force");

      const { revision, now, projects } = scheduleOf("project-shop");
      const times = new Map(projects[0].activities.map((each: { id: string; times: object }) => [each.id, each.times]));
      expect([...times.keys()].sort()).toEqual(tasks.map(({ task_code }) => task_code).sort());
      for (const { task_code, act_start_date, act_end_date } of tasks) {
        const { start, finish } = times.get(task_code) as Record<"start" | "finish", string>;
        const message = `update ${number}, ${task_code}`;
        if (act_start_date) expect(start.replace("T", " "), message).toBe(act_start_date);
        else expect(start.slice(0, 10) >= dataDate, message).toBe(true);
        if (act_end_date) expect(finish.replace("T", " "), message).toBe(act_end_date);
      }
      // Only the last update has a due date of its own, as a constraint on its last task.
      if (number < 6) expect(projects[0].due).toBe(baseline);
      else expect(new SlotFormat(readPortfolio(market.files).calendar).finish(projects[0].due)).toBe("2026-02-06");

      await expect.poll(() => scheduleOf("project-neighbour").revision, { timeout: 20_000 }).toBe(revision);
      const files = [join(folder, "resources.json"), market.pathOf("project-shop/shop.xer"), market.files[2]!];
      const schedules = ["shop", "neighbour"].flatMap(
        (id) => readScheduleFile(market.pathOf(`project-${id}`, "schedule.json")).projects,
      );
      expect(checkSchedule(readPortfolio(files), { now, projects: schedules }), `update ${number}`).toEqual([]);
      neighbourStarts.add(schedules[1]!.activities.map(({ start }) => start).join());
    }
    // The two really compete for the crane.
    expect(neighbourStarts.size).toBeGreaterThan(1);
  },
);
