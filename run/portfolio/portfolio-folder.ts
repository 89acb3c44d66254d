// The folder of a kept portfolio. A change is one replacement of portfolio.json, after the files that it names are on the disk.
import { createHash } from "node:crypto";
import { existsSync, readdirSync, rmdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { InputError } from "../../base/errors.ts";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { readBytes, readTextFile } from "../../formats/text/text-file.ts";
import { makeFolder, OWNER_ONLY, replaceFile, writing } from "../output/durable-file.ts";
import { hashesIn, type PortfolioRecord, recordSchema } from "./record.ts";

export const RECORD_FILE = "portfolio.json";
export const FILES_FOLDER = "files";
/** A save holds the lock for a moment. One that a killed process has left is taken over. */
const LOCKING = { stale: 10_000, retries: { retries: 150, factor: 1, minTimeout: 100 } };

export const hashOf = (bytes: Uint8Array) => createHash("sha256").update(bytes).digest("hex");
export const isKeptPortfolio = (path: string) => existsSync(join(path, RECORD_FILE));

export class PortfolioFolder {
  /** Files that the next save writes, if its record names them. */
  private readonly unsaved = new Map<string, Buffer>();

  /** A record with the serial 0 is not on the disk yet, and nor need its folder be. */
  constructor(
    readonly path: string,
    public record: PortfolioRecord = readRecord(path),
  ) {}

  /** Reads what other processes have saved, and tells whether there was anything. */
  refresh(): boolean {
    const saved = this.savedRecord();
    if (saved.serial === this.record.serial) return false;
    this.record = saved;
    return true;
  }

  /** Gives the hash by which a record names the bytes. */
  add(contents: Uint8Array | string): string {
    const bytes = Buffer.from(contents);
    const hash = hashOf(bytes);
    this.unsaved.set(hash, bytes);
    return hash;
  }

  read(hash: string): Buffer {
    const path = this.pathOf(hash);
    try {
      return this.unsaved.get(hash) ?? gunzipSync(readBytes(path));
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(path, undefined, "this file is damaged");
    }
  }

  async save(changed: PortfolioRecord): Promise<void> {
    const record = { ...changed, serial: this.record.serial + 1, savedAt: Date.now() };
    for (const folder of [this.path, join(this.path, FILES_FOLDER)]) makeFolder(folder, 0o700);
    await this.locked(() => {
      if (this.savedRecord().serial !== this.record.serial)
        throw new Error("the portfolio was changed elsewhere in the meantime, so this is not saved; try again");
      const [before, after] = [hashesIn(this.record), hashesIn(record)];
      for (const [hash, bytes] of this.unsaved)
        if (after.has(hash)) replaceFile(this.pathOf(hash), gzipSync(bytes), OWNER_ONLY);
      replaceFile(join(this.path, RECORD_FILE), `${JSON.stringify(record)}\n`, OWNER_ONLY);
      this.record = record;
      for (const hash of before) if (!after.has(hash)) rmSync(this.pathOf(hash), { force: true });
    });
    this.unsaved.clear();
  }

  /** Whatever else the user has put into the folder stays. */
  async delete(): Promise<void> {
    if (!existsSync(this.path)) return;
    await this.locked(() => {
      const paths = [
        join(this.path, RECORD_FILE),
        ...[...hashesIn(this.savedRecord())].map((each) => this.pathOf(each)),
      ];
      for (const path of paths) writing(path, () => rmSync(path, { force: true }));
    });
    for (const folder of [join(this.path, FILES_FOLDER), this.path])
      if (existsSync(folder) && readdirSync(folder).length === 0) rmdirSync(folder);
  }

  private savedRecord(): PortfolioRecord {
    return this.record.serial === 0 && !isKeptPortfolio(this.path) ? this.record : readRecord(this.path);
  }

  private pathOf(hash: string): string {
    return join(this.path, FILES_FOLDER, `${hash}.gz`);
  }

  private async locked(action: () => void): Promise<void> {
    // Loading it sets handlers for signals, which other commands should not get.
    const { lock } = await import("proper-lockfile");
    const release = await lock(this.path, { ...LOCKING, lockfilePath: join(this.path, `${RECORD_FILE}.lock`) });
    try {
      action();
    } finally {
      await release();
    }
  }
}

function readRecord(folder: string): PortfolioRecord {
  return parseLargeDocument(readTextFile(join(folder, RECORD_FILE)), recordSchema);
}
