// A planner's file as it was when it was read, kept so that it can be returned with new dates.

import type { Draft, DraftProject, Place } from "../import/draft.ts";
import { taskMeant } from "../settings/find-task.ts";
import type { TaskCorrection } from "../settings/schema.ts";
import type { TaskListLayout } from "../sheets/headers/layout.ts";
import type { Table } from "../sheets/tables/table.ts";

export interface SourceContent {
  readonly path: string;
  readonly format: "xer" | "mspdi" | "csv" | "workbook";
  readonly bytes: Buffer;
  /** That of text which is not Unicode. */
  readonly codePage?: string;
  /** The bytes are MPXJ's conversion of the file. */
  readonly isConverted?: boolean;
  /** It has the markers of an earlier negotiation. A task list has columns of Entente instead. */
  readonly isMarked?: boolean;
  /** Of a CSV file or a workbook: the cells as they stand in it, and where the tasks are. */
  readonly tables?: readonly Table[];
  readonly layouts?: readonly TaskListLayout[];
}

export interface SourceFile extends SourceContent {
  readonly projects: readonly SourceProject[];
}

export interface SourceProject extends Pick<DraftProject, "storedDates">, Pick<Draft, "bookableFrom"> {
  /** As in the portfolio. */
  readonly id: string;
  /** Of its tasks and summaries, by their ids. */
  readonly places: ReadonlyMap<string, Place>;
  /** The ids of its tasks that have a link from another project. */
  readonly linkedToOthers: ReadonlySet<string>;
  /** The ids of its tasks whose start the settings fix, of which its file knows nothing. */
  readonly fixed: ReadonlySet<string>;
  /** The ids of its resources that are local only because no other plan uses them. */
  readonly shareable: ReadonlySet<string>;
}

export function sourceFileOf(
  content: SourceContent,
  draft: Draft,
  decisions: readonly TaskCorrection[] = [],
): SourceFile {
  const projects = draft.projects.map(({ id = "", groups = [], activities, resources, storedDates }) => ({
    id,
    storedDates,
    bookableFrom: draft.bookableFrom,
    places: new Map([...groups, ...activities].map((task) => [task.id, task.at])),
    linkedToOthers: new Set(activities.filter(({ externalLinks }) => externalLinks?.length).map(({ id }) => id)),
    fixed: new Set(
      decisions
        .flatMap((each) => (each.project === id && each.pinnedStart !== undefined && taskMeant(activities, each)) || [])
        .flatMap((each) => (each.pinnedStart === undefined ? each.id : [])),
    ),
    shareable: new Set(resources.filter(({ isShareable }) => isShareable).map(({ id }) => id)),
  }));
  return { ...content, projects };
}
