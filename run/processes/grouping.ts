// Which agents share a process.
import { availableParallelism } from "node:os";
import { DIRECTOR, MEDIATOR } from "../../protocol/address.ts";

/** A process costs about 60 MB. */
export const MOST_SINGLE_PROCESSES = 40;
const MOST_GROUPS = 16;
/**
 * With two processes a core, two calls of a search seldom wait for the same one. But each process compiles the code for itself,
 * and beyond so many agents the work that all do at once counts for more.
 */
const MOST_AGENTS_FOR_TWO_A_CORE = 500;

/** The mediator has a process with the director alone, as every call passes through it. */
export function groupAgents(
  addresses: readonly string[],
  asked: number | undefined,
  onWarning: (warning: string) => void,
): string[][] {
  if (addresses.length <= (asked ?? MOST_SINGLE_PROCESSES)) return addresses.map((address) => [address]);
  const perCore = addresses.length > MOST_AGENTS_FOR_TWO_A_CORE ? 1 : 2;
  const count = asked ?? 1 + Math.min(MOST_GROUPS, perCore * availableParallelism());
  if (asked === undefined)
    onWarning(
      `there are more than ${MOST_SINGLE_PROCESSES} agents, so the ${addresses.length} are grouped into ${count} processes; --processes sets the number`,
    );
  if (count === 1) return [[...addresses]];
  const isCoordinator = (address: string) => address === DIRECTOR || address === MEDIATOR;
  const sites = addresses.filter((address) => !isCoordinator(address));
  const groups = Array.from({ length: count - 1 }, (_, group) =>
    sites.filter((_, index) => index % (count - 1) === group),
  );
  return [addresses.filter(isCoordinator), ...groups];
}
