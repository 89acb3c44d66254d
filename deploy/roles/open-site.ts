// What the agents of a project and of a resource both do with their folder.

import type { ProjectDescription } from "../../agents/project/project-state.ts";
import type { ResourceDescription } from "../../agents/resource/resource-agent.ts";
import type { Commitment, Storage } from "../../agents/runtime/commit-participant.ts";
import type { StoredInput } from "../../agents/runtime/event-stager.ts";
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { InputError } from "../../base/errors.ts";
import { quote } from "../../base/text.ts";
import { addressOf, roleOf } from "../../protocol/address.ts";
import { writeCalendar } from "../folder/calendar-file.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { diskStorage, readState } from "../folder/state-file.ts";
import { revisionKeeper } from "../site/site-history.ts";
import type { RoleOptions } from "./role-runner.ts";

type SiteDescription = ProjectDescription | ResourceDescription;

const idOf = (description: SiteDescription) =>
  ("project" in description ? description.project : description.resource).id;

/**
 * If the files cannot be read, the agent starts with the description that is in force, so a bad save does not keep it
 * away. An id is the agent's name on the bus, and `read` refuses to change it. At the start, files with another id than
 * the state's are refused by `diskStorage`, because the state may be the one that is wrong.
 */
export function openSite<Description extends SiteDescription, Part extends StoredInput<Description>>(
  role: "project" | "resource",
  { folder, access: { market } }: ConnectionConfig,
  { files, onRevision }: RoleOptions,
  readFiles: () => Description,
) {
  const state = readState<StoredInput<Description>>(folder);
  const { committed, prepared } = state !== undefined && roleOf(state.agent) === role ? state.promises : {};
  const stored = (committed ?? prepared)?.part.description;
  let initial: Description;
  try {
    initial = readFiles();
  } catch (error) {
    if (!(error instanceof InputError) || stored === undefined) throw error;
    initial = stored;
  }
  const id = idOf(initial);
  if (stored === undefined || idOf(stored) === id) writeCalendar(folder, (stored ?? initial).calendar);
  const read = () => {
    const description = readFiles();
    if (idOf(description) === id) return description;
    throw new InputError(files.join(", "), undefined, `the id was ${quote(id)}, and cannot change`);
  };
  const address = addressOf(role, id);
  const disk = diskStorage<Part>(folder, { market, agent: address });
  /** `write` writes the owner's files of a commitment, and gives the text that is kept of its revision. */
  const storageOf = (runtime: Runtime, write: (commitment: Commitment<Part>) => string): Storage<Part> => {
    const keep = revisionKeeper(runtime, folder, onRevision);
    return { ...disk, publish: (commitment) => keep(commitment.revision, write(commitment)) };
  };
  return { address, folder, files, initial, read, storageOf };
}
