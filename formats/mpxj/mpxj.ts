// Runs MPXJ, a Java library that is installed as a Python package. Entente needs it for no format that it reads itself.
import { spawnSync } from "node:child_process";
import { resolve, sep } from "node:path";

/** The exit status of a script that found the packages, but no Java. */
export const NO_JAVA = 71;

/**
 * The first lines of every script. `-c` would import from the working folder, which may hold other people's files.
 * The Java options shorten the start, and keep MPXJ's logger quiet.
 */
export const START_MPXJ = `
import sys
sys.path = [folder for folder in sys.path if folder]
import jpype, mpxj
try:
    jpype.startJVM("-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.awt.headless=true", "-Duser.timezone=UTC",
        "-Dlog4j2.loggerContextFactory=org.apache.logging.log4j.simple.SimpleLoggerContextFactory")
except Exception:
    sys.exit(${NO_JAVA})
`;

const FIND_PACKAGES = `
import sys
sys.path = [folder for folder in sys.path if folder]
from importlib.util import find_spec
sys.exit(0 if find_spec("mpxj") and find_spec("jpype") else 1)
`;

/** The Python that has the packages `mpxj` and `jpype1`: the one that ENTENTE_PYTHON names, or else one on the PATH. */
export function findPython(): string | undefined {
  const named = process.env.ENTENTE_PYTHON;
  const candidates = named ? [named.includes(sep) ? resolve(named) : named] : ["python3", "python", "py"];
  return candidates.find((python) => spawnSync(python, ["-c", FIND_PACKAGES], { stdio: "ignore" }).status === 0);
}
