import type { Moment } from "../../model/dates.ts";
import { fail } from "../draft.ts";
import { describeTask, type Notes } from "./notes.ts";
import type { Leaf } from "./outline.ts";
import type { Constraint, PlanProject, Span } from "./plan.ts";
import { describeSlot, type SlotConverter } from "./slot-converter.ts";

/** Before rounding. */
export function lengthOf(leaf: Leaf, { calendar }: PlanProject, ruler: SlotConverter): number {
  const { duration, stored, calendar: own = calendar } = leaf;
  if (duration !== undefined) return ruler.length(duration, own);
  if (stored?.start === undefined || stored.finish === undefined)
    return fail(leaf.at, `${describeTask(leaf)} has no duration`);
  if (stored.finish < stored.start) fail(leaf.at, `${describeTask(leaf)} finishes before it starts`);
  return ruler.position(stored.finish, own) - ruler.position(stored.start, own);
}

/** Measures one task in whole slots, and notes what that changes. */
export class TaskRuler {
  /** Why its dates may not be those of its file, as words that can follow "as". */
  cause: string | undefined;
  private readonly calendar: Leaf["calendar"];

  constructor(
    readonly leaf: Leaf,
    private readonly project: PlanProject,
    private readonly ruler: SlotConverter,
    private readonly notes: Notes,
  ) {
    this.cause = leaf.oddity;
    this.calendar = leaf.calendar ?? project.calendar;
  }

  nearestSlot(moment: Moment | undefined): number | undefined {
    return moment === undefined ? undefined : Math.round(this.ruler.position(moment, this.calendar));
  }

  /** The starts that its constraints of these kinds stand for. */
  startsOf(duration: number, kinds: readonly Constraint["kind"][]): number[] {
    const { ruler } = this;
    return this.leaf.constraints
      .filter(({ kind }) => kinds.includes(kind) && ruler.timeline !== undefined)
      .map(({ kind, of, moment, lag = {} }) => {
        const slot = ruler.position(moment, this.calendar) + ruler.length(lag, this.calendar);
        return (kind === "latest" ? Math.floor(slot) : this.roundUp(slot)) - (of === "finish" ? duration : 0);
      });
  }

  duration(): number {
    const slots = this.leaf.duration
      ? this.slotsOf(this.leaf.duration)
      : this.roundUp(lengthOf(this.leaf, this.project, this.ruler));
    if (slots < 0) fail(this.leaf.at, `${describeTask(this.leaf)} has a negative duration`);
    if (slots === 0 && !this.leaf.duration && (this.leaf.stored?.finish ?? 0) > (this.leaf.stored?.start ?? 0))
      this.note("a task whose dates hold no working time becomes a milestone", "they hold no working time");
    return slots;
  }

  slotsOf(span: Span): number {
    const slots = this.ruler.length(span, this.calendar);
    if (span.elapsed && (span.weeks || span.days || span.minutes))
      this.note(
        "elapsed time becomes the working time that covers it on any day of the week",
        "elapsed time counts as working time",
      );
    return this.roundUp(slots);
  }

  private roundUp(slots: number): number {
    if (!Number.isInteger(slots))
      this.note(
        `a duration, lag or date is rounded up to slots of ${describeSlot(this.ruler.calendar)}`,
        "times are rounded",
      );
    return Math.ceil(slots) + 0;
  }

  note(text: string, cause: string): void {
    this.notes.task(this.leaf, text);
    this.cause = cause;
  }
}
