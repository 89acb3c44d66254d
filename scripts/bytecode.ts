import { writeFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { bytecodePathOf, compileBundle } from "../run/bundle.ts";

/** Compiles every function of the bundle. Bytecode counts only under the flags that were set when it was stored. */
export function writeBytecode(path: string): void {
  setFlagsFromString("--no-lazy");
  const script = compileBundle(path);
  setFlagsFromString("--lazy");
  writeFileSync(bytecodePathOf(path), script.createCachedData());
}
