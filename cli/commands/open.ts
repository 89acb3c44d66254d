import { once } from "node:events";
import { resolve } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { Command } from "commander";
import { messageOf } from "../../base/text.ts";
import { optionsWithSettings } from "../../formats/settings/reading.ts";
import { NO_SETTINGS, type RunSettings, runSettingsSchema, type SettingsFile } from "../../formats/settings/schema.ts";
import { pageAddressOf } from "../../run/live-page-options.ts";
import { withSettings } from "../../run/portfolio/plans.ts";
import { isKeptPortfolio, PortfolioFolder } from "../../run/portfolio/portfolio-folder.ts";
import { home, portfolioStartedWith } from "../../run/portfolio/saved-portfolios.ts";
import { warn } from "../../run/standard-error.ts";
import { addFile, placeFiles } from "../../web/planner/server/dropped-files.ts";
import { JobRunner } from "../../web/planner/server/jobs/job-runner.ts";
import { Planner } from "../../web/planner/server/planner.ts";
import { servePlanner } from "../../web/planner/server/server.ts";
import { interruptionSignal } from "../interruption.ts";
import { openBrowser } from "../open-browser.ts";
import { uploadsOf } from "../options/kept-portfolio.ts";
import { addReadingOptions, FILES_HELP, planOptionsOf, type ReadingFlags } from "../options/reading.ts";
import { busOption, wholeNumber, within } from "../options/values.ts";
import { print } from "../output/terminal.ts";

interface OpenFlags extends ReadingFlags {
  readonly dir?: string;
  readonly browser: boolean;
  readonly port?: number;
  readonly bus?: "nats" | "memory";
}

export function openCommand(): Command {
  const command = new Command("open")
    .description("open the planner's page: drop in plans, negotiate, ask what if, and download the files")
    .argument("[file...]", FILES_HELP)
    .option("--dir <dir>", "keep the portfolio in this folder (default: in your data folder, with the others)")
    .option("--no-browser", "only print the link")
    .option("--port <n>", "of 127.0.0.1 (default: a free one)", within(wholeNumber, 0, 65_535))
    .addOption(busOption())
    .addHelpText(
      "after",
      "\nExamples:\n  entente open\n  entente open site-a.xlsx site-b.xml site-c.xer --dir joint-plan",
    )
    .action(open);
  return addReadingOptions(command);
}

async function open(paths: string[], flags: OpenFlags): Promise<void> {
  const [uploads, startedWith] = [uploadsOf(paths), paths.map((path) => resolve(path)).sort()];
  // The same command a week later goes on with the same portfolio.
  const goesOn = paths.length > 0 && flags.settings === undefined;
  const dir = flags.dir === undefined ? (goesOn ? portfolioStartedWith(startedWith) : undefined) : resolve(flags.dir);
  const planner = new Planner(new JobRunner(flags.bus), dir);
  const signal = interruptionSignal();
  try {
    const isKept = dir !== undefined && isKeptPortfolio(dir);
    const settings = settingsOf(flags, isKept ? new PortfolioFolder(dir).record.draft.settings : NO_SETTINGS);
    if (isKept) await planner.open(dir);
    if (uploads.length > 0 || settings !== undefined)
      await planner.change(async (workspace) => {
        const { folder } = workspace;
        if (!isKept) await folder.save({ ...folder.record, startedWith });
        if (settings) await folder.save(withSettings(folder.record, "Settings from the command line", settings));
        for (const upload of uploads) await addFile(workspace, upload);
      });
    const page = await servePlanner({ ...pageAddressOf({}, flags.port ?? 0), option: "--port" }, planner);
    if (planner.workspace)
      planner.change(placeFiles).catch((error: unknown) => signal.aborted || warn(messageOf(error)));
    print(`The planner's page is at ${page.url}`);
    print(`It works until Ctrl-C, and saves each change at once in ${planner.workspace?.folder.path ?? dir ?? home()}`);
    if (flags.browser) openBrowser(page.url, () => warn("no browser could be opened; open the link yourself"));
    if (!signal.aborted) await once(signal, "abort");
    page.close();
  } finally {
    await planner.runner.close();
  }
}

/** The options for reading become part of the settings. Undefined if the command line changes none. */
function settingsOf(flags: ReadingFlags, kept: RunSettings): RunSettings | undefined {
  const file: SettingsFile = flags.settings ?? { path: "", settings: kept };
  const { settings: _, ...reading } = optionsWithSettings({
    ...planOptionsOf(flags),
    fileWeights: flags.fileWeights,
    settings: file,
  });
  const settings = runSettingsSchema.parse({ ...file.settings, reading });
  return isDeepStrictEqual(JSON.parse(JSON.stringify(settings)), kept) ? undefined : settings;
}
