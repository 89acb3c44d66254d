// Node reserves 10 GB of addresses for each instance of the kernel, unless it is started with an option against that.
import { existsSync, readFileSync } from "node:fs";
import { WITHOUT_GUARD_PAGES } from "../../base/lack-of-memory.ts";

const LIMITS = "/proc/self/limits";

/** Node's options for a process that runs the kernel. They make it check each access itself, and so count only under `ulimit -v`. */
export function kernelOptions(): string[] {
  const isCapped = existsSync(LIMITS) && /^Max address space +\d/m.test(readFileSync(LIMITS, "utf8"));
  return isCapped ? [WITHOUT_GUARD_PAGES] : [];
}
