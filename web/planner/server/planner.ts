// What one `entente open` holds: the saved portfolios, and the one that is open.
import { isDeepStrictEqual } from "node:util";
import { NO_SETTINGS } from "../../../formats/settings/schema.ts";
import { importPortfolio } from "../../../run/portfolio/archive.ts";
import { isKeptPortfolio, PortfolioFolder } from "../../../run/portfolio/portfolio-folder.ts";
import { newRecord } from "../../../run/portfolio/record.ts";
import { nameForNew, pathForNew, savedPortfolios } from "../../../run/portfolio/saved-portfolios.ts";
import type { Upload } from "../../server/upload.ts";
import type { PlannerState } from "../state.ts";
import { placeFiles } from "./dropped-files.ts";
import type { JobRunner } from "./jobs/job-runner.ts";
import { NOTHING_READ, Workspace, type WorkspaceState } from "./workspace.ts";

const NONE_OPEN: WorkspaceState = {
  kept: null,
  reading: NOTHING_READ.reading,
  settings: NO_SETTINGS,
  result: null,
  answers: [],
  isOutdated: false,
};

/** Changes are made one at a time, in the order in which they are asked for. */
export class Planner {
  workspace: Workspace | undefined;
  private saved: PlannerState["saved"];
  private queue: Promise<unknown> = Promise.resolve();

  /** `dir` is the folder that the user has named for a portfolio. */
  constructor(
    readonly runner: JobRunner,
    private readonly dir?: string,
  ) {
    this.saved = savedPortfolios(dir);
  }

  get state(): PlannerState {
    return { ...(this.workspace?.state ?? NONE_OPEN), saved: this.saved, job: this.runner.job };
  }

  /** If none is open, the change starts a portfolio. */
  change<Result>(action: (workspace: Workspace) => Result | Promise<Result>): Promise<Result> {
    return this.inTurn(async () => {
      this.workspace ??= new Workspace(this.newFolder(), this.runner);
      await this.follow();
      return action(this.workspace);
    });
  }

  /** Shows what another page, or a command, has saved in the same folder. */
  refresh(): Promise<void> {
    return this.inTurn(() => this.follow(), false);
  }

  /** Without a path, it closes the open one. */
  open(path?: string): Promise<void> {
    return this.inTurn(() => this.enter(path === undefined ? undefined : this.folderAt(path)));
  }

  /** It is saved with its first change. */
  create(): Promise<void> {
    return this.inTurn(() => this.enter(this.newFolder()));
  }

  import(archive: Upload): Promise<void> {
    return this.inTurn(async () => this.enter(await importPortfolio(archive, (name) => this.pathFor(name))));
  }

  delete(path: string): Promise<void> {
    return this.inTurn(async () => {
      await this.folderAt(path).delete();
      await this.enter(this.workspace?.folder.path === path ? undefined : this.workspace?.folder);
    });
  }

  /** A page can name no folder but a listed one. */
  folderAt(path: string): PortfolioFolder {
    if (!this.saved.some((each) => each.path === path)) throw new Error("there is no such portfolio");
    return new PortfolioFolder(path);
  }

  private async enter(folder: PortfolioFolder | undefined): Promise<void> {
    if (folder !== this.workspace?.folder) {
      const workspace = folder && new Workspace(folder, this.runner);
      await workspace?.show();
      // Files may have been dropped just before a crash.
      if (workspace) await placeFiles(workspace);
      this.workspace = workspace;
    }
  }

  private async follow(): Promise<void> {
    const { workspace } = this;
    if (workspace === undefined) return;
    if (workspace.folder.record.serial > 0 && !isKeptPortfolio(workspace.folder.path)) {
      await this.enter(undefined);
      throw new Error("the portfolio has been deleted or moved");
    }
    if (workspace.folder.refresh()) await workspace.show();
  }

  private newFolder(): PortfolioFolder {
    const name = nameForNew(this.freeDir());
    return new PortfolioFolder(this.pathFor(name), newRecord(name, NO_SETTINGS));
  }

  private pathFor(name: string): string {
    return this.freeDir() ?? pathForNew(name);
  }

  private freeDir(): string | undefined {
    return this.dir === undefined || isKeptPortfolio(this.dir) ? undefined : this.dir;
  }

  private inTurn<Result>(change: () => Promise<Result>, mayChangeList = true): Promise<Result> {
    const done = this.queue.then(change).finally(() => mayChangeList && this.listAgain());
    this.queue = done.catch(() => {});
    return done;
  }

  private listAgain(): void {
    const saved = savedPortfolios(this.dir);
    if (!isDeepStrictEqual(saved, this.saved)) this.saved = saved;
  }
}
