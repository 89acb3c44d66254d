// A built checkout of Entente: this one, or an earlier release.
import { execFile, execFileSync } from "node:child_process";
import { existsSync, mkdirSync, renameSync, rmSync } from "node:fs";
import { join, resolve } from "node:path";
import { promisify } from "node:util";

const ROOT = resolve(import.meta.dirname, "../..");

/** The commits of the earlier releases, oldest first. */
export const RELEASES = ["d2c361f", "1fa5e7e"] as const;
export type Release = (typeof RELEASES)[number];

export const input = (name: string) => join(import.meta.dirname, "fixtures/inputs", name);
/** A file that the release wrote. `npm run test:write-fixtures` writes them again. */
export const writtenBy = (release: Release, name = "") => join(import.meta.dirname, "fixtures", release, name);

/** Planners' files with constraints, which all wait for the crane of `CRANE`. */
export const PLANS = ["bridge.xer", "clinic.xml", "library.csv", "hall.xlsx"].map((name) => input(`planners/${name}`));
export const CRANE = input("planners/resources.csv");
/** Projects in slots and projects that keep their own time, with hand-overs. */
export const YARD = [input("yard.yaml"), ...PLANS.slice(0, 3)];
export const QUICK = ["--bus", "memory", "--rounds", "5"];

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

/** Builds a release from git, once. `ENTENTE_RELEASE` may name a built checkout of it instead. */
export function buildRelease(commit: Release): Build {
  const named = process.env.ENTENTE_RELEASE;
  if (named) return new Build(resolve(named));
  const folder = join(ROOT, "out", `release-${commit}`);
  if (!existsSync(folder)) {
    const partial = `${folder}.partial`;
    rmSync(partial, { recursive: true, force: true });
    mkdirSync(partial, { recursive: true });
    execFileSync("git", ["archive", "--output", join(partial, "source.tar"), commit], { cwd: ROOT });
    execFileSync("tar", ["-xf", "source.tar"], { cwd: partial });
    // Its `prepare` script builds it.
    execFileSync("npm", ["ci", "--no-audit", "--no-fund"], { cwd: partial, stdio: "inherit" });
    renameSync(partial, folder);
  }
  return new Build(folder);
}
