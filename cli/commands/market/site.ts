import { join } from "node:path";
import { Argument, Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { printable, quote } from "../../../base/text.ts";
import { jsonOf, readJson } from "../../../deploy/folder/settings.ts";
import { fillFolder } from "../../../deploy/setup/folder.ts";
import { Invitation } from "../../../deploy/setup/invitation.ts";
import { addSite, revokeSite } from "../../../deploy/setup/members.ts";
import { publicFileSchema, readRoster, type Site } from "../../../deploy/setup/roster.ts";
import { DEFAULT_WEIGHT } from "../../../model/plan/terms.ts";
import { addressOfIdentity, MONITOR } from "../../../protocol/address.ts";
import { warn } from "../../../run/standard-error.ts";
import { folderOption } from "../../options/connection.ts";
import { addNewSiteOptions, createSiteBy, type NewSiteFlags } from "../../options/new-site.ts";
import { printReloadHint } from "../../output/reload-hint.ts";
import { print } from "../../output/terminal.ts";
import { agreeCommand } from "./site-agree.ts";

const PUBLIC_FILE = "public.json";

export function siteCommand(): Command {
  const role = () => new Argument("<role>").choices(["project", "resource"]);
  const marketFolder = () => folderOption("the market's folder");
  const site = new Command("site")
    .description("make a site with a key of its own, admit it, agree its priority, or revoke it")
    .addHelpText("after", `\nExample:\n  entente site add ${PUBLIC_FILE} --dir market`)
    .exitOverride();
  const creation = site
    .command("create")
    .description("at the site: make its folder and its key")
    .addArgument(role())
    .argument("<file>", "its plan, or its one shared resource")
    .requiredOption("--invitation <dir>", "the public folder that the operator hands out")
    .requiredOption("--out <dir>", "the site's folder")
    .addHelpText("after", "\nExample:\n  entente site create project school.yaml --invitation invitation --out school")
    .action(create);
  addNewSiteOptions(creation);
  site
    .command("add")
    .description("at the operator's: admit a site by its public key")
    .argument("<card>", `the site's ${PUBLIC_FILE}`)
    .addOption(marketFolder())
    .option("--replace", "in place of the key that this site has so far")
    .addHelpText("after", `\nExample:\n  entente site add ${PUBLIC_FILE} --dir market`)
    .action(add);
  site
    .command("revoke")
    .description("at the operator's: shut a site out; the next negotiation frees what it holds")
    .addArgument(role())
    .argument("<id>")
    .addOption(marketFolder())
    .addHelpText("after", "\nExample:\n  entente site revoke project school --dir market")
    .action(revoke);
  return site.addCommand(agreeCommand().copyInheritedSettings(site));
}

function create(role: Site["role"], file: string, flags: NewSiteFlags & { invitation: string; out: string }): void {
  const { out } = flags;
  const invitation = new Invitation(flags.invitation);
  const request = createSiteBy(flags, role, file, invitation, out);
  fillFolder(out, { [PUBLIC_FILE]: jsonOf({ version: 1, market: invitation.access.market, ...request }) }, "public");
  const contents = `your id${request.entry ? ", the resource's entry" : ""} and the public half of your key`;
  print(`Hand ${printable(join(out, PUBLIC_FILE))} to the operator. It holds ${contents}.`);
  print(`Then, in ${printable(out)}: entente up`);
}

function add(path: string, { dir, replace }: { dir: string; replace?: boolean }): void {
  const roster = readRoster(join(dir, MONITOR));
  const { version: _, market, ...site } = readJson(path, publicFileSchema);
  if (market !== roster.market)
    throw new InputError(path, undefined, `this is for the market ${quote(market)}, not for ${quote(roster.market)}`);
  addSite(dir, path, site, { replace });
  print(`${addressOfIdentity(site)} is admitted.`);
  printReloadHint(dir);
  if (site.role === "project" && roster.agreed?.length && !roster.agreed.some(({ id }) => id === site.id))
    warn(
      `no priority is agreed for ${quote(site.id)}, so its weight is ${DEFAULT_WEIGHT}; entente site agree sets one`,
    );
}

function revoke(role: Site["role"], id: string, { dir }: { dir: string }): void {
  revokeSite(dir, role, id);
  print(`${addressOfIdentity({ role, id })} is shut out.`);
  printReloadHint(dir);
}
