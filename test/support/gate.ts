import { onTestFinished } from "vitest";
import { Runtime } from "../../agents/runtime/runtime.ts";
import { connectNats } from "../../bus/nats.ts";
import { connectionConfigOf } from "../../deploy/folder/connection-config.ts";
import { ROLE_RUNNERS } from "../../deploy/roles/roles.ts";
import { decode } from "../../protocol/codec.ts";
import { systemClock } from "../../run/system.ts";
import type { StandingMarket } from "./standing-market.ts";

export const QUIET = { info() {}, warn() {}, error() {} };

/** A project's real agent, in the test's process. It can turn deaf to one exchange, which holds a negotiation there. */
export async function startGate(market: StandingMarket, address: string) {
  const post = connectionConfigOf("project", { dir: market.pathOf(address), heartbeat: 0.2, timeout: 10 });
  const files = post.settings.files!.map((name) => market.pathOf(address, name));
  const transport = await connectNats(address, post.access, QUIET);
  let hold: { ontology: string; reached: () => void } | undefined;
  const listen: typeof transport.listen = (receiver) =>
    transport.listen((route, payload) => {
      const decoded = decode(route, payload);
      const ontology = "message" in decoded ? decoded.message.ontology : "";
      if (ontology === hold?.ontology) hold.reached();
      // Held at the commit, it must not learn the decision by asking either.
      else if (hold?.ontology !== "commit" || ontology !== "decision") receiver(route, payload);
    });
  const runtime = new Runtime({ ...transport, listen }, systemClock, QUIET, { instance: "gate", timing: post.timing });
  onTestFinished(() => runtime.close());
  await ROLE_RUNNERS.project(post, { files, reading: {}, formats: [], replicas: 1, page: {} }).start(
    runtime,
    transport,
  );
  return {
    /** Settles when the first such message has come. */
    holdAt: (ontology: string) =>
      new Promise<void>((reached) => {
        hold = { ontology, reached };
      }),
    release: () => {
      hold = undefined;
    },
  };
}
