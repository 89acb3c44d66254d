// An uploaded plan. It waits in the site's folder, and replaces the saved plan only once it is in force.

import { existsSync, readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { InputError } from "../../../base/errors.ts";
import { prepareReading } from "../../../formats/import/read-file.ts";
import { pause } from "../../../protocol/roles/channel.ts";
import { makeFolder, OWNER_ONLY, replaceFile } from "../../../run/output/durable-file.ts";
import { systemClock } from "../../../run/system.ts";
import type { Upload } from "../../../web/server/upload.ts";
import { stampOf } from "../../folder/stamp.ts";
import type { SiteFiles } from "../files/site-files.ts";
import { Inbox } from "../inbox.ts";
import { ARCHIVE_FOLDER } from "../revision-archive.ts";

const POLL_MS = 100;

export class PlanDraft {
  /** It has the name of the saved plan, as some formats take the project's id from that. The upload's name is no path. */
  readonly path: string;
  private readonly draftFolder: string;

  constructor(
    readonly folder: string,
    readonly planPath: string,
  ) {
    this.draftFolder = join(folder, ".draft");
    this.path = join(this.draftFolder, basename(planPath));
  }

  async take({ name, bytes }: Upload): Promise<void> {
    if (this.isCommitting()) throw new Error("an earlier plan is still being negotiated");
    const type = extname(this.planPath).toLowerCase();
    if (extname(name).toLowerCase() !== type)
      throw new InputError(
        name,
        undefined,
        `it would replace ${basename(this.planPath)}, so it must be a ${type} file too`,
      );
    makeFolder(this.draftFolder, 0o700);
    replaceFile(this.path, bytes, OWNER_ONLY);
    await prepareReading([this.path]);
  }

  /** Resolves once the file is in the place of the saved plan, of which a copy is kept with the revisions. */
  async save(file: string, files: SiteFiles): Promise<void> {
    const isThere = existsSync(this.planPath);
    const target = isThere ? realpathSync(this.planPath) : this.planPath;
    const copies = join(this.folder, ARCHIVE_FOLDER, "plans");
    const keepCopy = () => {
      const time = new Date().toISOString().replaceAll(":", "-");
      makeFolder(copies, 0o700);
      if (existsSync(target))
        files.replace(join(copies, `until-${time}-${basename(this.planPath)}`), readFileSync(target));
      return stampOf([target]);
    };
    let copied = keepCopy();
    files.replace(target, readFileSync(file), isThere ? statSync(target).mode & 0o777 : OWNER_ONLY);
    // Whoever has the file open may still save it.
    for (; files.isWaiting(target); await pause(systemClock, POLL_MS))
      if (stampOf([target]) !== copied) copied = keepCopy();
  }

  /** A plan that is being committed stays. */
  discard(): void {
    if (!this.isCommitting()) rmSync(this.draftFolder, { recursive: true, force: true });
  }

  private isCommitting(): boolean {
    return new Inbox(this.folder).hasNewPlan();
  }
}
