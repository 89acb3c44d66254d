import { once } from "node:events";
import { existsSync, statSync } from "node:fs";
import { dirname, join } from "node:path";
import { Command } from "commander";
import { InputError } from "../../base/errors.ts";
import { counted } from "../../base/text.ts";
import { replayMessages } from "../../bus/message-record.ts";
import { calendarIn } from "../../deploy/folder/calendar-file.ts";
import { type ConnectionFlags, connectAt, connectionConfigOf } from "../../deploy/folder/connection-config.ts";
import { SETTINGS_FILE } from "../../deploy/folder/settings.ts";
import { PLAIN_LOG } from "../../deploy/operator/as-operator.ts";
import { parseLargeDocument } from "../../formats/text/document.ts";
import { readTextFile } from "../../formats/text/text-file.ts";
import type { Calendar } from "../../model/time/calendar/calendar.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { linesOf } from "../../monitor/log/file.ts";
import { type Filter, passes } from "../../monitor/log/filter.ts";
import { formatLine, type Line, lineOf } from "../../monitor/log/line.ts";
import { formatMermaid } from "../../monitor/log/mermaid.ts";
import { type Entry, entryOf, parseEntry } from "../../monitor/log/message-log.ts";
import { scheduleSchema } from "../../monitor/report/data.ts";
import { addressOf, MONITOR, roleOf } from "../../protocol/address.ts";
import { messageSchema } from "../../protocol/message.ts";
import { warn } from "../../run/standard-error.ts";
import { addConnectionOptions } from "../options/connection.ts";
import { listOf, oneOf, wholeNumber } from "../options/values.ts";

/** Mermaid refuses much longer diagrams. */
const MOST_ARROWS = 500;
const performative = (text: string) => oneOf(messageSchema.shape.performative.options)(text.toLowerCase());

interface LogFlags extends ConnectionFlags {
  readonly agent?: string[];
  readonly performative?: string[];
  readonly conversation?: string[];
  readonly json?: boolean;
  readonly mermaid?: boolean;
  readonly follow?: boolean;
  readonly last?: number;
}

export function logCommand(): Command {
  const command = new Command("log")
    .description("show the messages of a run or of a standing market, one line each")
    .argument("[source]", "a messages.jsonl, or its folder; without it, the broker's record of the market in --dir")
    .option("--agent <names>", "from or to these ids, addresses or roles, apart by commas", listOf(String))
    .option("--performative <names>", "such as cfp,propose", listOf(performative))
    .option("--conversation <ids>", "a negotiation includes its attempts", listOf(String))
    .option("--json", "print each whole message, as in messages.jsonl")
    .option("--mermaid", "print a sequence diagram")
    .option("--follow", "wait for more (default for a standing market, on a terminal)")
    .option("--no-follow", "end with the last message so far")
    .option("--last <n>", "begin so many messages before the end of the broker's record", wholeNumber)
    .addHelpText(
      "after",
      "\nExamples:\n  entente log out --agent school --performative cfp,propose\n  entente log out --conversation negotiation-1 --mermaid\n  entente log --dir market",
    )
    .action(showLog);
  return addConnectionOptions(command);
}

async function showLog(source: string | undefined, flags: LogFlags, command: Command): Promise<void> {
  if (flags.mermaid && (flags.json || flags.follow))
    command.error("error: --mermaid cannot go with --json or --follow");
  const isMarket = source === undefined || existsSync(join(source, MONITOR, SETTINGS_FILE));
  if (!isMarket && flags.last !== undefined)
    command.error("error: --last is for a standing market; for a file, pipe into tail");
  const follow = flags.follow ?? (isMarket && !flags.mermaid && process.stdout.isTTY === true);
  const filter: Filter = {
    agents: (flags.agent ?? []).flatMap(addressesFor),
    performatives: flags.performative ?? [],
    conversations: flags.conversation ?? [],
  };
  const format = new SlotFormat(calendarBeside(source ?? flags.dir));
  const arrows: Line[] = [];
  let count = 0;
  const entries = isMarket ? fromBroker({ ...flags, dir: source ?? flags.dir }, follow) : fromFile(source, follow);
  for await (const entry of entries) {
    const line = lineOf(entry, format);
    if (!passes(line, filter)) continue;
    count++;
    if (flags.mermaid) {
      if (count <= MOST_ARROWS) arrows.push(line);
    } else if (!(await printAndWait(flags.json ? JSON.stringify(entry) : formatLine(line)))) return;
  }
  if (count === 0) warn("no message matches");
  else if (flags.mermaid) process.stdout.write(formatMermaid(arrows));
  if (flags.mermaid && count > MOST_ARROWS)
    warn(`the diagram has the first ${MOST_ARROWS} of ${count} messages; filters choose others`);
}

/** A name that is no role may be the id of a project or of a resource. */
function addressesFor(name: string): string[] {
  const id = name.normalize("NFC");
  return roleOf(name) === name ? [name] : [name, addressOf("project", id), addressOf("resource", id)];
}

/** That of the market, or of the run's schedule. Without one that can be read, the log shows slots. */
function calendarBeside(source: string): Calendar | undefined {
  const folder = statSync(source, { throwIfNoEntry: false })?.isDirectory() ? source : dirname(source);
  const monitor = [join(folder, MONITOR), folder].find((each) => existsSync(join(each, SETTINGS_FILE)));
  try {
    if (monitor !== undefined) return calendarIn(monitor);
    return parseLargeDocument(readTextFile(join(folder, "schedule.json")), scheduleSchema).calendar;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** False once the reader has gone. */
async function printAndWait(text: string): Promise<boolean> {
  if (process.stdout.write(`${text}\n`)) return true;
  if (process.stdout.destroyed) return false;
  return once(process.stdout, "drain").then(
    () => true,
    () => false,
  );
}

async function* fromFile(source: string, follow: boolean): AsyncGenerator<Entry> {
  const path = statSync(source, { throwIfNoEntry: false })?.isDirectory() ? join(source, "messages.jsonl") : source;
  const skipped: number[] = [];
  let isLog = false;
  for await (const { text, number } of linesOf(path, { follow })) {
    const entry = parseEntry(text);
    if (entry === undefined) skipped.push(number);
    else yield entry;
    isLog ||= entry !== undefined;
  }
  if (skipped.length === 0) return;
  if (!isLog) throw new InputError(path, `line ${skipped[0]}`, "this is not a message log of version 1");
  warn(
    `${path}: line ${skipped[0]}: this is no whole message of version 1; ${counted(skipped.length, "such line")} left out`,
  );
}

async function* fromBroker(flags: LogFlags, follow: boolean): AsyncGenerator<Entry> {
  const config = connectionConfigOf("monitor", flags);
  const { transport } = await connectAt(config, MONITOR, PLAIN_LOG, 0);
  try {
    const messages = replayMessages(transport.connection, config.access.market, { follow, last: flags.last });
    for await (const { route, payload, time } of messages) yield entryOf(route, payload, time);
  } finally {
    await transport.close();
  }
}
