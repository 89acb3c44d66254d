import type { Runtime } from "../../agents/runtime/runtime.ts";
import type { NatsTransport } from "../../bus/nats.ts";
import type { ReadOptions } from "../../formats/import/read-options.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import type { WatchFlags } from "../../run/live-page-options.ts";
import type { PlanFormat } from "../../run/output/plan-files.ts";

export interface RoleRunner {
  readonly address: string;
  /** Runs before the agent connects, which takes for as long as the broker is down. */
  prepare?(log: Log): Promise<void>;
  /** Resolves once the agent is admitted. */
  start(runtime: Runtime, transport: NatsTransport): Promise<void>;
}

export interface RoleOptions {
  readonly files: readonly string[];
  readonly reading: ReadOptions;
  readonly formats: readonly PlanFormat[];
  readonly onRevision: string | undefined;
  readonly replicas: number;
  readonly page: WatchFlags;
  readonly operatorMayAmend: boolean;
}
