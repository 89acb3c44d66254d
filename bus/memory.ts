import { MONITOR, roleOf } from "../protocol/address.ts";
import type { Route } from "../protocol/subjects.ts";
import { receiversOf } from "./permissions.ts";
import type { Receiver, Transport } from "./transport.ts";

/** A market inside one process. It carries the same bytes as NATS, under the same permissions. */
export class MemoryBus {
  private readonly listeners = new Map<string, Receiver>();
  private readonly observers = new Set<Receiver>();

  connect(address: string): Transport {
    let open = true;
    let observer: Receiver | undefined;
    let markClosed = (_: undefined) => {};
    return {
      address,
      closed: new Promise((resolve) => {
        markClosed = resolve;
      }),
      isConnected: () => open,
      send: (to, payload, tentative) => {
        const allowed = receiversOf(address, roleOf(to) === "resource" ? [to] : []);
        if (!allowed.includes("*") && !allowed.includes(to)) throw new Error(`${address} may not address ${to}`);
        // Through the event loop, so that timers and signals get their turn during a search.
        if (open) setImmediate(() => this.deliver({ from: address, to, tentative }, payload));
      },
      listen: async (receiver) => {
        this.listeners.set(address, receiver);
      },
      observe: async (receiver, includeTentative) => {
        if (address !== MONITOR) throw new Error(`${address} may not observe the market`);
        observer = (route, payload) => {
          if (includeTentative || !route.tentative) receiver(route, payload);
        };
        this.observers.add(observer);
      },
      close: async () => {
        open = false;
        this.listeners.delete(address);
        if (observer !== undefined) this.observers.delete(observer);
        markClosed(undefined);
      },
    };
  }

  private deliver(route: Route, payload: Uint8Array): void {
    for (const observer of this.observers) observer(route, payload);
    this.listeners.get(route.to)?.(route, payload);
  }
}
