import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, parse } from "node:path";
import { Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { printable, quote } from "../../../base/text.ts";
import { connectionConfigOf } from "../../../deploy/folder/connection-config.ts";
import { readTls } from "../../../deploy/folder/pem.ts";
import { SETTINGS_FILE } from "../../../deploy/folder/settings.ts";
import { Applicant } from "../../../deploy/join/applicant.ts";
import { rereadSite, siteSettingsIn } from "../../../deploy/join/existing-site.ts";
import {
  digestOfInvitation,
  fingerprintOf,
  type InvitationFile,
  readInvitationFile,
} from "../../../deploy/join/invitation-file.ts";
import { joiningPathIn, readJoining, writeJoining } from "../../../deploy/join/joining-file.ts";
import { fillFolder } from "../../../deploy/setup/folder.ts";
import { Invitation, TLS_FILES } from "../../../deploy/setup/invitation.ts";
import type { SiteRequest } from "../../../deploy/setup/invitation-list.ts";
import { warn } from "../../../run/standard-error.ts";
import { environmentOption } from "../../options/connection.ts";
import { addNewSiteOptions, createSiteBy, type NewSiteFlags } from "../../options/new-site.ts";
import { planOptionsOf } from "../../options/reading.ts";
import { addPageOptions } from "../../options/watch.ts";
import { print } from "../../output/terminal.ts";
import { type UpFlags, up } from "./up.ts";

interface JoinFlags extends NewSiteFlags, UpFlags {
  readonly dir?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
}

export function joinCommand(): Command {
  const command = new Command("join")
    .description("enter a market by invitation, and run the site with its page; in the site's folder, just run it")
    .argument("[invitation]", "the file from the operator")
    .argument("[plan]", "the project's plan, or the owner's one resource")
    .addOption(
      environmentOption("--dir <folder>", "the site's folder (default: a new one, named after the invitation)"),
    )
    .option("--tls-cert <file>", "the site's certificate, if the market demands one")
    .option("--tls-key <file>", "its private key")
    .addHelpText("after", "\nExample:\n  entente join school.invitation school.xlsx")
    .action(run);
  return addNewSiteOptions(addPageOptions(command));
}

const isSite = (folder: string) => existsSync(join(folder, SETTINGS_FILE));
const accessOf = (role: SiteRequest["role"], dir: string) =>
  connectionConfigOf(role, { dir, heartbeat: 1, timeout: 10 }).access;

async function run(path: string | undefined, plan: string | undefined, flags: JoinFlags, command: Command) {
  const folder = flags.dir ?? (path === undefined || isSite(".") ? "." : `${parse(path).name}-site`);
  const invitation = path === undefined ? undefined : readInvitationFile(path);
  const digest = invitation && digestOfInvitation(invitation);
  const isNew = !isSite(folder);
  if (isNew && plan === undefined)
    command.error("error: give the invitation and the plan, or run this in the folder of a site that has joined");
  if (!isNew && plan !== undefined)
    warn(`${printable(folder)} is a site already, and goes on with the files that it has; its page takes a new plan`);

  if (path && invitation && digest && digest !== readJoining(folder)?.digest) {
    const request =
      isNew && plan
        ? await makeSite(path, invitation, plan, folder, flags)
        : await requestAgain(path, invitation, folder, flags);
    writeJoining(folder, { digest, waiting: { invitation, request } });
  } else keepAnswers(folder, flags);
  await awaitAdmission(folder, path);
  await up(folder, flags);
}

async function makeSite(path: string, file: InvitationFile, plan: string, folder: string, flags: JoinFlags) {
  const { version, market, servers, tls, authority, role } = file;
  const client = readTls({ cert: flags.tlsCert, key: flags.tlsKey });
  if (tls?.cert !== undefined && client === undefined)
    throw new InputError(
      path,
      undefined,
      "this market demands a certificate of each site; give --tls-cert and --tls-key",
    );
  const register = await new Applicant(path, file, client).fetchRegister();
  print(
    `The invitation is for ${quote(file.name)}, as ${role === "project" ? "a project" : "the owner of one resource"}.`,
  );
  const scratch = mkdtempSync(join(tmpdir(), "entente-market-"));
  try {
    const invitation = Invitation.write(scratch, { version, market, servers, tls }, register, authority);
    const request = createSiteBy(flags, role, plan, invitation, folder);
    if (client?.cert && client.key)
      fillFolder(folder, { [TLS_FILES.cert]: client.cert, [TLS_FILES.key]: client.key }, "private");
    print(`The site's folder is ${printable(folder)}. To start the site again, run entente join in it.`);
    return request;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

/** A site that was refused or revoked asks again with the key that it has. */
async function requestAgain(path: string, invitation: InvitationFile, folder: string, flags: JoinFlags) {
  const { market, servers, role } = invitation;
  const own = siteSettingsIn(folder);
  if (own.market !== market || String(own.servers) !== String(servers) || own.role !== role)
    throw new InputError(folder, undefined, "this site is of another market or role; name a new folder with --dir");
  // An invitation that is no good must leave the site as it is.
  await new Applicant(path, invitation, accessOf(role, folder).tls).fetchRegister();
  return rereadSite(folder, planOptionsOf(flags));
}

/** Options for reading, such as the answer to a question of a later plan or register, are kept for the site's agent. */
function keepAnswers(folder: string, flags: JoinFlags): void {
  const answers = planOptionsOf(flags);
  siteSettingsIn(folder);
  if (Object.values(answers).some((value) => value !== undefined)) rereadSite(folder, answers);
}

async function awaitAdmission(folder: string, path = joiningPathIn(folder)): Promise<void> {
  const { digest = "", waiting } = readJoining(folder) ?? {};
  if (waiting === undefined) return;
  const { invitation, request } = waiting;
  const access = accessOf(request.role, folder);
  await new Applicant(path, invitation, access.tls).apply(request, access, (replaces) => {
    if (replaces) warn(`the market has a ${request.role} ${quote(request.id)} already; this site would take its place`);
    print(`Waiting for the operator, who must see the same fingerprint: ${fingerprintOf(digest, request)}`);
  });
  writeJoining(folder, { digest });
  print("The operator has admitted the site.");
}
