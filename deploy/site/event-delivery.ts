// An event goes to the site's own agent through its folder, and never onto the bus.
import { SystemError } from "../../base/errors.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { ApprovalNeeded } from "../../run/outcome.ts";
import { systemClock } from "../../run/system.ts";
import { isAlive } from "../folder/liveness.ts";
import { Inbox, type InboxEntry, type InboxResult } from "./inbox.ts";
import { readSiteNotes } from "./site-notes.ts";

const POLL_MS = 50;
/** An agent that restarts takes its waiting event up again, so the command waits for it this long. */
const ABSENCE_MS = 15_000;

/** Puts the event into the inbox, and waits for its result. */
export async function resultOfEvent(folder: string, entry: InboxEntry): Promise<InboxResult> {
  const inbox = new Inbox(folder);
  const id = inbox.add(entry);
  for (let aliveAt = Date.now(); ; await pause(systemClock, POLL_MS)) {
    const result = inbox.collect(id);
    if (result !== undefined) return result;
    if (isAlive(folder)) aliveAt = Date.now();
    if (Date.now() - aliveAt > ABSENCE_MS)
      throw new SystemError("the agent has gone; it will take the event up when it is back");
    const { held } = readSiteNotes(folder);
    if (held?.id === id)
      throw new ApprovalNeeded(
        "this delays a project by more than the policy allows, and waits for the operator's approval; entente status in this folder shows what becomes of it",
      );
    if (held === undefined) continue;
    const isPreview = inbox.dropPreview(id);
    throw new ApprovalNeeded(
      `an earlier ${held.kind} event waits for the operator's approval; ${isPreview ? "preview this one after" : "this one follows"} the decision`,
    );
  }
}
