// The columns beside the names.
import { dayOfText } from "../../../model/time/calendar/dates.ts";
import { dateFormatOf } from "../../components/time-axis.ts";
import type { Context } from "../context.ts";
import { durationOf, floatOf, percentText, shareDone, shiftOf } from "./facts.ts";
import type { Row } from "./outline.ts";

export interface Column {
  readonly title: string;
  readonly pixels: number;
  readonly textOf: (row: Row) => string | undefined;
}

const shortDate = dateFormatOf({ day: "numeric", month: "short", year: "2-digit" });

export const pixelsOf = (columns: readonly Column[]): number => columns.reduce((sum, { pixels }) => sum + pixels, 0);

/** Only those for which the schedule has something. */
export function columnsOf(rows: readonly Row[], context: Context): Column[] {
  const { axis, calendarOf } = context;
  const end = (title: string, slot: "start" | "finish"): Column => ({
    title,
    pixels: axis.hasDates ? 80 : 54,
    textOf: ({ [`${slot}Date` as const]: date, ...row }) =>
      row.start > row.finish ? undefined : date ? shortDate(dayOfText(date)) : String(row[slot]),
  });
  const columns: Column[] = [
    end("Start", "start"),
    end("Finish", "finish"),
    {
      title: "Duration",
      pixels: 66,
      textOf: ({ project, activity }) => {
        const calendar = calendarOf(project, activity);
        return activity && calendar.shortLength(durationOf(activity, calendar));
      },
    },
    {
      title: "Done",
      pixels: 46,
      textOf: ({ activity }) => {
        const share = activity && shareDone(activity);
        return share === undefined ? undefined : percentText(share);
      },
    },
    {
      title: "Float",
      pixels: 58,
      textOf: ({ project, activity }) => {
        if (activity?.critical) return "critical";
        const calendar = calendarOf(project, activity);
        const float = activity && floatOf(activity, calendar);
        return float === undefined ? undefined : calendar.shortLength(float);
      },
    },
    {
      title: "Unit",
      pixels: 76,
      textOf: ({ activity }) => activity?.units && [...new Set(activity.units.map(({ unit }) => unit))].join(", "),
    },
    {
      title: "Moved",
      pixels: 64,
      textOf: (row) => {
        const days = shiftOf(row, context);
        if (days === undefined) return undefined;
        const length = calendarOf(row.project, row.activity).shortLength(Math.abs(days));
        return days === 0 ? length : `${days > 0 ? "+" : "−"}${length}`;
      },
    },
  ];
  return columns.filter(({ textOf }) => rows.some((row) => textOf(row) !== undefined));
}
