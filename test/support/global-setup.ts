import { findBroker } from "../../bus/broker/binary.ts";

/** Fetches the broker once, before the tests. If that fails, the tests that need none can still pass. */
export async function setup(): Promise<void> {
  await findBroker(console.error).catch((error: Error) => console.error(error.message));
}
