// What a site does with each revision once its files are written: it keeps it, and runs the owner's command.
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { messageOf } from "../../base/text.ts";
import { RevisionArchive } from "./revision-archive.ts";
import { RevisionCommand } from "./revision-command.ts";

/** Its function may be called again with the same revision, as after a restart. The commitment stands even if it fails. */
export function revisionKeeper(runtime: Runtime, folder: string, onRevision: string | undefined) {
  const archive = new RevisionArchive(folder);
  const command = onRevision ? new RevisionCommand(onRevision, folder, runtime.log) : undefined;
  runtime.beforeClosing(() => command?.stop());
  return (revision: number, text: string): void => {
    try {
      if (!archive.has(revision, text)) {
        // The run is stored first, so that a crash between the two steps cannot lose it.
        const previous = archive.before(revision);
        command?.add({ revision, previous, changes: archive.changesSince(previous, text) });
        archive.add(revision, text);
      }
    } catch (error) {
      runtime.log.error({ revision, reason: messageOf(error) }, "cannot keep a copy of the revision");
    }
    void command?.runPending();
  };
}
