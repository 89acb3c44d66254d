import type { Profile } from "../capacity/profile.ts";
import type { WorkCalendar } from "../time/own-time.ts";
import type { ByProject, Unit } from "./moves.ts";

/** A renewable resource: shared when the portfolio lists it, local when a project does. */
export interface Resource {
  readonly id: string;
  readonly name?: string;
  /** Other names that plans use for it. */
  readonly aliases?: readonly string[];
  /** Whole units in each slot. */
  readonly capacity: Profile;
  /** Whole units in one of the user's units: 2 where half a person can be booked, otherwise 1. */
  readonly scale: number;
  /** The cost of one whole unit for one slot. */
  readonly price: number;
  readonly skills: readonly Skill[];
  /** The ids of the only projects that may use it. */
  readonly allowed?: readonly string[];
  /** Work that needs it pauses outside these hours. The modes that need it have this among their calendars. */
  readonly calendar?: WorkCalendar;
  /** One for each of the user's units. `capacity` already lacks those that are away. */
  readonly units?: readonly Unit[];
  /** The slots and the money that it takes to bring one of the user's units from another project. */
  readonly moveTime?: ByProject<number>;
  readonly moveCost?: ByProject<number>;
}

export interface Skill {
  readonly name: string;
  /** 1 is standard speed; at 0.5 the work takes twice as long. */
  readonly efficiency: number;
}
