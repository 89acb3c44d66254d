// npm run bench:pools [-- options of entente solve]: 100 people with 8 skills on 20 projects, in slots and with calendars.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../base/random.ts";
import { WEEKDAYS } from "../formats/native/schema.ts";
import { drawsOf, some } from "../test/solver/draws.ts";
import { runCommand } from "./command-run.ts";

const SKILLS = some(8, (index) => `skill${index}`);
const WEEK = WEEKDAYS.slice(0, 5);

/** A shorter week lacks one day. In slots it is a day off in every five, for a year. */
function office(hasCalendars: boolean) {
  const random = new Random(1);
  const { between, maybe, several } = drawsOf(random);
  const bySkill = (amount: () => number) =>
    Object.fromEntries(several(between(1, 3), SKILLS).map((skill) => [skill, amount()]));
  const off = (from: number, length: number) => ({ from, to: from + length, capacity: 0 });
  const resources = some(100, (index) => {
    const leave = some(random.chance(0.4) ? 1 : 0, () => off(between(0, 120), between(3, 15)));
    const dayOff = maybe(0.15, () => between(0, 4));
    const person = { id: `person${index}`, capacity: 1, skills: bySkill(() => 1), exceptions: leave };
    if (dayOff === undefined) return person;
    if (hasCalendars) return { ...person, calendar: { workingDays: WEEK.toSpliced(dayOff, 1) } };
    return { ...person, exceptions: [...leave, ...some(52, (week) => off(5 * week + dayOff, 1))] };
  });
  const projects = some(20, (number) => ({
    id: `project${number}`,
    release: between(0, 20),
    activities: some(between(25, 35), (index) => ({
      id: `a${index}`,
      duration: between(1, 10),
      skills: bySkill(() => between(1, 3)),
      after: [...new Set(some(index < 2 ? 0 : between(1, 2), () => `a${between(Math.max(0, index - 6), index - 1)}`))],
    })),
  }));
  return { version: 1, calendar: hasCalendars ? { start: "2027-03-01" } : undefined, resources, projects };
}

async function measure(hasCalendars: boolean, folder: string) {
  const [plan, schedule] = [join(folder, "office.json"), join(folder, "out", "schedule.json")];
  writeFileSync(plan, JSON.stringify(office(hasCalendars)));
  const solve = async (...options: string[]) => {
    const { seconds } = await runCommand(["solve", plan, "--out", join(folder, "out"), ...options]);
    await runCommand(["check", plan, "--schedule", schedule]);
    return [seconds.toFixed(1), (JSON.parse(readFileSync(schedule, "utf8")).metrics.apd as number).toFixed(2)] as const;
  };
  const [first, searched] = [await solve("--rounds=0"), await solve(...process.argv.slice(2))];
  return {
    time: hasCalendars ? "calendars" : "slots",
    "first, s": first[0],
    "first, APD": first[1],
    "searched, s": searched[0],
    "searched, APD": searched[1],
  };
}

const rows = [];
for (const hasCalendars of [false, true]) {
  const folder = mkdtempSync(join(tmpdir(), "entente-pools-"));
  rows.push(await measure(hasCalendars, folder).finally(() => rmSync(folder, { recursive: true })));
}
console.table(rows);
