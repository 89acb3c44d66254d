// The clock that follows the date: the monitor's agent moves it to each new working day, as the operator would.
import type { Runtime } from "../../agents/runtime/runtime.ts";
import { messageOf } from "../../base/text.ts";
import { dayText } from "../../model/time/calendar/dates.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { localDay, parseSlot } from "../../model/time/slots/slot-parsing.ts";
import { requestStatus } from "../../monitor/operator.ts";
import { poll } from "../../monitor/poll.ts";
import { ROUTINE_PREFIX } from "../../protocol/messages/negotiation.ts";
import { requireCommitted } from "../../run/outcome.ts";
import { calendarIn } from "../folder/calendar-file.ts";
import { MarketOperator } from "./market-operator.ts";
import { readPolicyFile } from "./policy-file.ts";

const WAIT_MS = 10_000;
const CHECK_HEARTBEATS = 5;
/** A move that has failed took a negotiation, so the next try comes this much later. */
const RETRY_HEARTBEATS = 300;

/** Returns a function that says why the clock is behind the date, if it is. */
export function followDate(runtime: Runtime, folder: string): () => string | undefined {
  const { clock, log, timing } = runtime;
  let fault: string | undefined;
  let [checkAt, retryAt] = [0, 0];

  const catchUp = async () => {
    const calendar = readPolicyFile(folder).followsDate ? calendarIn(folder) : undefined;
    const format = new SlotFormat(calendar);
    const day = localDay(clock.now());
    if (format.timeline === undefined || day < format.timeline.firstDay) return undefined;
    const today = parseSlot(dayText(day), "start", calendar);
    const status = await requestStatus(runtime, timing.timeoutMs, "date").catch(() => undefined);
    if (!status?.revision || (status.now ?? 0) >= today) return undefined;
    if (status.negotiation !== undefined || clock.now() < retryAt) return fault;
    const outcome = await new MarketOperator(runtime, folder, WAIT_MS).negotiate({ now: today }, {}, ROUTINE_PREFIX);
    if (outcome.status === "failed" && outcome.code === "busy") return fault;
    retryAt = outcome.status === "committed" ? 0 : clock.now() + RETRY_HEARTBEATS * timing.heartbeatMs;
    log.info({ revision: requireCommitted(outcome, undefined).revision, date: format.start(today) }, "moved the clock");
    return undefined;
  };

  poll(runtime, async () => {
    if (!runtime.serving || clock.now() < checkAt) return;
    const found = await catchUp().catch((error: unknown) =>
      `the clock cannot follow the date: ${messageOf(error)}`.slice(0, 1000),
    );
    if (found !== undefined && found !== fault) log.warn({}, found);
    [fault, checkAt] = [found, clock.now() + CHECK_HEARTBEATS * timing.heartbeatMs];
  });
  return () => fault;
}
