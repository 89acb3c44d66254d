// What each role of `entente agent` reads before it connects, and runs once it has.

import { join } from "node:path";
import { runDirector } from "../agents/director/director.ts";
import { type ProjectDescription, type ProjectState, runProjectAgent } from "../agents/project/project-agent.ts";
import { type ResourceDescription, type ResourceState, runResourceAgent } from "../agents/resource/resource-agent.ts";
import { digestOf } from "../agents/runtime/event-stager.ts";
import type { Runtime } from "../agents/runtime/runtime.ts";
import type { NatsTransport } from "../bus/nats.ts";
import type { ReadOptions } from "../formats/draft.ts";
import { formatSiteSchedule } from "../formats/exports/schedule.ts";
import type { SourceFile } from "../formats/original/source.ts";
import { InputError } from "../model/errors.ts";
import type { Portfolio } from "../model/portfolio.ts";
import { messageOf, quote } from "../model/text.ts";
import { LiveState } from "../monitor/live/live-state.ts";
import { MessageLog } from "../monitor/log/message-log.ts";
import { rotatingFile } from "../monitor/log/rotating-file.ts";
import { runMonitor } from "../monitor/monitor.ts";
import { addressOf, DIRECTOR, MEDIATOR, MONITOR, type Role } from "../protocol/address.ts";
import { amend } from "../protocol/amendment.ts";
import { pause } from "../protocol/channel.ts";
import { Refusal } from "../protocol/interaction.ts";
import type { WatchFlags } from "../run/live-page-options.ts";
import { MECHANISMS, SUPPLIERS } from "../run/mechanisms.ts";
import { OWNER_ONLY, replaceFile } from "../run/output/durable-file.ts";
import type { PlanFormat } from "../run/output/plan-files.ts";
import { formatReport, REPORT_FILE } from "../run/output/report-file.ts";
import { warn } from "../run/standard-error.ts";
import { calendarIn } from "./calendar-file.ts";
import type { ConnectionConfig } from "./connection-config.ts";
import { Inbox } from "./inbox.ts";
import { startLivePage } from "./live-page.ts";
import { startMediator } from "./mediator-role.ts";
import { readProjectSite, readResourceSite } from "./site-data.ts";
import { SiteOutput } from "./site-output.ts";
import { diskStorage } from "./state-file.ts";
import { watchSiteFolder } from "./watch-site-folder.ts";

interface RoleRunner {
  readonly address: string;
  /** Resolves once the agent is admitted. */
  start(runtime: Runtime, transport: NatsTransport): Promise<void>;
}

interface RoleOptions {
  readonly files: readonly string[];
  readonly reading: ReadOptions;
  readonly formats: readonly PlanFormat[];
  readonly replicas: number;
  readonly page: WatchFlags;
  readonly operatorMayAmend: boolean;
}

export const ROLE_RUNNERS: Readonly<Record<Role, (config: ConnectionConfig, options: RoleOptions) => RoleRunner>> = {
  director: () => ({ address: DIRECTOR, start: runDirector }),

  mediator: ({ access }, { replicas }) => ({
    address: MEDIATOR,
    start: (runtime, transport) => startMediator(runtime, transport, access.market, replicas),
  }),

  monitor: ({ folder }, { page }) => {
    const log = new MessageLog(rotatingFile(join(folder, "messages.jsonl"), OWNER_ONLY));
    const liveState = page.watch ? new LiveState(calendarIn(folder)) : undefined;
    const start: RoleRunner["start"] = async (runtime, transport) => {
      if (liveState !== undefined) await startLivePage(runtime, liveState, folder, page);
      await runMonitor(runtime, transport, (entry) => {
        liveState?.take(entry);
        log.record(entry);
      });
    };
    return { address: MONITOR, start };
  },

  resource: ({ folder, access: { market } }, { files, reading, operatorMayAmend }) => {
    const read = keepingId(
      files,
      ({ resource }: ResourceDescription) => resource.id,
      () => {
        const { resource, edition } = readResourceSite(files, reading);
        return { resource, edition };
      },
    );
    const description = read();
    const address = addressOf("resource", description.resource.id);
    const storage = diskStorage<ResourceState>(folder, { market, agent: address }, () => {});
    const start = async (runtime: Runtime) => {
      // The operator's change is queued in the inbox, like the owner's own events.
      runtime.responder.answer(amend, async (change) => {
        if (!operatorMayAmend)
          throw new Refusal("its owner has not allowed the operator to change it; --allow-operator does");
        const inbox = new Inbox(folder);
        const id = inbox.add({ kind: "capacity", ...change });
        for (; ; await pause(runtime.clock, runtime.timing.heartbeatMs)) {
          const result = inbox.collect(id);
          if (result !== undefined) return result;
        }
      });
      const stager = await runResourceAgent(runtime, description, SUPPLIERS, storage);
      watchSiteFolder(runtime, stager, { folder, files, read, takes: (event) => event.kind === "capacity" });
    };
    return { address, start };
  },

  project: ({ folder, access: { market } }, { files, reading, formats }) => {
    let own: Portfolio;
    const output = new SiteOutput(folder, files, formats);
    const read = keepingId(
      files,
      ({ project }: ProjectDescription) => project.id,
      () => {
        const sources: SourceFile[] = [];
        const onSource = (source: SourceFile) => sources.push(source);
        const { project, portfolio, editions } = readProjectSite(files, { ...reading, onSource });
        const description = { project, editions: [...editions] };
        own = portfolio;
        output.takeReading({ digest: digestOf(description), portfolio, sources });
        return description;
      },
    );
    const description = read();
    const address = addressOf("project", description.project.id);
    const storage = diskStorage<ProjectState>(
      folder,
      { market, agent: address },
      ({ revision, part: { schedule, now, digest } }) => {
        const [path, text] = [join(folder, "schedule.json"), formatSiteSchedule(own, schedule, revision, now)];
        replaceFile(path, text, OWNER_ONLY);
        // The commitment stands even if a planner has one of these open.
        try {
          replaceFile(join(folder, REPORT_FILE), formatReport({ path, text }, folder), OWNER_ONLY);
        } catch (error) {
          warn(messageOf(error));
        }
        output.takeCommit(digest, schedule);
      },
    );
    const start = async (runtime: Runtime) => {
      const stager = await runProjectAgent(runtime, description, MECHANISMS, storage);
      watchSiteFolder(runtime, stager, { folder, files, read, takes: (event) => event.kind !== "capacity" });
    };
    return { address, start };
  },
};

/** An agent's id is its name on the bus, so a reload cannot change it. */
function keepingId<Description>(
  files: readonly string[],
  idOf: (description: Description) => string,
  read: () => Description,
) {
  let first: string | undefined;
  return () => {
    const description = read();
    first ??= idOf(description);
    if (idOf(description) === first) return description;
    throw new InputError(files.join(", "), undefined, `the id was ${quote(first)}, and cannot change`);
  };
}
