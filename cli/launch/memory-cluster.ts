import { Runtime } from "../../agents/runtime.ts";
import { delayed } from "../../bus/delayed.ts";
import { MemoryBus } from "../../bus/memory.ts";
import { MONITOR } from "../../protocol/address.ts";
import { logOf, systemClock } from "../system.ts";
import { startAgent } from "./agent.ts";
import type { Cluster } from "./cluster.ts";

/** All agents in this process. They still talk in encoded messages alone. */
export function memoryCluster(latencyMs: number): Cluster {
  const bus = new MemoryBus();
  const runtimes: Runtime[] = [];
  return {
    failed: new Promise(() => {}),
    open: async () => bus.connect(MONITOR),
    start: (spec, onSchedule) => {
      const runtime = new Runtime(delayed(bus.connect(spec.address), latencyMs), systemClock, logOf(spec.address));
      runtimes.push(runtime);
      return startAgent(spec, runtime, onSchedule);
    },
    close: async () => {
      await Promise.all(runtimes.map((runtime) => runtime.close()));
    },
  };
}
