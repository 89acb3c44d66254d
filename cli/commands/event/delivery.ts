// An event goes to the site's own agent through its folder, and never onto the bus.
import { Inbox, type InboxEvent, type InboxResult } from "../../../deploy/inbox.ts";
import { isAlive } from "../../../deploy/liveness.ts";
import { readSiteNotes } from "../../../deploy/site-notes.ts";
import { SystemError } from "../../../model/errors.ts";
import type { SlotFormat } from "../../../model/slot-format.ts";
import { printable } from "../../../model/text.ts";
import { pause } from "../../../protocol/channel.ts";
import { ApprovalNeeded, describeResult } from "../../../run/outcome.ts";
import { systemClock } from "../../../run/system.ts";
import { formatSitePreview } from "../../output/site-preview.ts";
import { showStatus } from "../../output/terminal.ts";

const POLL_MS = 50;
/** An agent that restarts takes its waiting event up again, so the command waits for it this long. */
const ABSENCE_MS = 15_000;

export async function deliverEvent(folder: string, event: InboxEvent, preview: true | undefined, format: SlotFormat) {
  if (!isAlive(folder))
    throw new SystemError(`no agent is serving in ${printable(folder)}; start it, or name its folder with --dir`);
  const inbox = new Inbox(folder);
  showStatus("negotiating");
  const result = await resultOf(inbox, inbox.add(event, preview), folder).finally(() => showStatus(""));
  const text =
    result.status === "previewed"
      ? formatSitePreview(result, format)
      : describeResult("reason" in result ? { ...result, reason: format.withDates(result.reason) } : result, folder);
  process.stdout.write(`${text}\n`);
}

async function resultOf(inbox: Inbox, id: string, folder: string): Promise<InboxResult> {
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
