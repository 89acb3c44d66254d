// How far the tasks of a list have come.
import { quote } from "../../../base/text.ts";
import type { Progress } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { isFinished, isNo, isYes } from "../cells/cell-words.ts";
import { type NumberReader, numberReader, unitsOf } from "../cells/numbers.ts";
import { isDate, numberOf } from "../columns/cell-kinds.ts";
import type { Row } from "../tables/table.ts";
import type { TaskDates } from "./task-dates.ts";
import type { TaskDurations } from "./task-durations.ts";
import type { TaskList } from "./task-list.ts";

export class TaskProgress {
  private readonly numberOf: NumberReader;
  /** Numbers without a sign run up to 100, and not up to 1. */
  private readonly isInPercent: boolean;
  /** A number that shows this. */
  private readonly aboveOne: string | undefined;

  constructor(
    private readonly list: TaskList,
    private readonly dates: TaskDates,
    private readonly durations: TaskDurations,
  ) {
    this.numberOf = numberReader(list.values("duration", "progress"));
    const values = list.values("progress");
    const isOfGanttProject = list.hasHeader("coordinator") && list.hasHeader("outlinenumber");
    this.aboveOne = values.find((text) => !text.includes("%") && numberOf(text) > 1);
    this.isInPercent = isOfGanttProject || this.aboveOne !== undefined;
    if (!this.isInPercent && values.includes("1") && values.every((text) => /^[01]$/.test(text)))
      list.notes.add(
        list.at,
        "a progress of 1 is taken as finished, so the task books no resources; write 1% if that is meant",
      );
  }

  of(row: Row): Progress | undefined {
    const { list, dates } = this;
    // Primavera marks an actual date with an A.
    const actual = (role: "start" | "finish") =>
      list.value(row, role).endsWith(" A") ? dates.moment(row, role, role === "finish") : undefined;
    const start = dates.moment(row, "actualStart") ?? actual("start");
    const finish = dates.moment(row, "actualFinish", true) ?? actual("finish");
    const share = finish === undefined ? this.shareOf(row) : 1;
    if (start === undefined && share === 0) return undefined;
    return { start, finish, share, remaining: share < 1 ? this.durations.of(row, "remaining") : undefined };
  }

  private shareOf(row: Row): number {
    const { list } = this;
    const text = list.value(row, "progress");
    if (text === "") return Number(isFinished(list.value(row, "status")));
    // Trackers give the day on which a task was ticked off.
    if (isDate(text)) return 1;
    if (this.aboveOne !== undefined && !text.includes("%") && numberOf(text) > 0 && numberOf(text) < 1)
      fail(
        row.at,
        `beside ${quote(this.aboveOne)}, the progress ${quote(text)} is ambiguous, as it may be a fraction or a percentage; write the column's numbers with a % sign`,
      );
    const share = unitsOf(text, row.at, this.numberOf) / (this.isInPercent && !text.includes("%") ? 100 : 1);
    if (share > 1) fail(row.at, `the progress ${quote(text)} is above 100%`);
    if (!Number.isNaN(share)) return share;
    if (isYes(text) || isFinished(text)) return 1;
    if (!isNo(text)) list.notes.add(row.at, "progress that is not a percentage is taken as not started", quote(text));
    return 0;
  }
}
