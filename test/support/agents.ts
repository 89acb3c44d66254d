import { onTestFinished } from "vitest";
import { Runtime } from "../../agents/runtime/runtime.ts";
import { MemoryBus } from "../../bus/memory.ts";
import { systemClock } from "../../run/system.ts";

/** An in-memory market to which a test adds agents one by one. `logged` gathers their warnings and errors. */
export function testMarket() {
  const bus = new MemoryBus();
  const logged: string[] = [];
  const note = (fields: object, text: string) => void logged.push(`${text} ${JSON.stringify(fields)}`);
  const runtimeOf = (address: string) => {
    const runtime = new Runtime(bus.connect(address), systemClock, { info() {}, warn: note, error: note });
    onTestFinished(() => runtime.close());
    return runtime;
  };
  const listening = async (address: string) => {
    const runtime = runtimeOf(address);
    await runtime.listen();
    return runtime;
  };
  return { bus, logged, runtimeOf, listening };
}
