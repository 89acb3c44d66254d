// What a reader makes of one file: the model as the user wrote it, unchecked, with the place of every part.
import type { Group, Link, Mode } from "../model/activity.ts";
import type { Calendar } from "../model/calendar.ts";
import { InputError } from "../model/errors.ts";
import type { Period } from "../model/profile.ts";
import type { Skill } from "../model/resource.ts";
import type { SkillNeed } from "../model/skills.ts";
import type { Terms } from "../model/terms.ts";

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface Draft {
  readonly name?: string;
  readonly calendar?: Calendar & { readonly at: Place };
  readonly resources: readonly DraftResource[];
  readonly projects: readonly DraftProject[];
}

/** Units may still be fractions. */
export interface DraftResource {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  readonly capacity: number;
  readonly exceptions?: readonly Period[];
  /** Into how many parts a unit can be booked. Without it, as many as the amounts need. */
  readonly parts?: number;
  readonly price?: number;
  readonly skills?: readonly Skill[];
  readonly allowed?: readonly string[];
}

export interface DraftProject extends Partial<Terms> {
  readonly at: Place;
  /** Benchmark projects have none, and are numbered p1, p2, ... in input order. */
  readonly id?: string;
  readonly name?: string;
  readonly resources: readonly DraftResource[];
  /** Resources that are local unless another file shares one of the same id, as in a PSPLIB file. */
  readonly fallbackResources?: readonly DraftResource[];
  readonly groups?: readonly (Group & { readonly at: Place })[];
  readonly activities: readonly DraftActivity[];
}

export interface DraftActivity {
  readonly at: Place;
  readonly id: string;
  readonly name?: string;
  readonly parent?: string;
  readonly modes: readonly DraftMode[];
  readonly links: readonly (Link & { readonly at?: Place })[];
  readonly earliestStart?: number;
  readonly pinnedStart?: number;
}

export interface DraftMode extends Mode {
  readonly at: Place;
  readonly skills?: readonly SkillNeed[];
}

export interface ReadOptions {
  /** Take each PSPLIB project's delay weight from its `tardcost`, instead of 1. */
  readonly fileWeights?: boolean;
  /** The files are one part of a market: they may have no project, and a project may follow one from elsewhere. */
  readonly partial?: boolean;
  readonly onWarning?: (warning: string) => void;
}

export function fail({ file, line }: Place, cause: string): never {
  throw new InputError(file, `line ${line}`, cause);
}

/** How a message about `here` refers to another place. */
export function describePlace(other: Place, here: Place): string {
  return other.file === here.file ? `line ${other.line}` : `${other.file}, line ${other.line}`;
}
