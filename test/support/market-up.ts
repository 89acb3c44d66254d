// A market under `entente up`, and sites under `entente join`.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, vi } from "vitest";
import { findBroker } from "../../bus/broker/binary.ts";
import { Admissions } from "../../deploy/join/admissions.ts";
import { folderWith, ROOT } from "./files.ts";
import { BRISK, PATIENCE, Running } from "./standing-market.ts";

/** `prefix` is a program that runs it, such as `ip netns exec NAME`. */
export async function runEntente(args: readonly string[], cwd: string, prefix: readonly string[] = []) {
  const [program, ...rest] = [...prefix, process.execPath, join(ROOT, "dist/entente.js"), ...args];
  const running = new Running(program!, rest, cwd, { ...BRISK, ENTENTE_NATS_SERVER: await findBroker(() => {}) });
  onTestFinished(async () => void (await running.end("SIGTERM")));
  return running;
}

export async function startUp(folder: string): Promise<Running> {
  const up = await runEntente(["up", "--no-browser", "--watch-at", "0"], folder);
  await up.says("The operator's page is at");
  return up;
}

export const linkIn = (output: string) => /http:\S+/.exec(output)![0];

/** Does what the operator's page does, by the same calls. */
export class Operator extends Admissions {
  constructor(marketFolder: string) {
    super(join(marketFolder, "monitor"));
  }

  /** Gives the path of the file, in a folder of its own. */
  inviteToFile(name: string, role: "project" | "resource" = "project", days?: number): string {
    const { fileName, contents } = this.invite(name, role, days);
    const path = join(folderWith(), fileName);
    writeFileSync(path, contents);
    return path;
  }

  /** Waits until the site has asked, and checks that both see one fingerprint. Gives the invitation's id. */
  async requestOf(invitation: string, site: Running): Promise<string> {
    const { id } = JSON.parse(readFileSync(invitation, "utf8"));
    await site.says("the same fingerprint");
    const fingerprint = this.list().find((each) => each.id === id)?.request?.fingerprint;
    expect(fingerprint).toMatch(/^\w{4}-\w{4}-\w{4}$/);
    await vi.waitFor(() => expect(site.output).toContain(fingerprint), PATIENCE);
    return id;
  }
}
