import { once } from "node:events";
import { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { fileNameOf, optionsWithSettings } from "../../formats/settings/reading.ts";
import { NO_SETTINGS, type RunSettings, runSettingsSchema, type SettingsFile } from "../../formats/settings/schema.ts";
import { readBytes } from "../../formats/text/text-file.ts";
import { pageAddressOf } from "../../run/live-page-options.ts";
import { warn } from "../../run/standard-error.ts";
import { JobRunner } from "../../web/planner/server/job-runner.ts";
import { servePlanner } from "../../web/planner/server/server.ts";
import { Workspace } from "../../web/planner/server/workspace.ts";
import type { Upload } from "../../web/server/upload.ts";
import { interruptionSignal } from "../interruption.ts";
import { openBrowser } from "../open-browser.ts";
import { addReadingOptions, FILES_HELP, planOptionsOf, type ReadingFlags } from "../options/reading.ts";
import { busOption, wholeNumber, within } from "../options/values.ts";
import { print } from "../output/terminal.ts";

interface OpenFlags extends ReadingFlags {
  readonly browser: boolean;
  readonly port?: number;
  readonly bus?: "nats" | "memory";
}

export function openCommand(): Command {
  const command = new Command("open")
    .description("open the planner's page: drop in plans, negotiate, ask what if, and download the files")
    .argument("[file...]", FILES_HELP)
    .option("--no-browser", "only print the link")
    .option("--port <n>", "of 127.0.0.1 (default: a free one)", within(wholeNumber, 0, 65_535))
    .addOption(busOption())
    .addHelpText("after", "\nExamples:\n  entente open\n  entente open site-a.xlsx site-b.xml site-c.xer")
    .action(open);
  return addReadingOptions(command);
}

async function open(paths: string[], flags: OpenFlags): Promise<void> {
  const runner = new JobRunner(flags.bus);
  const workspace = new Workspace(runner, settingsOf(flags));
  for (const upload of uploadsOf(paths)) await workspace.add(upload);
  const signal = interruptionSignal();
  const page = await servePlanner({ ...pageAddressOf({}, flags.port ?? 0), option: "--port" }, workspace);
  try {
    void workspace.read();
    print(`The planner's page is at ${page.url}`);
    warn("the page works until Ctrl-C, and keeps nothing: download what you need");
    if (flags.browser) openBrowser(page.url, () => warn("no browser could be opened; open the link yourself"));
    if (!signal.aborted) await once(signal, "abort");
  } finally {
    page.close();
    await runner.close();
  }
}

/** The options for reading become part of the settings, so that they are saved with them. */
function settingsOf(flags: ReadingFlags): RunSettings {
  const file: SettingsFile = flags.settings ?? { path: "", settings: NO_SETTINGS };
  const { settings: _, ...reading } = optionsWithSettings({
    ...planOptionsOf(flags),
    fileWeights: flags.fileWeights,
    settings: file,
  });
  return runSettingsSchema.parse({ ...file.settings, reading });
}

function uploadsOf(paths: readonly string[]): Upload[] {
  const twice = paths.find((path, index) => paths.findIndex((other) => fileNameOf(other) === fileNameOf(path)) < index);
  if (twice !== undefined)
    throw new InputError(twice, undefined, "the page knows files by their names, and two have this one");
  return paths.map((path) => ({ name: fileNameOf(path), bytes: readBytes(path) }));
}
