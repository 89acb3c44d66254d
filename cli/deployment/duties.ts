// What each role of `entente agent` reads before it connects, and runs once it has.
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { runDirector } from "../../agents/director/director.ts";
import { runProjectAgent } from "../../agents/project/project-agent.ts";
import { type Ledger, runResourceAgent } from "../../agents/resource/resource-agent.ts";
import type { Runtime } from "../../agents/runtime.ts";
import { jetStreamRecordStore } from "../../bus/jetstream.ts";
import type { NatsTransport } from "../../bus/nats.ts";
import { formatSiteSchedule } from "../../formats/schedule-file.ts";
import { runMediator } from "../../mediator/mediator.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { MessageLog } from "../../monitor/message-log.ts";
import { runMonitor } from "../../monitor/monitor.ts";
import { addressOf, DIRECTOR, MEDIATOR, MONITOR, type Role } from "../../protocol/address.ts";
import { OWNER_ONLY, replaceFile } from "../durable-file.ts";
import { AUCTIONEERS, MECHANISMS, SUPPLIERS } from "../mechanisms.ts";
import { warn } from "../terminal.ts";
import type { Post } from "./post.ts";
import { readProjectSite, readResourceSite } from "./site-data.ts";
import { diskStorage } from "./state-file.ts";

interface Duty {
  readonly address: string;
  /** Settles once the agent is admitted. */
  start(runtime: Runtime, transport: NatsTransport): Promise<void>;
}

interface Equipment {
  readonly files: readonly string[];
  readonly replicas: number;
}

export const DUTIES: Readonly<Record<Role, (post: Post, equipment: Equipment) => Duty>> = {
  director: () => ({ address: DIRECTOR, start: runDirector }),

  mediator: ({ access }, { replicas }) => ({
    address: MEDIATOR,
    start: (runtime, { connection }) =>
      runMediator(runtime, AUCTIONEERS, jetStreamRecordStore(connection, access.market, replicas)),
  }),

  monitor: ({ folder }) => {
    const log = new MessageLog((line) => appendFileSync(join(folder, "messages.jsonl"), line, { mode: OWNER_ONLY }));
    return { address: MONITOR, start: (runtime, transport) => runMonitor(runtime, transport, log) };
  },

  resource: ({ folder, access: { market } }, { files }) => {
    const { resource, edition } = readResourceSite(files, warn);
    const address = addressOf("resource", resource.id);
    const storage = diskStorage<Ledger>(folder, { market, agent: address }, () => {});
    return { address, start: (runtime) => runResourceAgent(runtime, resource, SUPPLIERS, storage, edition) };
  },

  project: ({ folder, access: { market } }, { files }) => {
    const { project, portfolio, editions } = readProjectSite(files, warn);
    const address = addressOf("project", project.id);
    const storage = diskStorage<ProjectSchedule>(folder, { market, agent: address }, ({ revision, part }) =>
      replaceFile(join(folder, "schedule.json"), formatSiteSchedule(portfolio, part, revision), OWNER_ONLY),
    );
    return { address, start: (runtime) => runProjectAgent(runtime, project, MECHANISMS, storage, editions) };
  },
};
