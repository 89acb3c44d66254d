import { basename, join } from "node:path";
import { Argument, Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { printable, quote } from "../../../base/text.ts";
import { jsonOf, readJson } from "../../../deploy/folder/settings.ts";
import { fillFolder } from "../../../deploy/setup/folder.ts";
import { canKeepName, copiesOf, Invitation } from "../../../deploy/setup/invitation.ts";
import { publicFileSchema, type Roster, readRoster, type Site, writeRoster } from "../../../deploy/setup/roster.ts";
import { readMarketFiles } from "../../../deploy/setup/shared-resources.ts";
import { readProjectSite, theOnly } from "../../../deploy/site/site-data.ts";
import { readPortfolio } from "../../../formats/import/read-portfolio.ts";
import { DEFAULT_WEIGHT } from "../../../model/plan/terms.ts";
import { usesOf } from "../../../model/schedule/headline.ts";
import { addressOfIdentity, MONITOR } from "../../../protocol/address.ts";
import type { PlanFormat } from "../../../run/output/plan-files.ts";
import { warn } from "../../../run/standard-error.ts";
import { allowOperatorOption, folderOption } from "../../options/connection.ts";
import { formatOption } from "../../options/format.ts";
import { addReadingOptions, planOptionsOf, type ReadingFlags, readOptionsOf } from "../../options/reading.ts";
import { partsOption } from "../../options/values.ts";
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
    .addOption(formatOption())
    .addOption(allowOperatorOption())
    .addOption(partsOption())
    .addHelpText("after", "\nExample:\n  entente site create project school.yaml --invitation invitation --out school")
    .action(create);
  addReadingOptions(creation);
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

interface CreateFlags extends ReadingFlags {
  readonly invitation: string;
  readonly out: string;
  readonly format?: PlanFormat[];
  readonly allowOperator?: boolean;
  readonly parts?: number;
}

function create(role: Site["role"], file: string, flags: CreateFlags): void {
  const { out } = flags;
  const invitation = new Invitation(flags.invitation);
  let site: Site;
  if (role === "project") {
    if (!canKeepName(file))
      throw new InputError(file, undefined, `a site's folder uses the name ${basename(file)} itself; rename the plan`);
    const { project, portfolio } = readProjectSite([...invitation.resourceFiles, file], readOptionsOf(flags));
    if (usesOf(portfolio).get(project.id)?.length === 0) {
      const remedy = "If it should, give --same with its own name and the market's name of the resource.";
      print(printable(`${project.id} uses none of the market's shared resources. ${remedy}`));
    }
    const settings = { reading: planOptionsOf(flags), formats: flags.format };
    site = { role, id: project.id, publicKey: invitation.fillProject(out, copiesOf([file]), settings) };
  } else {
    const market = readPortfolio(invitation.resourceFiles, { partial: true });
    const read = (defaultParts?: number) =>
      readMarketFiles([file], { ...readOptionsOf(flags), defaultParts }, market.calendar);
    const first = read(flags.parts);
    // The projects count a resource of the invitation in the parts that it has there.
    const listed = market.resources.find(({ id }) => id === first.resources[0]?.id)?.scale;
    const { resources, calendar } = listed === undefined || listed === first.resources[0]?.scale ? first : read(listed);
    const resource = theOnly(resources, "resource", [file]);
    site = { role, id: resource.id, publicKey: invitation.fillResource(out, resource, calendar, flags.allowOperator) };
  }
  fillFolder(out, { [PUBLIC_FILE]: jsonOf({ version: 1, market: invitation.access.market, ...site }) }, "public");
  print(printable(`Hand ${join(out, PUBLIC_FILE)} to the operator. It holds your id and the public half of your key.`));
  print(`Then, in ${printable(out)}: entente agent ${role}`);
}

function add(path: string, { dir, replace }: { dir: string; replace?: boolean }): void {
  const roster = readRoster(join(dir, MONITOR));
  const { version: _, market, ...site } = readJson(path, publicFileSchema);
  const address = addressOfIdentity(site);
  const refuse = (cause: string) => new InputError(path, undefined, cause);
  if (market !== roster.market)
    throw refuse(`this is for the market ${quote(market)}, not for ${quote(roster.market)}`);
  const others = roster.sites.filter((each) => addressOfIdentity(each) !== address);
  const earlier = roster.sites.find((each) => !others.includes(each));
  if (earlier !== undefined && earlier.publicKey !== site.publicKey && !replace)
    throw refuse(`the ${site.role} ${quote(site.id)} has another key already; --replace changes it`);
  if ([...Object.values(roster.staff), ...others.map(({ publicKey }) => publicKey)].includes(site.publicKey))
    throw refuse("another agent has this key");
  const released = roster.released.filter((each) => each !== address);
  update(dir, { ...roster, sites: [...others, site], released }, `${address} is admitted`);
  if (site.role === "project" && roster.agreed?.length && !roster.agreed.some(({ id }) => id === site.id))
    warn(
      `no priority is agreed for ${quote(site.id)}, so its weight is ${DEFAULT_WEIGHT}; entente site agree sets one`,
    );
}

function revoke(role: Site["role"], id: string, { dir }: { dir: string }): void {
  const roster = readRoster(join(dir, MONITOR));
  const address = addressOfIdentity({ role, id: id.normalize("NFC") });
  const sites = roster.sites.filter((each) => addressOfIdentity(each) !== address);
  if (sites.length === roster.sites.length && !roster.released.includes(address))
    throw new InputError(dir, undefined, `this market has no ${role} ${quote(id)}`);
  update(dir, { ...roster, sites, released: [...new Set([...roster.released, address])] }, `${address} is shut out`);
}

function update(folder: string, roster: Roster, change: string): void {
  writeRoster(folder, roster);
  const files = roster.brokers.map((broker) => printable(join(folder, broker, "users.conf"))).join(", ");
  print(`${change} once the broker has read ${files} again. No agent needs a restart.`);
  print("In the broker's folder: kill -HUP $(cat nats.pid). Under compose: docker compose exec nats kill -HUP 1");
}
