// All agents of Entente in one market run the same release. An outside agent names no release, and is always admitted.
import * as z from "zod";

/** The first two numbers of the package's version. */
export const RELEASE = "0.2";
export const UPGRADE_REMEDY = "Upgrade all agents of the market together, and start them again";

export const releaseSchema = z
  .string()
  .regex(/^\d{1,4}\.\d{1,4}$/)
  .optional();

/** Undefined stands for an outside agent. */
export const isOtherRelease = (release: string | undefined): release is string => (release ?? RELEASE) !== RELEASE;

/** Why the director refuses these agents. */
export function describeOtherRelease(addresses: readonly string[], release: string): string {
  const subject = `${addresses.join(", ")} ${addresses.length > 1 ? "run" : "runs"}`;
  return `${subject} Entente ${release}, and the director ${RELEASE}. ${UPGRADE_REMEDY}`;
}
