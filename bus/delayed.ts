import type { Transport } from "./transport.ts";

/** The transport, with every message held back before it is sent. Timers of one length keep their order. */
export function delayed(transport: Transport, delayMs: number): Transport {
  if (delayMs === 0) return transport;
  return {
    ...transport,
    send: (to, payload, tentative) => void setTimeout(() => transport.send(to, payload, tentative), delayMs),
  };
}
