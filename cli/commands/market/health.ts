import { Command } from "commander";
import { folderOption } from "../../options/connection.ts";
import { reportHealth } from "../../output/health.ts";

export function healthCommand(): Command {
  return new Command("health")
    .description("exit with 0 if the agent of this folder is connected and serving, else with 1")
    .addOption(folderOption())
    .addHelpText("after", "\nExample:\n  entente health --dir market/project-school")
    .action(({ dir }: { dir: string }) => reportHealth(dir));
}
