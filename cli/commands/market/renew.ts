import { join } from "node:path";
import { Command } from "commander";
import { printable } from "../../../base/text.ts";
import { readRoster } from "../../../deploy/setup/roster.ts";
import { renewCertificate } from "../../../deploy/tls/renewal.ts";
import { MONITOR } from "../../../protocol/address.ts";
import { folderOption } from "../../options/connection.ts";
import { printReloadHint } from "../../output/reload-hint.ts";
import { print } from "../../output/terminal.ts";

export function renewCommand(): Command {
  return new Command("renew")
    .description("give the servers new certificates of the market's own authority; entente up does this by itself")
    .addOption(folderOption("the market's folder"))
    .addHelpText("after", "\nExample:\n  entente renew --dir market")
    .action(async ({ dir }: { dir: string }) => {
      for (const broker of readRoster(join(dir, MONITOR)).brokers) {
        const expires = await renewCertificate(dir, join(dir, broker));
        print(`${printable(join(dir, broker))} has a certificate until ${expires}.`);
      }
      printReloadHint(dir);
    });
}
