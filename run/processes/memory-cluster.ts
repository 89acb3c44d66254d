import { Runtime } from "../../agents/runtime/runtime.ts";
import { delayed } from "../../bus/delayed.ts";
import { MemoryBus } from "../../bus/memory.ts";
import { MONITOR } from "../../protocol/address.ts";
import { type ControlHandler, startAgent } from "../agent.ts";
import { logOf, systemClock } from "../system.ts";
import type { Cluster } from "./cluster.ts";

/** All agents in this process. They still talk in encoded messages alone. */
export function memoryCluster(latencyMs: number): Cluster {
  const bus = new MemoryBus();
  const runtimes: Runtime[] = [];
  const handlers = new Map<string, ControlHandler>();
  return {
    failed: new Promise(() => {}),
    open: async () => bus.connect(MONITOR),
    start: async (spec, onSchedule) => {
      const runtime = new Runtime(delayed(bus.connect(spec.address), latencyMs), systemClock, logOf(spec.address));
      runtimes.push(runtime);
      handlers.set(spec.address, await startAgent(spec, runtime, onSchedule));
    },
    tell: async (address, control) => handlers.get(address)?.(control) ?? { status: "open" },
    close: async () => {
      await Promise.all(runtimes.map((runtime) => runtime.close()));
    },
  };
}
