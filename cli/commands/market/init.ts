import { existsSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { counted, printable } from "../../../base/text.ts";
import { installedBrokerWarning } from "../../../bus/broker/version.ts";
import { readTls } from "../../../deploy/folder/pem.ts";
import { type BrokerPlan, listenOf } from "../../../deploy/setup/broker-folders.ts";
import { CONVERTED_PLAN, writeMarket } from "../../../deploy/setup/market-folder.ts";
import { hasRoster } from "../../../deploy/setup/roster.ts";
import { readMarketFiles } from "../../../deploy/setup/shared-resources.ts";
import { createAuthority, issueServerCertificate } from "../../../deploy/tls/authority.ts";
import type { SourceFile } from "../../../formats/returned/source.ts";
import { describeUnsharing, unsharingIn, usesOf } from "../../../model/schedule/headline.ts";
import type { Calendar } from "../../../model/time/calendar/calendar.ts";
import { addressOf, MONITOR } from "../../../protocol/address.ts";
import { warn } from "../../../run/standard-error.ts";
import { agreedIn, agreedOption } from "../../options/agreed.ts";
import { addReadingOptions, planOptionsOf, type ReadingFlags, readOptionsOf } from "../../options/reading.ts";
import { marketName, natsUrls, partsOption } from "../../options/values.ts";
import { paragraphs, print } from "../../output/terminal.ts";

const SMALLEST_CLUSTER = 3;

interface InitFlags extends ReadingFlags {
  readonly out: string;
  readonly market: string;
  readonly nats: string[];
  readonly cluster?: string[];
  readonly tlsCa?: string;
  readonly tlsCert?: string;
  readonly tlsKey?: string;
  readonly tlsClients?: boolean;
  readonly parts?: number;
  readonly agreed?: string;
  readonly ifAbsent?: boolean;
}

export function initCommand(): Command {
  const command = new Command("init")
    .description("make a standing market: a folder for each site, the broker's configuration and a compose file")
    .argument("[file...]", "the shared resources that the operator runs, and any projects whose plans it may see")
    .requiredOption("--out <dir>", "the market's folder")
    .option("--market <name>", "its name on the bus", marketName, "main")
    .option("--nats <urls>", "where the agents reach the servers, apart by commas", natsUrls, ["nats://127.0.0.1:4222"])
    .option("--cluster <addresses>", "makes a cluster: for each URL, the host:port for the other servers", natsUrls)
    .option("--tls-cert <file>", "the servers' certificate (default beyond loopback: one of a new authority)")
    .option("--tls-key <file>", "its private key")
    .option("--tls-ca <file>", "the authority that signed it, if that is your own")
    .option("--tls-clients", "admit only clients with a certificate of that authority")
    .addOption(partsOption())
    .addOption(agreedOption())
    .option("--if-absent", "do nothing if the folder holds a market already")
    .addHelpText("after", "\nExample:\n  entente init examples/riverside/*.yaml --out market")
    .action(init);
  return addReadingOptions(command);
}

async function brokerPlanOf(flags: InitFlags, command: Command): Promise<BrokerPlan> {
  const { nats: urls, cluster: routes, tlsClients = false } = flags;
  if (flags.tlsCa !== undefined && flags.tlsCert === undefined)
    command.error("error: --tls-ca needs --tls-cert and --tls-key");
  if (tlsClients && flags.tlsCa === undefined) command.error("error: --tls-clients needs --tls-ca");
  if (urls.some((url) => new URL(url).username !== ""))
    command.error("error: agents sign in by key, not by a login in --nats");
  const isCluster = urls.length >= SMALLEST_CLUSTER && routes?.length === urls.length;
  if (routes && !(isCluster && routes.every((each) => new URL(each).port)))
    command.error(
      `error: a cluster needs ${SMALLEST_CLUSTER} or more URLs in --nats, and a host:port for each in --cluster`,
    );
  const tls = readTls({ ca: flags.tlsCa, cert: flags.tlsCert, key: flags.tlsKey });
  const all = [...urls, ...(routes ?? [])];
  const needsTls = all.some((url) => url.startsWith("tls:") || listenOf(url).host === "0.0.0.0");
  if (tls !== undefined || !needsTls) return { urls, routes, tls, verifyClients: tlsClients };
  const authority = await createAuthority(flags.market);
  const hosts = all.map((url) => new URL(url).hostname.replace(/^\[|\]$/g, ""));
  const server = await issueServerCertificate(authority, hosts);
  return { urls, routes, tls: { ca: authority.cert, ...server }, authorityKey: authority.key, verifyClients: false };
}

async function init(files: string[], flags: InitFlags, command: Command): Promise<void> {
  const { out } = flags;
  if (hasRoster(join(out, MONITOR))) {
    if (!flags.ifAbsent)
      throw new InputError(out, undefined, "this folder holds a market already; `entente site add` adds a site to it");
    print(`${printable(out)} holds a market already, and is left as it is.`);
    return;
  }
  if (files.length === 0 && flags.start === undefined)
    command.error("error: give a file of shared resources, or the market's first day with --start");
  const plan = await brokerPlanOf(flags, command);
  const sources = new Map<string, SourceFile>();
  const onSource = (source: SourceFile) => sources.set(source.path, source);
  const portfolio = readMarketFiles(files, { ...readOptionsOf(flags), defaultParts: flags.parts, onSource });
  const agreed = agreedIn(flags, portfolio);
  const reading = planOptionsOf(flags);
  const { sites } = writeMarket(out, flags.market, plan, portfolio, files, reading, agreed);
  for (const source of sources.values()) warnIfConverted(source, out);

  const oldBroker = installedBrokerWarning();
  if (oldBroker !== undefined) warn(oldBroker);
  if (plan.verifyClients)
    warn("each agent's folder now needs its certificate as client.pem, and its key as client.key");
  const folder = printable(out);
  const summary = `${folder} holds a market with ${counted(sites.length, "site")}. ${describeCalendar(portfolio.calendar)}`;
  const unsharing = describeUnsharing(unsharingIn(usesOf(portfolio))).map(printable);
  const next = `Start it with: entente up --dir ${folder}\nThe operator's page then invites further sites.`;
  print(paragraphs(...unsharing, summary, describeReach(plan), next));
}

function warnIfConverted({ path, projects }: SourceFile, out: string): void {
  if (!projects.some(({ id }) => existsSync(join(out, addressOf("project", id), CONVERTED_PLAN)))) return;
  const cause =
    projects.length > 1
      ? "it holds several projects, and a site may see only its own; export each to a file of its own"
      : "alone it reads differently, as when another plan has its id, or a fixed date that collides with one of its own";
  warn(`${printable(path)}: its site gets ${CONVERTED_PLAN} and cannot return this file, because ${cause}`);
}

function describeReach({ urls, tls, authorityKey }: BrokerPlan): string {
  if (tls === undefined) return "Only this machine can reach it. For sites elsewhere, give init --nats HOST:4222.";
  const reach = `Sites reach it at ${printable(urls.map((url) => new URL(url).host).join(", "))}, over TLS.`;
  return authorityKey === undefined
    ? reach
    : `${reach} It has a certificate authority of its own, and entente up renews the servers' certificates.`;
}

function describeCalendar(calendar: Calendar | undefined): string {
  if (calendar?.start === undefined)
    return "It has no dates, and takes no plan with dates; --start gives it a first day.";
  return `Its calendar starts on ${calendar.start}, with ${counted(calendar.slotsPerDay, "slot")} a day.`;
}
