// The entry of a process of `solve` that hosts agents. Their data and keys come, and their schedules go, over a private pipe.
import { Runtime } from "../../agents/runtime/runtime.ts";
import { messageOf } from "../../base/text.ts";
import { delayed } from "../../bus/delayed.ts";
import { connectNats, type NatsAccess } from "../../bus/nats.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { type AgentSpec, type ControlAnswer, type ControlHandler, type ControlMessage, startAgent } from "../agent.ts";
import { logOf, systemClock } from "../system.ts";

export interface StartRequest {
  readonly spec: AgentSpec;
  readonly access: NatsAccess;
  readonly latencyMs: number;
}

export type HostRequest =
  StartRequest | { readonly address: string; readonly control: ControlMessage } | { readonly heartbeatMs: number };

type AgentReport =
  | { readonly kind: "ready" }
  | { readonly kind: "schedule"; readonly schedule: ProjectSchedule; readonly revision: number }
  | { readonly kind: "answer"; readonly answer: ControlAnswer }
  | { readonly kind: "failed"; readonly reason: string };
export type HostReport = (AgentReport & { readonly address: string }) | { readonly kind: "heartbeat" };

const handlers = new Map<string, ControlHandler>();

function report(message: HostReport): void {
  process.send?.(message, () => {});
}

/** Each agent has a connection and a key of its own, whoever else is in the process. */
async function serve({ spec, access, latencyMs }: StartRequest): Promise<void> {
  const { address } = spec;
  const log = logOf(address);
  const transport = await connectNats(address, access, log);
  const runtime = new Runtime(delayed(transport, latencyMs), systemClock, log);
  const started = startAgent(spec, runtime, (schedule, revision) =>
    report({ kind: "schedule", address, schedule, revision }),
  ).then((handler) => {
    handlers.set(address, handler);
    report({ kind: "ready", address });
  });
  await Promise.all([started, transport.closed.then((error) => Promise.reject(error))]);
}

// The pipe closes when the command ends, however it ends.
process.on("disconnect", () => process.exit());
if (!process.connected) process.exit();
process.on("message", (request: HostRequest) => {
  if ("heartbeatMs" in request) setInterval(() => report({ kind: "heartbeat" }), request.heartbeatMs);
  else if ("control" in request) {
    const { address, control } = request;
    report({ kind: "answer", address, answer: handlers.get(address)?.(control) ?? { status: "open" } });
  } else
    serve(request).catch((error: unknown) =>
      report({ kind: "failed", address: request.spec.address, reason: messageOf(error) }),
    );
});
