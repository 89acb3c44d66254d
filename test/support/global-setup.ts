import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findBroker } from "../../bus/broker/binary.ts";

/** Fetches the broker once, before the tests. If that fails, the tests that need none can still pass. */
export async function setup(): Promise<() => void> {
  await findBroker(console.error).catch((error: Error) => console.error(error.message));
  // Portfolios that tests open without a folder stay out of the user's own.
  const data = mkdtempSync(join(tmpdir(), "entente-data-"));
  process.env.XDG_DATA_HOME = data;
  return () => rmSync(data, { recursive: true });
}
