// What a site does with each revision once its files are written: it keeps it, and runs the owner's command.
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { defined } from "../../base/defined.ts";
import { messageOf } from "../../base/text.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { RevisionArchive } from "./revision-archive.ts";
import { RevisionCommand } from "./revision-command.ts";

export class SiteHistory {
  private readonly archive: RevisionArchive;
  private command: RevisionCommand | undefined;
  private log: Log | undefined;

  constructor(
    private readonly folder: string,
    private readonly onRevision: string | undefined,
  ) {
    this.archive = new RevisionArchive(folder);
  }

  /** Call it before the agent can commit. */
  start(runtime: Runtime): void {
    this.log = runtime.log;
    if (this.onRevision) this.command = new RevisionCommand(this.onRevision, this.folder, runtime.log);
    runtime.beforeClosing(() => this.command?.stop());
  }

  /** It may be called again with the same revision, as after a restart. The commitment stands even if this fails. */
  take(revision: number, text: string): void {
    const { archive, command } = this;
    try {
      if (!archive.has(revision, text)) {
        // The run is stored first, so that a crash between the two steps cannot lose it.
        const previous = archive.before(revision);
        command?.add({ revision, previous, changes: archive.changesSince(previous, text) });
        archive.add(revision, text);
      }
    } catch (error) {
      defined(this.log, "the log").error({ revision, reason: messageOf(error) }, "cannot keep a copy of the revision");
    }
    void command?.runPending();
  }
}
