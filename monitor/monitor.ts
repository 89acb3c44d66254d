import { join } from "../agents/runtime/membership.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import { messageOf } from "../base/text.ts";
import type { Transport } from "../bus/transport.ts";
import { roleOf } from "../protocol/address.ts";
import { progress } from "../protocol/messages/negotiation.ts";
import { type Entry, entryOf } from "./log/message-log.ts";
import { SiteQuota } from "./log/site-quota.ts";

/** The agent that logs a standing market's traffic, except its tentative rounds. It takes no part in allocation. */
export async function runMonitor(
  runtime: Runtime,
  transport: Transport,
  record: (entry: Entry) => void,
  otherFault: () => string | undefined,
): Promise<void> {
  let fault: string | undefined;
  const quota = new SiteQuota();
  const floodFault = () => {
    const sites = quota.exceeded(runtime.clock.now()).join(", ").slice(0, 1000);
    return sites === ""
      ? undefined
      : `${sites} has too much traffic; its messages are not logged for the rest of this hour`;
  };
  await transport.observe((route, payload) => {
    const time = Math.round(runtime.clock.now());
    // The answers to a flood count for the site that caused them.
    const site = roleOf(route.from) === route.from ? route.to : route.from;
    if (!quota.admits(site, payload.length, time)) return;
    try {
      record(entryOf(route, payload, time));
      fault = undefined;
    } catch (error) {
      if (fault === undefined) runtime.log.error({ err: error }, "cannot log a message");
      fault = `its message log is incomplete: ${messageOf(error)}`.slice(0, 200);
    }
  }, false);
  // The log has it, like any other message.
  runtime.responder.hear(progress, () => {});
  await join(
    runtime,
    { role: "monitor" },
    { condition: () => ({ fault: fault ?? floodFault() ?? otherFault() }), takeOver: () => {}, onHeartbeat: () => {} },
  );
}
