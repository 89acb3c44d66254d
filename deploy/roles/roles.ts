// What each role of `entente agent` reads before it connects, and runs once it has.

import { join } from "node:path";
import { runDirector } from "../../agents/director/director.ts";
import { LiveState } from "../../monitor/live/live-state.ts";
import { type Entry, MessageLog } from "../../monitor/log/message-log.ts";
import { rotatingFile } from "../../monitor/log/rotating-file.ts";
import { runMonitor } from "../../monitor/monitor.ts";
import { DIRECTOR, MEDIATOR, MONITOR, type Role } from "../../protocol/address.ts";
import { OWNER_ONLY } from "../../run/output/durable-file.ts";
import { calendarIn, invitedResourcesBeside } from "../folder/calendar-file.ts";
import type { ConnectionConfig } from "../folder/connection-config.ts";
import { followDate } from "../operator/follow-date.ts";
import { startLivePage } from "../operator/live-page.ts";
import { startMediator } from "./mediator-role.ts";
import { projectRole } from "./project-role.ts";
import { resourceRole } from "./resource-role.ts";
import type { RoleOptions, RoleRunner } from "./role-runner.ts";

export const ROLE_RUNNERS: Readonly<Record<Role, (config: ConnectionConfig, options: RoleOptions) => RoleRunner>> = {
  director: () => ({ address: DIRECTOR, start: runDirector }),

  mediator: (config, { replicas }) => ({
    address: MEDIATOR,
    start: (runtime, transport) => startMediator(runtime, transport, config, replicas),
  }),

  monitor: ({ folder }, { page }) => {
    const log = new MessageLog(rotatingFile(join(folder, "messages.jsonl"), OWNER_ONLY));
    const liveState = page.watch
      ? new LiveState({ calendar: calendarIn(folder), resources: invitedResourcesBeside(folder) })
      : undefined;
    const start: RoleRunner["start"] = async (runtime, transport) => {
      if (liveState !== undefined) await startLivePage(runtime, liveState, folder, page);
      const record = (entry: Entry) => {
        liveState?.take(entry);
        log.record(entry);
      };
      await runMonitor(runtime, transport, record, followDate(runtime, folder));
    };
    return { address: MONITOR, start };
  },

  resource: resourceRole,
  project: projectRole,
};
