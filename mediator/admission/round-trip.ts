import type { Runtime } from "../../agents/runtime/runtime.ts";
import { requireAnswer } from "../../protocol/initiator.ts";
import { ping } from "../../protocol/opening.ts";
import type { BiddingProject } from "../problem.ts";

const SAMPLED_PROJECTS = 3;
const TRIES = 3;

/** The median round-trip time to a sample of projects. Each counts its fastest ping, to leave out moments of load. */
export async function measureRoundTrip(
  { initiator, clock }: Runtime,
  conversationId: string,
  projects: readonly BiddingProject[],
): Promise<number> {
  const stride = Math.ceil(projects.length / SAMPLED_PROJECTS);
  const times = await Promise.all(
    projects
      .filter(({ index }) => index % stride === 0)
      .map(async ({ address }) => {
        let leastMs = Infinity;
        for (let count = 0; count < TRIES; count++) {
          const sentAt = clock.now();
          await requireAnswer(address, "a ping", initiator.ask(address, ping, {}, { conversationId, tentative: true }));
          leastMs = Math.min(leastMs, clock.now() - sentAt);
        }
        return leastMs;
      }),
  );
  return times.sort((a, b) => a - b)[(times.length - 1) >> 1] ?? 0;
}
