// A built checkout of Entente: this one, or the first release.
import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

const RELEASE_COMMIT = "d2c361f";
const ROOT = resolve(import.meta.dirname, "../..");

/** `envelope` is last, because events use the settings of the last negotiation. */
export const RELEASE_MECHANISMS = [
  "combinatorial",
  "activity-auction",
  "contract-net",
  "market",
  "learning",
  "envelope",
];

export const INPUTS = join(import.meta.dirname, "fixtures/inputs");
/** What the first release wrote. `npm run test:write-fixtures` writes it again. */
export const WRITTEN = join(import.meta.dirname, "fixtures/written");
/** Extra certificates slow each start, and nothing here needs them. */
export const ENVIRONMENT = { ...process.env, ENTENTE_HEARTBEAT: "0.5", NODE_EXTRA_CA_CERTS: undefined };

export class Build {
  readonly command: string;

  constructor(readonly folder: string) {
    this.command = join(folder, "dist/entente.js");
  }

  /** Gives the standard output. Rejects unless the exit status is 0. */
  async run(...args: string[]): Promise<string> {
    const options = { env: ENVIRONMENT, timeout: 120_000, maxBuffer: 2 ** 28 };
    return (await promisify(execFile)(process.execPath, [this.command, ...args], options)).stdout;
  }
}

export const CURRENT = new Build(ROOT);

/** Builds the first release from git, once. `ENTENTE_RELEASE` may name a built checkout of it instead. */
export function buildRelease(): Build {
  const named = process.env.ENTENTE_RELEASE;
  if (named) return new Build(resolve(named));
  const folder = join(ROOT, "out", `release-${RELEASE_COMMIT}`);
  if (!existsSync(folder)) {
    const partial = `${folder}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { recursive: true });
    execFileSync("git", ["archive", "--output", join(partial, "source.tar"), RELEASE_COMMIT], { cwd: ROOT });
    execFileSync("tar", ["-xf", "source.tar"], { cwd: partial });
    // Its `prepare` script builds it.
    execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: partial, stdio: "inherit" });
    renameSync(partial, folder);
  }
  return new Build(folder);
}
