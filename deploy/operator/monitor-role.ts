// `entente agent monitor`: the message log, the clock that follows the date, requests to join, and the operator's page.
import { join } from "node:path";
import { type Entry, MessageLog } from "../../monitor/log/message-log.ts";
import { rotatingFile } from "../../monitor/log/rotating-file.ts";
import { runMonitor } from "../../monitor/monitor.ts";
import { MONITOR } from "../../protocol/address.ts";
import { OWNER_ONLY } from "../../run/output/durable-file.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { answerJoinRequests } from "../join/answer-requests.ts";
import { sendRegister } from "../join/share-register.ts";
import type { RoleOptions, RoleRunner } from "../roles/role-runner.ts";
import { followDate } from "./follow-date.ts";
import { LivePage } from "./live-page.ts";

export function monitorRole(config: ConnectionConfig, options: RoleOptions): RoleRunner {
  const { folder } = config;
  const messages = new MessageLog(rotatingFile(join(folder, "messages.jsonl"), OWNER_ONLY));
  const page = options.page.watch ? new LivePage(config) : undefined;
  const record = (entry: Entry) => {
    page?.liveState.take(entry);
    messages.record(entry);
  };
  return {
    address: MONITOR,
    prepare: async (log) => page?.serve(options.page, log),
    start: (runtime, transport) => {
      page?.connect(runtime);
      answerJoinRequests(runtime, transport.connection, folder);
      sendRegister(runtime, folder);
      return runMonitor(runtime, transport, record, followDate(runtime, folder));
    },
  };
}
