// Gives planners their own files back, changed only where the negotiation has changed them.
import { basename, extname } from "node:path";
import { type PlacedProject, placeProjects } from "../../model/capacity/usage.ts";
import type { Portfolio } from "../../model/plan/portfolio.ts";
import type { Schedule } from "../../model/schedule/schedule.ts";
import type { Timeline } from "../../model/time/slots/timeline.ts";
import { returnMspdi } from "../mspdi/update/updater.ts";
import { returnSheets } from "../sheets/update/updater.ts";
import { WorkbookEditor } from "../sheets/update/workbook-editor.ts";
import { returnXer } from "../xer/update/updater.ts";
import { formatChanges } from "./changes.ts";
import { placementsInTool, withoutDatesFromOthers, withoutFixedStarts } from "./in-tool.ts";
import { projectUpdateOf } from "./project-update.ts";
import type { SourceFile } from "./source.ts";

const WRITERS = { xer: returnXer, mspdi: returnMspdi, csv: returnSheets, workbook: returnSheets };

export interface ReturnedFile {
  readonly bytes: Buffer;
  /** The list of what has moved, as CSV. */
  readonly changes: string;
}

export function canReturn({ format, bytes }: SourceFile): boolean {
  return format !== "workbook" || WorkbookEditor.canEdit(bytes);
}

/** A file that MPXJ has converted comes back in the format that it was converted to. */
export function returnedNameOf({ path, format, isConverted }: SourceFile): string {
  return isConverted ? `${basename(path, extname(path))}.${format === "xer" ? "xer" : "xml"}` : basename(path);
}

/** Gives the function that returns a file; undefined if the schedule has none of that file's projects. */
export function returnFiles(
  portfolio: Portfolio,
  schedule: Schedule,
  timeline: Timeline,
): (source: SourceFile) => ReturnedFile | undefined {
  const placed = placeProjects(portfolio, schedule);
  return (source) => {
    const projects = source.projects.flatMap((inFile) => {
      const scheduled = placed.find(({ project }) => project.id === inFile.id);
      if (scheduled === undefined) return [];
      const inTool = (each: PlacedProject) =>
        withoutFixedStarts(
          placementsInTool(each, timeline, inFile.bookableFrom),
          each === scheduled ? inFile.fixed : new Set(),
        );
      const waitsUnseen = (other: PlacedProject) =>
        other !== scheduled && inTool(other).some(({ hiddenWait }) => hiddenWait);
      const { linkedToOthers } = inFile;
      const placements =
        linkedToOthers.size > 0 && placed.some(waitsUnseen)
          ? withoutDatesFromOthers(inTool(scheduled), linkedToOthers)
          : inTool(scheduled);
      return projectUpdateOf(scheduled, placements, inFile, portfolio.resources, timeline, source.format === "mspdi");
    });
    if (projects.length === 0) return undefined;
    const { bytes, moves } = WRITERS[source.format](source, projects);
    return { bytes, changes: formatChanges(moves) };
  };
}
