// Random task lists, with any choice of columns and styles, whose dates follow from their links and durations.
import fc from "fast-check";
import { dayOfText, dayText, weekdayOf } from "../../../model/time/calendar/dates.ts";

const VERBS = ["Dig", "Pour", "Paint", "Order", "Fit", "Test", "Clean", "Review"];
const THINGS = ["", " walls", " roof", " the drains", " windows"];
const CREWS = ["Crane", "Gang", "Alex", "Site crew"];
const DATE_STYLES = [
  (date: string) => date,
  (date: string) => date.split("-").reverse().join("."),
  (date: string) => new Date(date).toLocaleDateString("en-US", { dateStyle: "medium", timeZone: "UTC" }),
];

const task = fc.record({
  days: fc.integer({ min: 1, max: 9 }),
  wait: fc.nat(3),
  earlier: fc.array(fc.integer({ min: 1, max: 4 }), { maxLength: 2 }),
  crew: fc.nat(CREWS.length),
  number: fc.nat(4),
});

export const randomList = fc
  .record({
    tasks: fc.array(task, { minLength: 2, maxLength: 14, size: "max" }),
    seed: fc.nat(1000),
    ids: fc.constantFrom("none", "numbers", "letters", "codes"),
    links: fc.constantFrom("none", "ids", "ids", "names", "successors"),
    times: fc.constantFrom("durations", "dates", "both"),
    unit: fc.constantFrom("", "d", " days"),
    weekLength: fc.constantFrom(5, 5, 6, 7),
    dateStyle: fc.nat(DATE_STYLES.length - 1),
    extras: fc.subarray(["Resources", "% Complete", "Priority", "Cost", "Notes", "Crane"], { maxLength: 2 }),
  })
  .map(({ tasks, seed, ids, links, times, unit, weekLength, dateStyle, extras }) => {
    const workdays = Array.from({ length: 400 }, (_, day) => dayOfText("2027-03-01") + day).filter(
      (day) => weekdayOf(day) <= weekLength,
    );
    const idOf = (row: number) =>
      ids === "letters" ? String.fromCharCode(65 + row) : ids === "codes" ? `T${10 * row + 10}` : String(row + 1);
    const nameOf = (row: number) => VERBS[(row + seed) % VERBS.length]! + THINGS[(row + seed) % THINGS.length];
    const predecessors = tasks.map(({ earlier }, row) =>
      links === "none" ? [] : [...new Set(earlier.map((back) => row - back))].filter((each) => each >= 0),
    );
    const starts: number[] = [];
    for (const [row, { wait }] of tasks.entries())
      starts.push(Math.max(0, ...predecessors[row]!.map((each) => starts[each]! + tasks[each]!.days)) + wait);
    const days = tasks.map((each, row) =>
      [starts[row]!, starts[row]! + each.days - 1].map((index) => dayText(workdays[index]!)),
    );
    const all: Record<string, false | ((row: number) => string)> = {
      ID: ids !== "none" && idOf,
      Task: nameOf,
      Duration: times !== "dates" && ((row) => tasks[row]!.days + unit),
      Start: times !== "durations" && ((row) => DATE_STYLES[dateStyle]!(days[row]![0]!)),
      Finish: times !== "durations" && ((row) => DATE_STYLES[dateStyle]!(days[row]![1]!)),
      Predecessors:
        (links === "ids" || links === "names") &&
        ((row) => predecessors[row]!.map(links === "ids" ? idOf : nameOf).join(", ")),
      Successors:
        links === "successors" &&
        ((row) => predecessors.flatMap((each, other) => (each.includes(row) ? idOf(other) : [])).join(";")),
    };
    const optional: Record<string, (row: number) => string> = {
      Resources: (row) => (CREWS[tasks[row]!.crew] ?? "") + (seed % 2 && CREWS[tasks[row]!.crew] ? "[2]" : ""),
      "% Complete": (row) => `${25 * tasks[row]!.number}%`,
      Priority: (row) => String(tasks[row]!.number + 1),
      Cost: (row) => String(700 + 130 * tasks[row]!.number * tasks[row]!.days),
      Notes: (row) => (tasks[row]!.number === 0 ? "Ask the client first" : ""),
      Crane: (row) => ["", "1", "2", "", "1"][tasks[row]!.number]!,
    };
    for (const title of extras) all[title] = optional[title]!;
    const columns = Object.entries(all).flatMap(([title, cellOf]) =>
      cellOf ? { title, cells: tasks.map((_, row) => cellOf(row)) } : [],
    );
    const dates = times === "durations" ? undefined : Object.fromEntries(days.map((each, row) => [nameOf(row), each]));
    return { columns, dates };
  });

export function csvOf(columns: readonly { title: string; cells: readonly string[] }[]): string {
  const rows = [
    columns.map(({ title }) => title),
    ...columns[0]!.cells.map((_, row) => columns.map(({ cells }) => cells[row]!)),
  ];
  return rows.map((cells) => `${cells.map((cell) => (/[,;]/.test(cell) ? `"${cell}"` : cell)).join(",")}\n`).join("");
}
