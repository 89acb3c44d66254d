import { Runtime } from "../../agents/runtime.ts";
import { MemoryBus } from "../../bus/memory.ts";
import { MONITOR } from "../../protocol/address.ts";
import { logOf, startAgent, systemClock } from "./agent.ts";
import type { Cluster } from "./cluster.ts";

/** All agents in this process. They still talk in encoded messages alone. */
export function memoryCluster(): Cluster {
  const bus = new MemoryBus();
  const runtimes: Runtime[] = [];
  return {
    failed: new Promise(() => {}),
    open: async () => bus.connect(MONITOR),
    start: (spec, onSchedule) => {
      const runtime = new Runtime(bus.connect(spec.address), systemClock, logOf(spec.address));
      runtimes.push(runtime);
      return startAgent(spec, runtime, onSchedule);
    },
    close: async () => {
      await Promise.all(runtimes.map((runtime) => runtime.close()));
    },
  };
}
