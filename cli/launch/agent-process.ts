// The entry of one agent's process under `solve`. Its data and its key come, and its schedule goes, over a private pipe.
import type { Finding } from "../../agents/desk.ts";
import { Runtime } from "../../agents/runtime.ts";
import { delayed } from "../../bus/delayed.ts";
import { connectNats, type NatsAccess } from "../../bus/nats.ts";
import type { ProjectSchedule } from "../../model/schedule.ts";
import { messageOf } from "../../model/text.ts";
import { logOf, systemClock } from "../system.ts";
import { type AgentSpec, type Errand, startAgent } from "./agent.ts";

export interface AgentOrder {
  readonly spec: AgentSpec;
  readonly access: NatsAccess;
  readonly heartbeatMs: number;
  readonly latencyMs: number;
}

export type AgentReport =
  | { readonly kind: "ready" | "heartbeat" }
  | { readonly kind: "schedule"; readonly schedule: ProjectSchedule; readonly revision: number }
  | { readonly kind: "finding"; readonly finding: Finding }
  | { readonly kind: "failed"; readonly reason: string };

function report(news: AgentReport): Promise<void> {
  return new Promise((resolve) => process.send?.(news, () => resolve()));
}

async function serve({ spec, access, heartbeatMs, latencyMs }: AgentOrder): Promise<void> {
  setInterval(() => void report({ kind: "heartbeat" }), heartbeatMs);
  const log = logOf(spec.address);
  const transport = await connectNats(spec.address, access, log);
  const runtime = new Runtime(delayed(transport, latencyMs), systemClock, log);
  const started = startAgent(spec, runtime, (schedule, revision) => report({ kind: "schedule", schedule, revision }));
  void started.then(
    (attendant) => {
      process.on("message", (errand: Errand) => report({ kind: "finding", finding: attendant(errand) }));
      return report({ kind: "ready" });
    },
    (error: unknown) => report({ kind: "failed", reason: messageOf(error) }),
  );
  throw await transport.closed;
}

// The pipe closes when the command ends, however it ends.
process.on("disconnect", () => process.exit());
if (!process.connected) process.exit();
process.once("message", (order: AgentOrder) => {
  serve(order).catch((error: unknown) => report({ kind: "failed", reason: messageOf(error) }));
});
