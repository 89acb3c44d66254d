// The entry of a process of `solve` that hosts agents. Their data and keys come, and their schedules go, over a private pipe.
import type { EventStatus } from "../agents/runtime/event-stager.ts";
import { Runtime } from "../agents/runtime/runtime.ts";
import { delayed } from "../bus/delayed.ts";
import { connectNats, type NatsAccess } from "../bus/nats.ts";
import type { ProjectSchedule } from "../model/schedule.ts";
import { messageOf } from "../model/text.ts";
import { type AgentSpec, type ControlHandler, type ControlMessage, startAgent } from "./agent.ts";
import { logOf, systemClock } from "./system.ts";

export interface AgentOrder {
  readonly spec: AgentSpec;
  readonly access: NatsAccess;
  readonly latencyMs: number;
}

export type HostOrder =
  AgentOrder | { readonly address: string; readonly errand: ControlMessage } | { readonly heartbeatMs: number };

type AgentNews =
  | { readonly kind: "ready" }
  | { readonly kind: "schedule"; readonly schedule: ProjectSchedule; readonly revision: number }
  | { readonly kind: "finding"; readonly finding: EventStatus }
  | { readonly kind: "failed"; readonly reason: string };
export type HostReport = (AgentNews & { readonly address: string }) | { readonly kind: "heartbeat" };

const attendants = new Map<string, ControlHandler>();

function report(news: HostReport): void {
  process.send?.(news, () => {});
}

/** Each agent has a connection and a key of its own, whoever else is in the process. */
async function serve({ spec, access, latencyMs }: AgentOrder): Promise<void> {
  const { address } = spec;
  const log = logOf(address);
  const transport = await connectNats(address, access, log);
  const runtime = new Runtime(delayed(transport, latencyMs), systemClock, log);
  const started = startAgent(spec, runtime, (schedule, revision) =>
    report({ kind: "schedule", address, schedule, revision }),
  ).then((attendant) => {
    attendants.set(address, attendant);
    report({ kind: "ready", address });
  });
  await Promise.all([started, transport.closed.then((error) => Promise.reject(error))]);
}

// The pipe closes when the command ends, however it ends.
process.on("disconnect", () => process.exit());
if (!process.connected) process.exit();
process.on("message", (order: HostOrder) => {
  if ("heartbeatMs" in order) setInterval(() => report({ kind: "heartbeat" }), order.heartbeatMs);
  else if ("errand" in order) {
    const { address, errand } = order;
    report({ kind: "finding", address, finding: attendants.get(address)?.(errand) ?? { status: "open" } });
  } else
    serve(order).catch((error: unknown) =>
      report({ kind: "failed", address: order.spec.address, reason: messageOf(error) }),
    );
});
