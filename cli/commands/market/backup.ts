import { existsSync, readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { counted, messageOf, printable } from "../../../base/text.ts";
import { isBackup, makeBackup, restoreBackup } from "../../../deploy/setup/backup.ts";
import { OWNER_ONLY, replaceFile } from "../../../run/output/durable-file.ts";
import { warn } from "../../../run/standard-error.ts";
import { folderOption } from "../../options/connection.ts";
import { print } from "../../output/terminal.ts";

export function backupCommand(): Command {
  return new Command("backup")
    .description("save the folder of a site or a market as a zip file, also while its agents run")
    .argument("<file>", "the zip file, or - for standard output; it holds secret keys")
    .addOption(folderOption())
    .addHelpText("after", "\nExample:\n  entente backup market.zip --dir market")
    .action((file: string, { dir }: { dir: string }, command: Command) => {
      if (file === "-" && process.stdout.isTTY) command.error("error: a backup cannot be written to a terminal");
      if (file !== "-" && existsSync(file) && !isEmptyOrBackup(read(file)))
        throw new InputError(file, undefined, "this file is no backup, and would be replaced; choose another name");
      const { bytes, fileCount } = makeBackup(dir, warn);
      if (file === "-") return void process.stdout.write(bytes);
      replaceFile(file, bytes, OWNER_ONLY);
      print(`${printable(file)} holds ${counted(fileCount, "file")}, secret keys among them.`);
    });
}

export function restoreCommand(): Command {
  return new Command("restore")
    .description("unpack a backup into a new folder")
    .argument("<file>", "a file of entente backup, or - for standard input")
    .requiredOption("--out <folder>", "a new or empty folder")
    .addHelpText("after", "\nExample:\n  entente restore market.zip --out market")
    .action(async (file: string, { out }: { out: string }) => {
      const { made, files } = restoreBackup(file, file === "-" ? await buffer(process.stdin) : read(file), out);
      const isOperators = files.some(({ name }) => /^((monitor|mediator)\/)?(roster|record)\.json$/.test(name));
      const next = isOperators
        ? "Start it with entente up, and run entente recover."
        : "Start it with entente up. If entente status then calls it stale, run entente event confirm.";
      const time = `${made.slice(0, 16).replace("T", " ")} UTC`;
      print(`${printable(out)} holds the ${counted(files.length, "file")} of ${time}.\n${next}`);
    });
}

const isEmptyOrBackup = (bytes: Buffer) => bytes.length === 0 || isBackup(bytes);

/** A backup may be larger than any plan file may be. */
function read(path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const cause = existsSync(path) ? `cannot be read: ${messageOf(error)}` : "there is no such file";
    throw new InputError(path, undefined, cause);
  }
}
