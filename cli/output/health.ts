import { isAlive } from "../../deploy/folder/liveness.ts";

/** Prints whether the agent of this folder is serving, and sets the exit status. */
export function reportHealth(folder: string): void {
  const alive = isAlive(folder);
  process.stdout.write(alive ? "serving\n" : "not serving\n");
  process.exitCode = alive ? 0 : 1;
}
