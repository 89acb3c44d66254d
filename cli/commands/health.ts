import { Command } from "commander";
import { isAlive } from "../../deploy/liveness.ts";
import { folderOption } from "../options/connection.ts";

export function healthCommand(): Command {
  return new Command("health")
    .description("exit with 0 if the agent of this folder is connected and serving, else with 1")
    .addOption(folderOption())
    .addHelpText("after", "\nExample:\n  entente health --dir market/project-school")
    .action(({ dir }: { dir: string }) => {
      const alive = isAlive(dir);
      process.stdout.write(alive ? "serving\n" : "not serving\n");
      process.exitCode = alive ? 0 : 1;
    });
}
