// The events that the operator asks the director for.

import type { Command } from "commander";
import { addConnectionOptions } from "../../../options/connection.ts";
import { addOperatorOptions, marketFormatOf, type OperatorFlags, openNegotiation } from "../../../options/operator.ts";
import { timeOptionsIn } from "../../../options/time.ts";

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

function moveClock(text: string, flags: OperatorFlags & { back?: true; force?: true }): Promise<void> {
  const slot = timeOptionsIn(marketFormatOf(flags).calendar).start("the clock", text);
  return openNegotiation(flags, (operator) => operator.moveClock(slot, flags));
}

const admit = (role: "project" | "resource") => (id: string, flags: OperatorFlags) =>
  openNegotiation(flags, (operator) => operator.takeIn(role, id));
