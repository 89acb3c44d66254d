import { SystemError } from "../../../../base/errors.ts";
import { printable } from "../../../../base/text.ts";
import { isAlive } from "../../../../deploy/folder/liveness.ts";
import { resultOfEvent } from "../../../../deploy/site/event-delivery.ts";
import type { InboxEvent } from "../../../../deploy/site/inbox.ts";
import type { SlotFormat } from "../../../../model/time/slots/slot-format.ts";
import { describeResult } from "../../../../run/outcome.ts";
import { showStatus } from "../../../../run/standard-error.ts";
import { formatSitePreview } from "../../../output/site-preview.ts";
import { print } from "../../../output/terminal.ts";

export async function deliverEvent(folder: string, event: InboxEvent, preview: true | undefined, format: SlotFormat) {
  if (!isAlive(folder))
    throw new SystemError(`no agent is serving in ${printable(folder)}; start it, or name its folder with --dir`);
  showStatus("negotiating");
  const result = await resultOfEvent(folder, { event, preview }).finally(() => showStatus(""));
  const text =
    result.status === "previewed"
      ? formatSitePreview(result, format)
      : describeResult("reason" in result ? { ...result, reason: format.withDates(result.reason) } : result, folder);
  print(text);
}
