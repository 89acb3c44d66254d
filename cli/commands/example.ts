import { readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Command } from "commander";
import { printable } from "../../base/text.ts";
import { fillFolder } from "../../deploy/setup/folder.ts";
import { copiesOf } from "../../deploy/setup/invitation.ts";
import { print } from "../output/terminal.ts";

export function exampleCommand(): Command {
  return new Command("example")
    .description("write a sample portfolio: four building sites in YAML")
    .argument("[dir]", "the folder for it", "example")
    .option("--planners", "write three plans in CSV, MS Project XML and XER instead")
    .addHelpText("after", "\nExample:\n  entente example && entente solve example/* --out out")
    .action((folder: string, { planners }: { planners?: boolean }) => {
      const source = fileURLToPath(new URL(`../examples/${planners ? "planners" : "riverside"}`, import.meta.url));
      const names = readdirSync(source);
      fillFolder(folder, copiesOf(names.map((name) => join(source, name))), "public");
      print(printable(`${folder} holds ${names.join(", ")}.`));
      print(printable(`Then: entente solve ${join(folder, "*")} --out out`));
    });
}
