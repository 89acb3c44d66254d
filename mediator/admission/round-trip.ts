import type { Runtime } from "../../agents/runtime/runtime.ts";
import { ping } from "../../protocol/messages/opening.ts";
import { requireAnswer } from "../../protocol/roles/initiator.ts";
import type { BiddingProject } from "../problem.ts";

const SAMPLED_PROJECTS = 3;
const LEAST_TRIES = 3;
/** Agents that have just started are busy compiling, so slow pings get more tries for a little while. */
const MORE_TRIES = { most: 12, aboveMs: 1, withinMs: 60 };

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
        const endsAt = clock.now() + MORE_TRIES.withinMs;
        const isInDoubt = () => leastMs > MORE_TRIES.aboveMs && clock.now() < endsAt;
        for (let count = 0; count < LEAST_TRIES || (count < MORE_TRIES.most && isInDoubt()); count++) {
          const sentAt = clock.now();
          await requireAnswer(address, "a ping", initiator.ask(address, ping, {}, { conversationId, tentative: true }));
          leastMs = Math.min(leastMs, clock.now() - sentAt);
        }
        return leastMs;
      }),
  );
  return times.sort((a, b) => a - b)[(times.length - 1) >> 1] ?? 0;
}
