import { basename, dirname } from "node:path";
import { Command } from "commander";
import { readPortfolio } from "../../formats/import/read-portfolio.ts";
import { formatPortfolioFile } from "../../formats/native/writer.ts";
import { OutputFolder } from "../../run/output/output-folder.ts";
import { addReadingOptions, FILES_HELP, type ReadingFlags, readOptionsOf } from "../options/reading.ts";

export function convertCommand(): Command {
  const command = new Command("convert")
    .description("write any files as one portfolio in Entente's YAML, where weights, values and skills can be added")
    .argument("<file...>", FILES_HELP)
    .option("--out <file>", "write it there instead of printing it")
    .addHelpText("after", "\nExample:\n  entente convert site-a.xlsx site-b.xml --out portfolio.yaml")
    .action((files: string[], flags: ReadingFlags & { out?: string }) => {
      const text = formatPortfolioFile(readPortfolio(files, { ...readOptionsOf(flags), partial: true }));
      if (flags.out === undefined) process.stdout.write(text);
      else new OutputFolder(dirname(flags.out), files).replace(basename(flags.out), text);
    });
  return addReadingOptions(command);
}
