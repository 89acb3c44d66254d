// What a site's page shows of its folder. Nothing in that folder is of another site's plan, and the page has no other source.
import { existsSync, readdirSync, statSync } from "node:fs";
import { join, relative } from "node:path";
import { messageOf } from "../../../base/text.ts";
import { readTextFile } from "../../../formats/text/text-file.ts";
import { diffSchedules, type ProjectChange } from "../../../monitor/revisions/schedule-diff.ts";
import { purposeOf } from "../../../run/output/purpose.ts";
import { REPORT_FILE, reportDataOf } from "../../../run/output/report-file.ts";
import type { Download } from "../../../web/planner/state.ts";
import type { SiteState } from "../../../web/site/state.ts";
import { isAlive } from "../../folder/liveness.ts";
import { ARCHIVE_FOLDER, revisionsIn } from "../revision-archive.ts";
import { readRevision } from "../revision-file.ts";
import { readSiteNotes } from "../site-notes.ts";
import { stampOf } from "../watch-site-folder.ts";

type Parts = Pick<SiteState, "report" | "revisions" | "downloads" | "notes">;

export class FolderView {
  private readonly cache = new Map<keyof Parts, { stamp: string; value: unknown }>();
  private last: Parts = { report: null, revisions: [], downloads: [], notes: [] };

  constructor(private readonly folder: string) {}

  /** A part that has not changed is the same object as before. If a file cannot be read, the last state stands. */
  current(): Parts {
    const path = join(this.folder, "schedule.json");
    const unchanged = <Part>(key: keyof Parts, value: Part) => this.cached(key, JSON.stringify(value), () => value);
    try {
      const [stamp, archive] = [stampOf([path]), join(this.folder, ARCHIVE_FOLDER)];
      this.last = {
        report: this.cached("report", stamp, () =>
          existsSync(path) ? reportDataOf(readTextFile(path), this.folder) : null,
        ),
        revisions: this.cached("revisions", stamp + stampOf([archive]), () =>
          [...revisionsIn(archive)].map(([revision, file]) => ({ revision, savedAt: statSync(file).mtimeMs })),
        ),
        downloads: unchanged("downloads", [...this.files()].map(downloadOf)),
        notes: unchanged("notes", this.notes()),
      };
      return this.last;
    } catch (error) {
      return { ...this.last, notes: unchanged("notes", [messageOf(error)]) };
    }
  }

  /** The paths of the only files that the page hands out, by name. */
  files(): Map<string, string> {
    const out = join(this.folder, "out");
    const filesIn = (folder: string) =>
      (existsSync(folder) ? readdirSync(folder, { withFileTypes: true }) : [])
        .filter((entry) => entry.isFile() && !entry.name.endsWith(".tmp"))
        .map(({ name }) => join(folder, name));
    const returned = [join(out, "original"), out].flatMap(filesIn).map((path) => [relative(out, path), path] as const);
    const own = [REPORT_FILE, "schedule.json"].map((name) => [name, join(this.folder, name)] as const);
    return new Map([...returned, ...own.filter(([, path]) => existsSync(path))]);
  }

  /** Since the kept revision before it. Undefined for the first, and for one that is not kept. */
  changesOf(revision: number): ProjectChange[] | undefined {
    const kept = [...revisionsIn(join(this.folder, ARCHIVE_FOLDER))];
    const index = kept.findIndex(([number]) => number === revision);
    const [before, after] = index < 1 ? [] : kept.slice(index - 1, index + 1).map(([, path]) => readRevision(path));
    return before && after && "projects" in before && "projects" in after ? diffSchedules(before, after) : undefined;
  }

  private notes(): string[] {
    const { refused, stale, held, decided } = readSiteNotes(this.folder);
    return [
      !isAlive(this.folder) && "The agent is not connected to the market. It keeps trying.",
      stale &&
        "This site lacks its last commitment, which stands. Check its files, and run entente event confirm in its folder.",
      refused && `The saved plan is refused, and the earlier one stays in force: ${refused}`,
      held && `This site's ${held.kind} event waits for the operator's approval.`,
      decided && `After it waited for approval, ${decided}.`,
    ].flatMap((note) => note || []);
  }

  private cached<Part>(key: keyof Parts, stamp: string, read: () => Part): Part {
    if (this.cache.get(key)?.stamp !== stamp) this.cache.set(key, { stamp, value: read() });
    return this.cache.get(key)?.value as Part;
  }
}

function downloadOf([name, path]: readonly [string, string]): Download {
  return { name, purpose: purposeOf(name), bytes: statSync(path).size };
}
