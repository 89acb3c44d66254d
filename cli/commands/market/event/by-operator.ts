// The events that the operator asks the director for.

import type { Command } from "commander";
import { InputError, SystemError } from "../../../../base/errors.ts";
import { printable, quote } from "../../../../base/text.ts";
import { asOperator } from "../../../../deploy/operator/as-operator.ts";
import { requestStatus } from "../../../../monitor/operator.ts";
import { addressOf, addressOfIdentity } from "../../../../protocol/address.ts";
import { addConnectionOptions } from "../../../options/connection.ts";
import { addOperatorOptions, marketFormatOf, type OperatorFlags, openNegotiation } from "../../../options/operator.ts";
import { timeOptionsIn } from "../../../options/time.ts";
import { print, printJson } from "../../../output/terminal.ts";

export function addOperatorEvents(event: Command): void {
  const add = (name: string, help: string) =>
    addConnectionOptions(addOperatorOptions(event.command(name).description(`operator: ${help}`)));
  add("clock", "move the current slot on")
    .argument("<slot>", "a slot, a date, or today")
    .option("--back", "set it back, to undo a wrong move")
    .option("--force", "allow a long jump that finishes all work")
    .action(moveClock);
  add("arrive", "let a project that has joined bid").argument("<id>").action(admit("project"));
  add("add", "take in a resource that has joined").argument("<id>").action(admit("resource"));
}

const statusOf = (flags: OperatorFlags) =>
  asOperator(flags, flags.wait * 1000, (runtime) => requestStatus(runtime, runtime.timing.timeoutMs));

const printRepeated = ({ json }: OperatorFlags, text: string) =>
  json ? printJson({ status: "repeated" }) : print(`${text}. Nothing changes.`);

async function moveClock(text: string, flags: OperatorFlags & { back?: true; force?: true }): Promise<void> {
  const { back, force } = flags;
  const format = marketFormatOf(flags);
  const slot = timeOptionsIn(format.calendar).start("the clock", text);
  const { now } = await statusOf(flags);
  if (now !== undefined && slot < now && !back)
    throw new InputError(flags.dir, undefined, `${format.at(slot)} is past; it is ${format.at(now)}. --back goes back`);
  if (slot === now) printRepeated(flags, `It is ${format.at(now)} already`);
  else await openNegotiation(flags, { now: slot, back, force });
}

const admit = (role: "project" | "resource") => async (id: string, flags: OperatorFlags) => {
  const address = addressOf(role, id.normalize("NFC"));
  const status = await statusOf(flags);
  const agent = status.agents.find(({ identity }) => addressOfIdentity(identity) === address);
  if (agent?.refused) throw new SystemError(printable(agent.fault ?? ""));
  if (!agent?.present) throw new InputError(flags.dir, undefined, `no agent of the ${role} ${quote(id)} is present`);
  if (agent.revision && agent.fault === undefined) printRepeated(flags, `${address} is in the plan already`);
  else await openNegotiation(flags, { admit: [address] });
};
