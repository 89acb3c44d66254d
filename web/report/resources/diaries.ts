// The units' diaries: a lane for each unit, and the list of one.

import { counted } from "../../../base/text.ts";
import { formatMoney } from "../../../model/schedule/costs.ts";
import { type Diary, type DiaryEntry, diariesOf } from "../../../model/units/diary.ts";
import { button, el, empty, fill, table } from "../../components/dom.ts";
import { legend } from "../../components/palette.ts";
import { printAlone } from "../../components/printing.ts";
import type { Context } from "../context.ts";
import { listHeading } from "../stamp.ts";

const STATES: Record<DiaryEntry["state"], string> = {
  works: "works",
  travels: "travels",
  waits: "waits on site",
  free: "free",
  away: "away",
};

export const hasDiaries = ({ schedule }: Context): boolean => schedule.resources.some(({ units }) => units);

export function diaries(context: Context): HTMLElement {
  const { schedule, nameOf, colourOf, isSiteReport } = context;
  const resources = schedule.resources.flatMap(({ units, ...resource }) => {
    const own = units ? diariesOf({ ...resource, units }, schedule.projects, isSiteReport) : [];
    return own.length > 0 ? { name: nameOf(resource), diaries: own } : [];
  });
  const all = resources.flatMap(({ name, diaries }) => diaries.map((diary) => ({ ...diary, resource: name })));
  if (all.length === 0) return empty("No unit is booked.");

  const choice = fill(
    el("select", { "aria-label": "Unit" }),
    all.map(({ unit, resource }) => el("option", {}, `${unit} (${resource})`)),
  );
  const listOf = () => drawList(all[choice.selectedIndex] ?? { unit: "", entries: [] }, context);
  const list = el("div", {}, listOf());
  choice.addEventListener("input", () => fill(list, [listOf()]));
  const entries = all.flatMap((diary) => diary.entries);
  const states = Object.entries(STATES).filter(
    ([state]) => state !== "free" && entries.some((each) => each.state === state),
  );
  const users = schedule.projects.filter(({ id }) => entries.some(({ project }) => project === id));
  return el(
    "div",
    { class: "diaries" },
    legend(users.map((project) => [nameOf(project), colourOf(project.id)])),
    el(
      "p",
      { class: "legend" },
      ...states.map(([state, text]) => el("span", { class: "labelled" }, el("i", { class: state }), text)),
    ),
    ...resources.map(({ name, diaries }) => drawLanes(name, diaries, context)),
    el(
      "div",
      { class: "toolbar" },
      el(
        "div",
        { class: "controls" },
        choice,
        button("Print this diary", () => printAlone(listOf())),
      ),
    ),
    list,
  );
}

function drawLanes(title: string, diaries: readonly Diary[], context: Context): HTMLElement {
  const { axis, colourOf, projectName, schedule } = context;
  const entries = diaries.flatMap((diary) => diary.entries);
  const first = entries.reduce((slot, { from }) => Math.min(slot, from), Infinity);
  const end = entries.reduce((slot, { to }) => Math.max(slot, to), first + 1);
  const share = (slots: number) => `${(100 * slots) / (end - first)}%`;
  const markOf = ({ from, to, state, project, activities }: DiaryEntry) =>
    el("i", {
      class: state,
      title: [axis.period(from, to), STATES[state], project && projectName(project), activities?.join(", ")]
        .filter(Boolean)
        .join(" · "),
      style: `left:${share(from - first)};width:${share(to - from)}${project ? `;--colour:${colourOf(project)}` : ""}`,
    });
  const { now = 0 } = schedule;
  const today = () => now > first && now < end && el("i", { class: "now", style: `left:${share(now - first)}` });
  const lanes = diaries.flatMap(({ unit, entries }) => [
    el("span", { title: unit }, unit),
    fill(el("div", { class: "strip" }), [...entries.map(markOf), today()]),
  ]);
  const ticks = [...axis.ticks(first, end - 1, 10)]
    .filter(([slot]) => slot - first <= 0.95 * (end - first))
    .map(([slot, text]) => el("span", { style: `left:${share(slot - first)}` }, text));
  const grid = el("div", { class: "strips", role: "img", "aria-label": `Where the units of ${title} are` });
  return el(
    "figure",
    {},
    el("figcaption", {}, title),
    fill(grid, [...lanes, el("span"), el("div", { class: "ticks" }, ...ticks)]),
  );
}

function drawList({ unit, entries }: Diary, context: Context): HTMLElement {
  const { axis, labelOf, projectName, schedule } = context;
  const costs = entries.flatMap(({ cost }) => cost ?? []);
  const total = costs.reduce((sum, cost) => sum + cost, 0);
  const rows = entries.map(({ from, to, state, project, origin, activities, cost }) => [
    el("span", { class: "period" }, axis.wholePeriod(from, Math.max(to, from + 1))),
    axis.length(to - from),
    origin === undefined ? STATES[state] : `${STATES[state]} from ${projectName(origin)} to`,
    project && labelOf(project),
    activities?.join(", "),
    ...(total > 0 ? [cost === undefined ? "" : formatMoney(cost, schedule.currency)] : []),
  ]);
  const [first, last] = [entries[0], entries.at(-1)];
  const moves =
    costs.length === 0
      ? ""
      : `${counted(costs.length, "move")}${total > 0 ? ` for ${formatMoney(total, schedule.currency)}` : ""}`;
  return el(
    "div",
    { class: "booking-list" },
    listHeading(`Diary of ${unit}`, [first && last && axis.wholePeriod(first.from, last.to), moves], context),
    table(["When", "Length#", "State", "Project", "Task", ...(total > 0 ? ["Move cost#"] : [])], rows),
  );
}
