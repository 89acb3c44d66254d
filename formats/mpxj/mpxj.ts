// Runs MPXJ, a Java library that is installed as a Python package. Entente needs it for no format that it reads itself.
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { resolve, sep } from "node:path";

/** The exit status of a script that found the packages, but no Java. */
export const NO_JAVA = 71;
/** That of one which found too old a release of MPXJ. Its last line of errors names the least. */
export const OLD_MPXJ = 72;

/** Python's arguments to run a script of `python/`, which the build copies. `-B` keeps it from writing beside them. */
export const scriptArguments = (name: string) => ["-B", createRequire(import.meta.url).resolve(`#python/${name}`)];

/** The Python that has the packages `mpxj` and `jpype1`: the one that ENTENTE_PYTHON names, or else one on the PATH. */
export function findPython(): string | undefined {
  const named = process.env.ENTENTE_PYTHON;
  const candidates = named ? [named.includes(sep) ? resolve(named) : named] : ["python3", "python", "py"];
  return candidates.find(
    (python) => spawnSync(python, scriptArguments("find_packages.py"), { stdio: "ignore" }).status === 0,
  );
}
