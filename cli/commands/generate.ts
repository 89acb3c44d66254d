import { basename, dirname } from "node:path";
import { Command } from "commander";
import { counted, printable } from "../../base/text.ts";
import { fillFolder } from "../../deploy/setup/folder.ts";
import { formatPortfolioFile, formatProjectFile } from "../../formats/native/writer.ts";
import { generatePortfolio, type Recipe } from "../../model/plan/generator.ts";
import { price, wholeNumber, within } from "../options/values.ts";
import { print } from "../output/terminal.ts";

const MOST_ACTIVITIES = 2_000_000;

export function generateCommand(): Command {
  return new Command("generate")
    .description("make a random portfolio; the same options give the same one")
    .option("--projects <n>", "how many", within(wholeNumber, 1, 100_000), 20)
    .option("--activities <n>", "in each project", within(wholeNumber, 1, 200_000), 120)
    .option("--resources <n>", "shared ones; a project uses up to four", within(wholeNumber, 0, 10_000), 4)
    .option(
      "--tightness <ratio>",
      "their work over their capacity, if no project had to wait",
      within(price, 0.01, 1000),
      1.5,
    )
    .option("--seed <n>", "another gives another portfolio", wholeNumber, 1)
    .option(
      "--out <path>",
      "a folder for a file each, which reads with less memory, or one .yaml file; default: print it",
    )
    .addHelpText("after", "\nExample:\n  entente generate --projects 200 --out large && entente solve large/*.yaml")
    .action(generate);
}

function generate({ out, ...recipe }: Recipe & { out?: string }, command: Command): void {
  if (recipe.projects * recipe.activities > MOST_ACTIVITIES)
    command.error(`error: the limit is ${MOST_ACTIVITIES} activities in all`);
  const portfolio = generatePortfolio(recipe);
  const { projects, resources } = portfolio;
  if (out === undefined) return void process.stdout.write(formatPortfolioFile(portfolio));
  if (/\.ya?ml$/i.test(out)) fillFolder(dirname(out), { [basename(out)]: formatPortfolioFile(portfolio) }, "public");
  else {
    const files = Object.fromEntries(projects.map((each) => [`${each.id}.yaml`, formatProjectFile(each, resources)]));
    if (resources.length > 0) files["resources.yaml"] = formatPortfolioFile({ resources, projects: [] });
    fillFolder(out, files, "public");
  }
  print(
    `${printable(out)} holds ${counted(projects.length, "project")} and ${counted(resources.length, "shared resource")}.`,
  );
}
