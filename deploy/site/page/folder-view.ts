// What a site's page shows of its folder. Nothing in that folder is of another site's plan, and the page has no other source.

import { existsSync, readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { DIARY_NAME } from "../../../formats/results/diary-file.ts";
import { readTextFile } from "../../../formats/text/text-file.ts";
import { diffSchedules, type ProjectChange } from "../../../monitor/revisions/schedule-diff.ts";
import { purposeOf } from "../../../run/output/purpose.ts";
import { REPORT_FILE, reportDataOf } from "../../../run/output/report-file.ts";
import type { SiteState } from "../../../web/site/state.ts";
import { stampOf } from "../../folder/stamp.ts";
import { SCHEDULE_FILE } from "../files/project-files.ts";
import { BOOKINGS_CALENDAR } from "../files/site-calendar.ts";
import { ARCHIVE_FOLDER, revisionsIn } from "../revision-archive.ts";
import { readRevision } from "../revision-file.ts";

type Parts = Pick<SiteState, "report" | "revisions" | "downloads">;

const OWN_FILES: Readonly<Record<string, string | undefined>> = {
  [BOOKINGS_CALENDAR]: "Your bookings, for a calendar program",
  [DIARY_NAME]: "Which unit you have on each day",
  [REPORT_FILE]: undefined,
  [SCHEDULE_FILE]: undefined,
};

export class FolderView {
  private readonly cache = new Map<keyof Parts, { stamp: string; value: unknown }>();

  constructor(private readonly folder: string) {}

  /** A part that has not changed is the same object as before. */
  current(): Parts {
    const path = join(this.folder, SCHEDULE_FILE);
    const [stamp, archive, files] = [stampOf([path]), join(this.folder, ARCHIVE_FOLDER), this.files()];
    return {
      report: this.cached("report", stamp, () =>
        existsSync(path) ? reportDataOf(readTextFile(path), this.folder) : null,
      ),
      revisions: this.cached("revisions", stamp + stampOf([archive]), () =>
        [...revisionsIn(archive)].map(([revision, file]) => ({ revision, savedAt: statSync(file).mtimeMs })),
      ),
      downloads: this.cached("downloads", stampOf([...files.values()]), () =>
        [...files].map(([name, file]) => ({
          name,
          purpose: OWN_FILES[name] ?? purposeOf(name),
          bytes: statSync(file).size,
        })),
      ),
    };
  }

  /** The paths of the only files that the page hands out, by name. */
  files(): Map<string, string> {
    const out = join(this.folder, "out");
    const filesIn = (folder: string) =>
      (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
        .filter((entry) => entry.isFile() && !entry.name.endsWith(".tmp"))
        .map(({ name }) => join(folder, name));
    const returned = [join(out, "original"), out].flatMap(filesIn).map((path) => [relative(out, path), path] as const);
    const own = Object.keys(OWN_FILES).map((name) => [name, join(this.folder, name)] as const);
    return new Map([...returned, ...own.filter(([, path]) => existsSync(path))]);
  }

  /** Since the kept revision before it. Undefined for the first, and for one that is not kept. */
  changesOf(revision: number): ProjectChange[] | undefined {
    const kept = [...revisionsIn(join(this.folder, ARCHIVE_FOLDER))];
    const index = kept.findIndex(([number]) => number === revision);
    const [before, after] = index < 1 ? [] : kept.slice(index - 1, index + 1).map(([, path]) => readRevision(path));
    return before && after && "projects" in before && "projects" in after ? diffSchedules(before, after) : undefined;
  }

  private cached<Part>(key: keyof Parts, stamp: string, read: () => Part): Part {
    if (this.cache.get(key)?.stamp !== stamp) this.cache.set(key, { stamp, value: read() });
    return this.cache.get(key)?.value as Part;
  }
}
