// The command that a site's owner names to run on each new revision.
import { spawn } from "node:child_process";
import { rmSync } from "node:fs";
import { join, resolve } from "node:path";
import * as z from "zod";
import { messageOf } from "../../base/text.ts";
import type { Log } from "../../protocol/roles/channel.ts";
import { OWNER_ONLY, replaceFile } from "../../run/output/durable-file.ts";
import { jsonOf, readJsonIfAny, versionOne } from "../folder/settings.ts";

export const PENDING_FILE = ".pending-commands.json";
const TIMEOUT_MS = 600_000;
const LOGGED_CHARACTERS = 1000;
/** How long the last output may take after the shell has ended. A process in the background can hold the pipes open. */
const OUTPUT_WAIT_MS = 200;

const runSchema = z.object({ revision: z.int(), previous: z.int().optional(), changes: z.int().optional() });
type Run = z.infer<typeof runSchema>;
const pendingSchema = z.object({ version: versionOne, runs: z.array(runSchema) });

/**
 * Runs the command once for each revision, in order and one at a time. The agent never waits for it. The runs that are
 * due are stored, so one that a stop of the agent has cut short is repeated. One that fails is logged and not repeated.
 */
export class RevisionCommand {
  private readonly path: string;
  private isRunning = false;
  private isStopped = false;
  private kill = () => {};

  constructor(
    private readonly command: string,
    private readonly folder: string,
    private readonly log: Log,
    private readonly timeoutMs = TIMEOUT_MS,
  ) {
    this.path = join(folder, PENDING_FILE);
  }

  add(run: Run): void {
    this.store([...this.pending().filter(({ revision }) => revision !== run.revision), run]);
  }

  /** Resolves when no run is due, or at once if an earlier call is still at work. */
  async runPending(): Promise<void> {
    if (this.isRunning) return;
    this.isRunning = true;
    try {
      for (let [run] = this.pending(); run !== undefined && !this.isStopped; [run] = this.pending()) {
        const { revision } = run;
        const { failure, output } = await this.execute(run);
        if (this.isStopped) return;
        if (failure === undefined) this.log.info({ revision }, "ran the command for a new revision");
        else this.log.error({ revision, failure, output }, "the command for a new revision failed");
        this.store(this.pending().filter((each) => each.revision !== revision));
      }
    } catch (error) {
      this.log.error({}, messageOf(error));
    } finally {
      this.isRunning = false;
    }
  }

  stop(): void {
    this.isStopped = true;
    this.kill();
  }

  private pending(): Run[] {
    try {
      return readJsonIfAny(this.path, pendingSchema)?.runs ?? [];
    } catch (error) {
      this.log.error({}, `${messageOf(error)}; the commands that were due are not run`);
      this.store([]);
      return [];
    }
  }

  private store(runs: readonly Run[]): void {
    if (runs.length === 0) rmSync(this.path, { force: true });
    else replaceFile(this.path, jsonOf({ version: 1, runs }), OWNER_ONLY);
  }

  /** Only the owner's own text reaches the shell. What the agent has to say is in the environment. */
  private execute({ revision, previous, changes }: Run): Promise<{ failure?: string; output: string }> {
    const env = {
      ...process.env,
      ENTENTE_DIR: resolve(this.folder),
      ENTENTE_REVISION: String(revision),
      ENTENTE_PREVIOUS_REVISION: String(previous ?? ""),
      ENTENTE_CHANGES: String(changes ?? ""),
    };
    // In a process group of its own, the shell can be ended together with its children.
    const detached = process.platform !== "win32";
    const child = spawn(this.command, {
      shell: true,
      cwd: this.folder,
      env,
      detached,
      stdio: ["ignore", "pipe", "pipe"],
    });
    let output = "";
    let failure: string | undefined;
    for (const stream of [child.stdout, child.stderr]) {
      stream.setEncoding("utf8").on("data", (text: string) => {
        output = (output + text).slice(-LOGGED_CHARACTERS);
      });
    }
    this.kill = () => {
      const isAlive = child.exitCode === null && child.signalCode === null;
      if (isAlive && child.pid !== undefined) process.kill(detached ? -child.pid : child.pid, "SIGKILL");
    };
    const timer = setTimeout(() => {
      failure = `it did not end within ${this.timeoutMs / 1000} s`;
      this.kill();
    }, this.timeoutMs);
    return new Promise((done) => {
      const finish = () => {
        clearTimeout(timer);
        done({ failure, output });
      };
      child.once("error", (error) => {
        failure = messageOf(error);
        finish();
      });
      child.once("exit", (status, signal) => {
        if (status !== 0) failure ??= signal ? `it was ended by ${signal}` : `its exit status is ${status}`;
        setTimeout(finish, OUTPUT_WAIT_MS);
      });
      child.once("close", finish);
    });
  }
}
