import { cached } from "../../../../base/collections.ts";
import { type Profile, profileOf } from "../../../../model/capacity/profile.ts";
import { FINEST_SCALE, MAX_UNITS } from "../../../../model/limits.ts";
import { workingTimeIn } from "../../../../model/time/own-time.ts";
import type { DraftResource, Place } from "../../draft.ts";
import { spellingOf } from "../../identity/spelling.ts";
import { ALL_THE_TIME } from "../calendars/combine.ts";
import type { Assignment, PlanCalendar, PlanResource } from "../plan.ts";
import type { PreparedProject } from "../prepare.ts";

/** One resource, as any number of files describe it. */
export class PooledResource {
  /** The description in a resources file, which overrules the plans. */
  listed?: PlanResource;
  readonly descriptions: PlanResource[] = [];
  /** The descriptions in the plans whose tasks need it. */
  readonly used = new Set<PlanResource>();
  readonly users = new Set<PreparedProject>();
  /** What each task that takes time needs, and the slot in which it finishes with unlimited resources. */
  readonly uses: { readonly units: number; readonly lastSlot: number }[] = [];
  /** `settleCapacity` sets `draft` and `isLevelled`. One that is not levelled has enough for all its tasks at once. */
  draft: DraftResource;
  /** The draft with the periods of the settings, as the portfolio will have it. */
  corrected: DraftResource;
  isLevelled = true;
  /** `Choices` sets these two. A member may be chosen for a task that does not name it alone. */
  readonly skills: { readonly name: string; readonly efficiency: number }[] = [];
  isMember = false;
  private totalUnits = 0;
  private scale?: number;
  private givenRota?: PlanCalendar;
  private readonly leaves = new Map<PlanResource | undefined, PlanCalendar | undefined>();

  /** `given` is its description in a native file, which no plan can change. */
  constructor(
    readonly id: string,
    readonly at: Place,
    readonly given?: DraftResource,
  ) {
    this.draft = given ?? { at, id, capacity: 0 };
    this.corrected = this.draft;
  }

  /** In slots. */
  get capacity(): Profile {
    return profileOf(this.corrected.capacity, this.corrected.exceptions);
  }

  get isListed(): boolean {
    return this.given !== undefined || this.listed !== undefined;
  }

  get isShared(): boolean {
    return this.isListed || this.users.size > 1;
  }

  get moveTime(): DraftResource["moveTime"] {
    return this.given ? this.given.moveTime : this.stated("moveTime");
  }

  /** What the resources file says, or else the first plan that says anything. */
  stated<Key extends keyof PlanResource>(key: Key): PlanResource[Key] | undefined {
    return this.descriptions.find((each) => each[key] !== undefined)?.[key];
  }

  /** The names by which a file that is read alone finds it, beside its id. */
  get aliases(): string[] | undefined {
    const names = this.descriptions.flatMap(({ name, code, aliases = [] }) => [
      ...aliases,
      ...(this.id.startsWith(`${name} #`) ? (code ? [code] : []) : [name]),
    ]);
    const others = [...new Set(names)].filter((name) => spellingOf(name) !== spellingOf(this.id));
    return others.length === 0 ? undefined : others;
  }

  addUser(project: PreparedProject, assignments: readonly Assignment[]): void {
    this.users.add(project);
    for (const { resource, units } of assignments) {
      this.used.add(resource);
      // The file may state the limit under another spelling.
      for (const each of this.descriptions) if (each.at.file === resource.at.file) this.used.add(each);
      this.totalUnits += units;
    }
  }

  /** To four decimals, or to fewer if its amounts are so large that they would pass the model's limit. */
  round(units: number): number {
    const parts = this.given?.parts;
    if (parts) return Math.ceil(units * parts - 1e-6) / parts;
    const largest = () =>
      this.descriptions
        .flatMap(({ capacity = 0, periods = [] }) => [capacity, ...periods.map((each) => each.capacity)])
        .reduce((most, each) => Math.max(most, each), Math.max(1, this.totalUnits, this.given?.capacity ?? 0));
    this.scale ??= Math.max(1, Math.min(FINEST_SCALE, 10 ** Math.floor(Math.log10(MAX_UNITS / largest()))));
    return units === 0 ? 0 : Math.max(1, Math.round(units * this.scale)) / this.scale;
  }

  /** The working days that tables or a native file give it. All work that needs it pauses outside them. */
  get rotas(): PlanCalendar[] {
    const { at, given } = this;
    this.givenRota ??= given?.calendar && { at, name: given.calendar.id, ...workingTimeIn(given.calendar) };
    return [this.givenRota, ...this.descriptions.map(({ workingTime }) => workingTime)].flatMap((each) => each ?? []);
  }

  /** The leave that other files than that of `own` state, as a calendar that works at all other times. */
  leaveBeside(own?: PlanResource): PlanCalendar | undefined {
    return cached(this.leaves, own, () => {
      const days = this.descriptions.flatMap((each) => (each === own || !this.isShared ? [] : (each.leave ?? [])));
      const exceptions = new Map(days.map((day) => [day, []]));
      if (days.length === 0) return undefined;
      return { at: this.at, name: `Leave of ${this.id}`, week: ALL_THE_TIME.week, exceptions };
    });
  }
}
