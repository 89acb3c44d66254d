// An uploaded plan, which waits in the site's folder while it is previewed.
import { readFileSync, realpathSync, rmSync, statSync } from "node:fs";
import { basename, extname, join } from "node:path";
import { InputError } from "../../../base/errors.ts";
import { prepareReading } from "../../../formats/import/read-file.ts";
import { makeFolder, OWNER_ONLY, replaceFile } from "../../../run/output/durable-file.ts";
import type { Upload } from "../../../web/server/upload.ts";
import { ARCHIVE_FOLDER } from "../revision-archive.ts";

export class PlanDraft {
  /** It has the name of the saved plan, as some formats take the project's id from that. The upload's name is no path. */
  readonly path: string;
  private readonly draftFolder: string;

  /** `check` throws `InputError` unless the bytes are a plan of this project that refers to no other file. */
  constructor(
    readonly folder: string,
    readonly planPath: string,
    private readonly check: (path: string, bytes: Buffer) => void,
  ) {
    this.draftFolder = join(folder, ".draft");
    this.path = join(this.draftFolder, basename(planPath));
    this.discard();
  }

  async take({ name, bytes }: Upload): Promise<void> {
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
    this.check(this.path, bytes);
  }

  /** Puts it in the place of the saved plan, of which a copy is kept with the revisions. */
  save(): void {
    const [target, copies] = [realpathSync(this.planPath), join(this.folder, ARCHIVE_FOLDER, "plans")];
    makeFolder(copies, 0o700);
    const time = new Date().toISOString().replaceAll(":", "-");
    replaceFile(join(copies, `until-${time}-${basename(this.planPath)}`), readFileSync(target), OWNER_ONLY);
    replaceFile(target, readFileSync(this.path), statSync(target).mode & 0o777);
  }

  discard(): void {
    rmSync(this.draftFolder, { recursive: true, force: true });
  }
}
