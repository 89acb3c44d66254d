// The cells of a task list that hold durations, dates and progress.
import { DAY_MINUTES, type Moment } from "../../model/dates.ts";
import { quote } from "../../model/text.ts";
import type { Notes } from "../dated/notes.ts";
import type { Constraint, PlanTask, Progress, Span } from "../dated/plan.ts";
import { parseSpan, wordOf } from "../dated/span-text.ts";
import { fail, type PlanOptions } from "../draft.ts";
import { isPlainNumber } from "./date-text.ts";
import { formatDateLike } from "./date-writer.ts";
import { DateReader } from "./dates.ts";
import type { DateFormat } from "./layout.ts";
import { type NumberReader, numberReader, unitsOf } from "./numbers.ts";
import type { Row } from "./table.ts";
import type { TaskList } from "./task-list.ts";
import { isYes } from "./vocabulary.ts";

const DATE_ROLES = [
  "start",
  "finish",
  "earliestStart",
  "fixedStart",
  "deadline",
  "constraintDate",
  "actualStart",
  "actualFinish",
] as const;
type DateRole = (typeof DATE_ROLES)[number];

const CONSTRAINT_NAMES: readonly [RegExp, Constraint["kind"], Constraint["of"]][] = [
  [
    /^(snet|startnoearlierthan|startonorafter|nocomenzarantesdel|debutauplustotle|anfangnichtfruherals)$/,
    "earliest",
    "start",
  ],
  [
    /^(fnet|finishnoearlierthan|finishonorafter|nofinalizarantesdel|finauplustotle|endenichtfruherals)$/,
    "earliest",
    "finish",
  ],
  [
    /^(snlt|startnolaterthan|startonorbefore|nocomenzardespuesdel|debutauplustardle|anfangnichtspaterals)$/,
    "latest",
    "start",
  ],
  [
    /^(fnlt|finishnolaterthan|finishonorbefore|nofinalizardespuesdel|finauplustardle|endenichtspaterals)$/,
    "latest",
    "finish",
  ],
  [/^(mso|muststarton|starton|mandatorystart|debecomenzarel|doitcommencerle|mussanfangenam)$/, "fixed", "start"],
  [/^(mfo|mustfinishon|finishon|mandatoryfinish|debefinalizarel|doitfinirle|mussendenam)$/, "fixed", "finish"],
];
const UNCONSTRAINED = /^(|asap|assoonaspossible|loantesposible|desquepossible|sofruhwiemoglich)$/;

export class TaskTimes {
  private readonly dates: DateReader;
  private readonly numberOf: NumberReader;
  private readonly dated: ReadonlySet<DateRole>;
  /** Their columns give days, so a finish is the end of its day. */
  private readonly dayOnly: ReadonlySet<DateRole>;
  private readonly progressIsInPercent: boolean;

  constructor(
    private readonly list: TaskList,
    options: PlanOptions,
    private readonly notes: Notes,
  ) {
    const counted = DATE_ROLES.filter((role) => list.values(role).length > 0 && list.values(role).every(isPlainNumber));
    for (const role of counted)
      notes.add(list.at, "a column of numbers where dates belong is not read", quote(list.column(role)?.title ?? ""));
    this.dated = new Set(DATE_ROLES.filter((role) => list.has(role) && !counted.includes(role)));
    this.dates = new DateReader(list.values(...this.dated), options);
    this.dayOnly = new Set(
      [...this.dated].filter((role) => list.rows.every((row) => (this.written(row, role) ?? 0) % DAY_MINUTES === 0)),
    );
    this.numberOf = numberReader(list.values("duration", "progress"));
    this.progressIsInPercent = list
      .values("progress")
      .some((text) => !text.includes("%") && Number(text.replace(",", ".")) > 1);
  }

  get format(): DateFormat {
    const roles = (["start", "finish"] as const).filter((role) => this.dated.has(role));
    const [first = "2027-03-01"] = this.list.values(...roles, ...this.dated);
    return {
      hasTimes: roles.some((role) => !this.dayOnly.has(role)),
      finishIsExclusive: false,
      format: (moment, example) => formatDateLike(example || first, moment, this.dates.order ?? "dmy"),
    };
  }

  of(row: Row, isSummary: boolean): Pick<PlanTask, "duration" | "constraints" | "progress" | "stored"> {
    const { list } = this;
    // In a file that Entente wrote, these two are its results.
    const isResult = list.columns.some(({ title }) => wordOf(title) === "startslot");
    const usesDeadline = !list.has("finish") && !list.has("duration");
    const stored = isResult
      ? undefined
      : { start: this.moment(row, "start"), finish: this.moment(row, usesDeadline ? "deadline" : "finish", true) };
    const duration = this.durationOf(row);
    if (duration === undefined && !isSummary && stored?.start !== undefined && stored.finish !== undefined)
      this.notes.add(row.at, "a task without a duration lasts the working days from its start to its finish");
    if (stored?.start !== undefined && !isSummary)
      this.notes.routine.add(row.at, "the start column is taken as each task's earliest start");
    const dates: [Constraint["kind"], Constraint["of"], Moment | undefined][] = [
      ["typed", "start", stored?.start],
      ["earliest", "start", this.moment(row, "earliestStart")],
      ["fixed", "start", this.moment(row, "fixedStart")],
      ["latest", "finish", usesDeadline ? undefined : this.moment(row, "deadline", true)],
    ];
    const constraints = dates.flatMap(([kind, of, moment]) => (moment === undefined ? [] : { kind, of, moment }));
    return {
      duration,
      stored,
      constraints: [...constraints, ...this.namedConstraintOf(row)],
      progress: isSummary ? undefined : this.progressOf(row),
    };
  }

  moment(row: Row, role: DateRole, isFinish = false): Moment | undefined {
    const moment = this.written(row, role);
    const isDay = this.dayOnly.has(role) || !/\d:\d\d|^\d+[.,]\d+$/.test(this.list.text(row, role));
    return moment !== undefined && isFinish && isDay && moment % DAY_MINUTES === 0 ? moment + DAY_MINUTES : moment;
  }

  private written(row: Row, role: DateRole): Moment | undefined {
    const text = this.dated.has(role) ? this.list.value(row, role) : "";
    return text === "" ? undefined : this.dates.read(text, row.at);
  }

  private durationOf(row: Row): Span | undefined {
    const { list, notes } = this;
    const [text, column] = [list.value(row, "duration"), list.column("duration")];
    if (text === "") return isYes(list.text(row, "milestone")) ? {} : undefined;
    if (column?.unit === undefined && /^[\d.,]*[1-9][\d.,]*$/.test(text))
      notes.add(row.at, "a duration without a unit is in days");
    if (/\d\s*m$/i.test(text)) notes.add(row.at, 'the unit "m" means minutes; months are "mo"');
    return (
      parseSpan(text, column?.unit ?? "days", (figure) => this.numberOf(figure, row.at)) ??
      fail(
        row.at,
        `${quote(text)} in the column ${quote(column?.title ?? "")} is no duration like 4, 4 days, 2w or 3d 5h`,
      )
    );
  }

  private namedConstraintOf(row: Row): Constraint[] {
    const text = this.list.value(row, "constraintType");
    const [, kind, of] = CONSTRAINT_NAMES.find(([pattern]) => pattern.test(wordOf(text))) ?? [];
    const moment = this.moment(row, "constraintDate", of === "finish");
    if (kind && of && moment !== undefined) return [{ kind, of, moment }];
    if (!UNCONSTRAINED.test(wordOf(text)))
      this.notes.add(row.at, "a constraint that is unknown or has no date is left out", quote(text));
    return [];
  }

  private progressOf(row: Row): Progress | undefined {
    const text = this.list.value(row, "progress");
    const figure =
      text === ""
        ? 0
        : unitsOf(text, row.at, this.numberOf) / (this.progressIsInPercent && !text.includes("%") ? 100 : 1);
    const share = Number.isNaN(figure) && isYes(text) ? 1 : figure;
    if (Number.isNaN(share)) this.notes.add(row.at, "progress that is not a percentage is not read", quote(text));
    if (share > 1) fail(row.at, `the progress ${quote(text)} is above 100%`);
    const [start, finish] = [this.moment(row, "actualStart"), this.moment(row, "actualFinish", true)];
    return start === undefined && finish === undefined && !(share > 0)
      ? undefined
      : { start, finish, share: finish === undefined ? share || 0 : 1 };
  }
}
