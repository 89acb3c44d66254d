import { Command } from "commander";
import { addOperatorEvents } from "./by-operator.ts";
import { addSiteEvents } from "./by-site.ts";

const EXAMPLES: Readonly<Record<string, string>> = {
  clock: "2027-03-15 --dir market",
  arrive: "depot --dir market",
  add: "pump --dir market",
  capacity: "--change -1 --from 2027-03-22 --to 2027-03-26 --dir market/resource-crane",
  terms: "--weight 5 --dir school",
  baseline: "--dir school",
  withdraw: "--dir school",
  start: '"Steel frame" --at 2027-03-08 --dir school',
  finish: "frame --dir school",
  overrun: "frame --by 3d --preview --dir school",
  plan: "draft.xer --preview --dir school",
  confirm: "--dir school",
};

export function eventCommand(): Command {
  const event = new Command("event")
    .description("tell a standing market of a change; each leads to a new revision")
    .addHelpText(
      "after",
      "\nExamples:\n  entente event clock 12 --dir market\n  entente event overrun frame --by 3 --dir school",
    )
    .exitOverride();
  addOperatorEvents(event);
  addSiteEvents(event);
  for (const kind of event.commands)
    kind.addHelpText("after", `\nExample:\n  entente event ${kind.name()} ${EXAMPLES[kind.name()]}`);
  return event;
}
