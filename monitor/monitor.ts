import { join } from "../agents/runtime/membership.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import type { Transport } from "../bus/transport.ts";
import { messageOf } from "../model/text.ts";
import { progress } from "../protocol/negotiation.ts";
import { type Entry, entryOf } from "./log/message-log.ts";

/** The agent that logs a standing market's traffic, except its tentative rounds. It takes no part in allocation. */
export async function runMonitor(
  runtime: Runtime,
  transport: Transport,
  record: (entry: Entry) => void,
): Promise<void> {
  let fault: string | undefined;
  await transport.observe((route, payload) => {
    try {
      record(entryOf(route, payload, Math.round(runtime.clock.now())));
      fault = undefined;
    } catch (error) {
      if (fault === undefined) runtime.log.error({ err: error }, "cannot log a message");
      fault = `its message log is incomplete: ${messageOf(error)}`.slice(0, 200);
    }
  }, false);
  // The log has it, like any other message.
  runtime.responder.hear(progress, () => {});
  await join(runtime, { role: "monitor" }, { condition: () => ({ fault }), takeOver: () => {}, onHeartbeat: () => {} });
}
