import { Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { printable, quote } from "../../../base/text.ts";
import { readBytes } from "../../../formats/text/text-file.ts";
import { dayText } from "../../../model/time/calendar/dates.ts";
import { localDay } from "../../../model/time/slots/slot-parsing.ts";
import { OWNER_ONLY, replaceFile } from "../../../run/output/durable-file.ts";
import { exportPortfolio, importPortfolio } from "../../../run/portfolio/archive.ts";
import { isKeptPortfolio, PortfolioFolder } from "../../../run/portfolio/portfolio-folder.ts";
import { pathForNew, savedPortfolios } from "../../../run/portfolio/saved-portfolios.ts";
import { PORTFOLIO_HELP, pathOfPortfolio } from "../../options/kept-portfolio.ts";
import { formatTable, left, right } from "../../output/table.ts";
import { print } from "../../output/terminal.ts";
import { runCommand } from "./run.ts";

const EXAMPLES: Readonly<Record<string, string>> = {
  run: ' joint-plan "flats (1).csv" --out out',
  export: " joint-plan joint-plan.zip",
  import: " joint-plan.zip --dir joint-plan",
  delete: ' "Portfolio 1"',
};

const folderOf = (which: string) => new PortfolioFolder(pathOfPortfolio(which));

export function portfolioCommand(): Command {
  const command = new Command("portfolio")
    .description("list, run, export, import and delete the portfolios that entente open keeps")
    .addHelpText("after", "\nExample:\n  entente portfolio list");
  command.command("list").description("list those in your data folder").action(list);
  command.addCommand(runCommand());
  command
    .command("export")
    .description("write one as a zip file")
    .argument("<portfolio>", PORTFOLIO_HELP)
    .argument("<file>", "the zip file")
    .action((which: string, file: string) => replaceFile(file, exportPortfolio(folderOf(which)), OWNER_ONLY));
  command
    .command("import")
    .description("keep an exported one")
    .argument("<file>", "the zip file")
    .option("--dir <dir>", "in this folder (default: in your data folder)")
    .action(importFile);
  command
    .command("delete")
    .description("delete one with all its revisions")
    .argument("<portfolio>", PORTFOLIO_HELP)
    .action((which: string) => folderOf(which).delete());
  for (const each of command.commands)
    each
      .exitOverride()
      .addHelpText("after", `\nExample:\n  entente portfolio ${each.name()}${EXAMPLES[each.name()] ?? ""}`);
  return command;
}

function list(): void {
  const saved = savedPortfolios();
  const table = formatTable(saved, [
    left("name", ({ name }) => name),
    right("revision", ({ revision }) => revision),
    left("saved", ({ savedAt, error }) => error ?? dayText(localDay(savedAt))),
    left("folder", ({ path }) => path),
  ]);
  print(saved.length === 0 ? "No portfolio is saved. entente open starts one." : table);
}

async function importFile(file: string, { dir }: { dir?: string }): Promise<void> {
  if (dir !== undefined && isKeptPortfolio(dir)) throw new InputError(dir, undefined, "it holds a portfolio already");
  const { record, path } = await importPortfolio(
    { name: file, bytes: readBytes(file) },
    (name) => dir ?? pathForNew(name),
  );
  print(`${quote(record.name)} is kept in ${printable(path)}`);
}
