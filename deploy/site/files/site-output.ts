// The files that a project's agent writes for its planner, in `out/` of its folder.
import { join } from "node:path";
import { messageOf } from "../../../base/text.ts";
import type { SourceFile } from "../../../formats/returned/source.ts";
import type { Portfolio } from "../../../model/plan/portfolio.ts";
import type { ProjectSchedule } from "../../../model/schedule/schedule.ts";
import { OutputFolder } from "../../../run/output/output-folder.ts";
import { type PlanFormat, preparePlanFiles } from "../../../run/output/plan-files.ts";
import { warn } from "../../../run/standard-error.ts";
import type { SiteFiles } from "./site-files.ts";

interface Reading {
  /** Of the project's description, as the agent's state has it. */
  readonly digest: string;
  readonly portfolio: Portfolio;
  readonly sources: readonly SourceFile[];
}

/** Writes a schedule only into the plan for which it was negotiated: a changed file may not be in force yet, or ever. */
export class SiteOutput {
  private latest?: Reading;
  private inForce?: Reading;
  private committed?: Reading & { readonly schedule: ProjectSchedule };

  constructor(
    private readonly folder: string,
    private readonly files: readonly string[],
    private readonly formats: readonly PlanFormat[],
    private readonly written: SiteFiles,
  ) {}

  /** An edit that changes nothing of the plan, such as a note, causes no negotiation, but belongs in the returned file. */
  takeReading(reading: Reading): void {
    this.latest = reading;
    if (reading.digest === this.committed?.digest) this.write();
  }

  /** `portfolio` is the stored plan. It serves when the agent has never read the files that are in force. */
  takeCommit(digest: string, portfolio: Portfolio, schedule: ProjectSchedule): void {
    this.committed = { digest, portfolio, sources: [], schedule };
    this.write();
  }

  /** The planner's files that gave the plan with this digest, if the agent has read them. */
  sourcesOf(digest: string): readonly SourceFile[] {
    return this.readingOf(digest)?.sources ?? [];
  }

  private readingOf(digest: string | undefined): Reading | undefined {
    return [this.latest, this.inForce].find((reading) => reading?.digest === digest);
  }

  private write(): void {
    const { committed } = this;
    this.inForce = this.readingOf(committed?.digest);
    if (committed === undefined) return;
    const { portfolio, sources } = this.inForce ?? committed;
    const hasOriginal = sources.some(({ projects }) => projects.length > 0);
    const formats = this.formats.filter((format) => format !== "original" || hasOriginal);
    if (formats.length === 0) return;
    // The commitment stands even if these files cannot be made.
    try {
      const out = new OutputFolder(join(this.folder, "out"), this.files);
      out.replace = (name, contents) => this.written.replace(out.pathOf(name), contents, 0o666);
      preparePlanFiles(out, formats, portfolio, { sources })(portfolio, { projects: [committed.schedule] });
    } catch (error) {
      warn(messageOf(error));
    }
  }
}
