// The columns beside the names.
import { dayOfText } from "../../../model/time/calendar/dates.ts";
import { dateFormatOf } from "../../components/time-axis.ts";
import type { Context } from "../context.ts";
import { floatOf, percentText, shareDone, shiftOf } from "./facts.ts";
import type { Row } from "./outline.ts";
import type { Positions } from "./scale/positions.ts";

export interface Column {
  readonly title: string;
  readonly pixels: number;
  readonly textOf: (row: Row) => string | undefined;
}

const shortDate = dateFormatOf({ day: "numeric", month: "short", year: "2-digit" });

/** Only those for which the schedule has something. */
export function columnsOf(rows: readonly Row[], { axis }: Context, positions: Positions): Column[] {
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
      textOf: ({ activity }) => {
        if (activity?.critical) return "critical";
        const float = activity && floatOf(activity);
        return float === undefined ? undefined : axis.shortLength(float);
      },
    },
    {
      title: "Unit",
      pixels: 110,
      textOf: ({ activity }) => activity?.units && [...new Set(activity.units.map(({ unit }) => unit))].join(", "),
    },
    {
      title: "Moved",
      pixels: 64,
      textOf: (row) => {
        const slots = shiftOf(row, positions);
        if (slots === undefined) return undefined;
        return slots === 0
          ? `< ${axis.shortLength(1)}`
          : `${slots > 0 ? "+" : "−"}${axis.shortLength(Math.abs(slots))}`;
      },
    },
  ];
  return columns.filter(({ textOf }) => rows.some((row) => textOf(row) !== undefined));
}
