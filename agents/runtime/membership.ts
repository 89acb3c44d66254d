import { DIRECTOR, type Identity } from "../../protocol/address.ts";
import { type Condition, leave, register } from "../../protocol/messages/directory.ts";
import { RELEASE } from "../../protocol/release.ts";
import { pause } from "../../protocol/roles/channel.ts";
import { PeerError, PeerTimeoutError, Refusal } from "../../protocol/roles/interaction.ts";
import type { Runtime } from "./runtime.ts";

const SUPERVISED_RETRY_MS = 2000;

/** The hooks through which `join` drives an agent. */
export interface Member {
  condition(): Condition;
  /** Called when this process becomes the active one for its agent. Another process may have been active until now. */
  takeOver(): void;
  /** Called on each heartbeat while this process is active, with the latest revision that the director knows. */
  onHeartbeat(revision: number | undefined): void;
}

/** Listens and registers. Resolves once the director has admitted the agent; heartbeats continue in the background. */
export async function join(runtime: Runtime, identity: Identity, member: Member): Promise<void> {
  const { initiator, instance, log } = runtime;
  const { heartbeatMs } = runtime.timing;
  const conversationId = `register-${runtime.address}`;
  if (heartbeatMs === Infinity) {
    await runtime.listen();
    const options = { conversationId, timeoutMs: SUPERVISED_RETRY_MS };
    const retry = (): Promise<unknown> =>
      initiator
        .ask(DIRECTOR, register, { identity, instance, release: RELEASE, condition: member.condition() }, options)
        .catch((error: unknown) => (error instanceof PeerTimeoutError ? retry() : Promise.reject(error)));
    await retry();
    return;
  }

  runtime.serving = false;
  await runtime.listen();
  let revision: number | undefined;
  let lastMessage: string | undefined;
  let left = false;
  const stopHeartbeat = runtime.everyHeartbeat(() => runtime.serving && member.onHeartbeat(revision));
  runtime.beforeClosing(() => {
    left = true;
    stopHeartbeat();
    initiator.tell(DIRECTOR, leave, { instance }, { conversationId });
  });
  const logOnce = (level: "info" | "warn", text: string) => {
    if (text !== lastMessage) log[level]({}, text);
    lastMessage = text;
  };

  const beat = async () => {
    const registration = { identity, instance, release: RELEASE, heartbeatMs, condition: member.condition() };
    try {
      // Only the first registration goes to the message log; later heartbeats are sent as tentative.
      ({ revision } = await initiator.ask(DIRECTOR, register, registration, {
        conversationId,
        tentative: !!lastMessage,
      }));
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof PeerError)) throw error;
      if (error instanceof Refusal) runtime.serving = false;
      return logOnce("warn", error instanceof Refusal ? `standing by: ${error.message}` : error.message);
    }
    logOnce("info", "registered with the director");
    if (runtime.serving) return;
    member.takeOver();
    runtime.serving = true;
    member.onHeartbeat(revision);
  };
  await new Promise<void>((admitted, failed) => {
    void (async () => {
      for (; !left; await pause(runtime.clock, heartbeatMs)) {
        await beat().catch((error: unknown) => {
          log.error({ err: error }, "cannot serve");
          failed(error);
        });
        if (runtime.serving) admitted();
      }
    })();
  });
}
