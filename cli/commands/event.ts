import { Command, InvalidArgumentError } from "commander";
import type { EventResult } from "../../agents/runtime/event-submission.ts";
import { asOperator } from "../../deploy/as-operator.ts";
import { Inbox } from "../../deploy/inbox.ts";
import { isAlive } from "../../deploy/liveness.ts";
import { faultOfEvent } from "../../formats/scenario/event-schema.ts";
import { InputError, SystemError } from "../../model/errors.ts";
import type { CapacityEvent, ProjectEvent } from "../../model/event.ts";
import { MAX_SLOT } from "../../model/limits.ts";
import { idOf, printable, quote } from "../../model/text.ts";
import { requestStatus } from "../../monitor/operator.ts";
import { addressOf, addressOfIdentity } from "../../protocol/address.ts";
import { pause } from "../../protocol/channel.ts";
import { describeResult } from "../../run/outcome.ts";
import { systemClock } from "../../run/system.ts";
import { addConnectionOptions, folderOption } from "../options/connection.ts";
import { addOperatorOptions, type OperatorFlags, openNegotiation } from "../options/operator.ts";
import { price, slotNumber, wholeNumber, within } from "../options/values.ts";
import { showStatus } from "../output/terminal.ts";

const POLL_MS = 50;
/** An agent that restarts takes its waiting event up again, so the command waits for it this long. */
const ABSENCE_MS = 15_000;

const EXAMPLES: Readonly<Record<string, string>> = {
  clock: "12 --dir market",
  arrive: "depot --dir market",
  add: "pump --dir market",
  capacity: "--change -1 --from 15 --to 20 --dir market/resource-crane",
  terms: "--weight 5 --dir school",
  withdraw: "--dir school",
  start: "frame --dir school",
  finish: "frame --dir school",
  overrun: "frame --by 3 --dir school",
};

function signed(text: string): number {
  if (!/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text)) throw new InvalidArgumentError("Give a number, such as -1 or 0.5.");
  return Number(text);
}

export function eventCommand(): Command {
  const event = new Command("event")
    .description("tell a standing market of a change; each leads to a new revision")
    .addHelpText(
      "after",
      "\nExamples:\n  entente event clock 12 --dir market\n  entente event overrun frame --by 3 --dir school",
    )
    .exitOverride();
  const byOperator = (name: string, help: string) =>
    addConnectionOptions(addOperatorOptions(event.command(name).description(`operator: ${help}`)));
  byOperator("clock", "move the current slot on").argument("<slot>", "", slotNumber).action(moveClock);
  byOperator("arrive", "let a project that has joined bid").argument("<id>").action(admit("project"));
  byOperator("add", "take in a resource that has joined").argument("<id>").action(admit("resource"));

  const atSite = (name: string, help: string) => event.command(name).description(help).addOption(folderOption());
  const send = (own: ProjectEvent | CapacityEvent, command: Command) => {
    const fault = faultOfEvent(own);
    if (fault !== undefined) command.error(`error: ${fault}`);
    return report(command.opts().dir, own);
  };
  atSite("capacity", "resource: it has another capacity, for a period or for good")
    .option("--capacity <units>", "what it has then", price)
    .option("--change <units>", "or what it gains; a loss is negative", signed)
    .option("--from <slot>", "default: the current slot", slotNumber)
    .option("--to <slot>", "the first slot after the period; default: never", slotNumber)
    .action(({ from, to, capacity, change }, command) =>
      send({ kind: "capacity", from, to, capacity, change }, command),
    );
  atSite("terms", "project: it has another weight or due slot")
    .option("--weight <price>", "of a slot of delay", price)
    .option("--due <slot>", "a later finish is a delay", slotNumber)
    .action(({ weight, due }, command) => send({ kind: "terms", weight, due }, command));
  atSite("withdraw", "project: its running work ends now, and the rest is cancelled").action((_, command) =>
    send({ kind: "withdraw" }, command),
  );
  for (const kind of ["start", "finish"] as const) {
    atSite(kind, `project: an activity ${kind === "start" ? "starts" : "finishes"} in the current slot`)
      .argument("<activity>", "its id", idOf)
      .action((id: string, _, command) => send({ kind, activity: id }, command));
  }
  atSite("overrun", "project: a running activity takes longer")
    .argument("<activity>", "its id", idOf)
    .requiredOption("--by <slots>", "how much longer", within(wholeNumber, 1, MAX_SLOT))
    .action((id: string, { by }, command) => send({ kind: "overrun", activity: id, by }, command));
  for (const kind of event.commands)
    kind.addHelpText("after", `\nExample:\n  entente event ${kind.name()} ${EXAMPLES[kind.name()]}`);
  return event;
}

const statusOf = (flags: OperatorFlags) =>
  asOperator(flags, flags.wait * 1000, (runtime) => requestStatus(runtime, runtime.timing.timeoutMs));

async function moveClock(slot: number, flags: OperatorFlags): Promise<void> {
  const { now } = await statusOf(flags);
  if (slot < (now ?? 0)) throw new InputError(flags.dir, undefined, `slot ${slot} is past; it is slot ${now}`);
  if (slot === now) process.stdout.write(`It is slot ${now} already. Nothing changes.\n`);
  else await openNegotiation(flags, { now: slot });
}

const admit = (role: "project" | "resource") => async (id: string, flags: OperatorFlags) => {
  const address = addressOf(role, id.normalize("NFC"));
  const agent = (await statusOf(flags)).agents.find(({ identity }) => addressOfIdentity(identity) === address);
  if (!agent?.present) throw new InputError(flags.dir, undefined, `no agent of the ${role} ${quote(id)} is present`);
  if (agent.revision && agent.fault === undefined)
    process.stdout.write(`${address} is in the plan already. Nothing changes.\n`);
  else await openNegotiation(flags, {});
};

/** The event goes to the site's own agent through its folder, and never onto the bus. */
async function report(folder: string, event: ProjectEvent | CapacityEvent): Promise<void> {
  if (!isAlive(folder))
    throw new SystemError(`no agent is serving in ${printable(folder)}; start it, or name its folder with --dir`);
  const inbox = new Inbox(folder);
  const id = inbox.add(event);
  showStatus("negotiating");
  let result: EventResult | undefined;
  for (let aliveAt = Date.now(); result === undefined; result = inbox.collect(id)) {
    if (isAlive(folder)) aliveAt = Date.now();
    if (Date.now() - aliveAt > ABSENCE_MS)
      throw new SystemError("the agent has gone; it will take the event up when it is back");
    await pause(systemClock, POLL_MS);
  }
  showStatus("");
  process.stdout.write(`${describeResult(result, folder)}\n`);
}
