// The past revisions of a site, in `revisions/` of its folder. None is ever removed.
import { existsSync, readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { InputError } from "../../base/errors.ts";
import { makeFolder, OWNER_ONLY, replaceFile, writing } from "../../run/output/durable-file.ts";
import { countChanges, diffRevisions, parseRevision, readRevision } from "./revision-file.ts";

export const ARCHIVE_FOLDER = "revisions";
/** The files of older revisions are gzipped. */
const PLAIN_REVISIONS = 20;

/** The paths by revision, in rising order. `simulate --out` names its files in the same way. */
export function revisionsIn(folder: string): Map<number, string> {
  const found = (existsSync(folder) ? readdirSync(folder) : []).flatMap((name) => {
    const number = /^revision-(\d+)\.json(\.gz)?$/.exec(name)?.[1];
    return number === undefined ? [] : [[Number(number), join(folder, name)] as const];
  });
  return new Map(found.sort(([a], [b]) => a - b));
}

export class RevisionArchive {
  private readonly folder: string;

  constructor(siteFolder: string) {
    this.folder = join(siteFolder, ARCHIVE_FOLDER);
  }

  has(revision: number, text: string): boolean {
    return this.changesSince(revision, text) === 0;
  }

  /** The last kept revision before this one. */
  before(revision: number): number | undefined {
    return [...revisionsIn(this.folder).keys()].findLast((each) => each < revision);
  }

  /** Undefined if that revision is not kept, or cannot be read. */
  changesSince(revision: number | undefined, text: string): number | undefined {
    const path = revision === undefined ? undefined : revisionsIn(this.folder).get(revision);
    if (path === undefined) return undefined;
    try {
      return countChanges(diffRevisions(readRevision(path), parseRevision({ path, text })));
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  }

  /** A number is used again if the market has started anew. The files from that number on then move to a subfolder. */
  add(revision: number, text: string): void {
    makeFolder(this.folder, 0o700);
    const kept = [...revisionsIn(this.folder)];
    if (kept.some(([number]) => number === revision)) {
      const aside = join(this.folder, `replaced-${new Date().toISOString().replaceAll(":", "-")}`);
      makeFolder(aside, 0o700);
      for (const [number, path] of kept)
        if (number >= revision) writing(path, () => renameSync(path, join(aside, basename(path))));
    }
    replaceFile(join(this.folder, `revision-${revision}.json`), text, OWNER_ONLY);
    for (const path of [...revisionsIn(this.folder).values()].slice(0, -PLAIN_REVISIONS)) {
      if (path.endsWith(".gz")) continue;
      replaceFile(`${path}.gz`, gzipSync(readFileSync(path)), OWNER_ONLY);
      rmSync(path);
    }
  }
}
