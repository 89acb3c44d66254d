// `entente site agree`: the agreed priorities on the operator's roster.

import { join } from "node:path";
import { Command } from "commander";
import { InputError } from "../../../base/errors.ts";
import { idOf, quote } from "../../../base/text.ts";
import { calendarIn } from "../../../deploy/folder/calendar-file.ts";
import { readRoster, writeRoster } from "../../../deploy/setup/roster.ts";
import { readAgreedFile } from "../../../formats/native/agreed-file.ts";
import { type AgreedPriority, priorityOf } from "../../../model/plan/terms.ts";
import { SlotFormat } from "../../../model/time/slots/slot-format.ts";
import { MONITOR } from "../../../protocol/address.ts";
import { folderOption } from "../../options/connection.ts";
import { timeOptionsIn } from "../../options/time.ts";
import { price } from "../../options/values.ts";
import { formatTable, left, right } from "../../output/table.ts";

interface AgreeFlags {
  readonly dir: string;
  readonly weight?: number;
  readonly due?: string;
  readonly file?: string;
  readonly off?: true;
}

export function agreeCommand(): Command {
  return new Command("agree")
    .description("at the operator's: show or fix the projects' weights and due dates; their own then do not count")
    .argument("[project]", "the id of the project whose terms change")
    .option("--weight <price>", "its cost of one slot of delay (default: 1)", price)
    .option("--due <slot>", "a slot or a date; or none, for the end of its critical path (default: none)")
    .option("--file <file>", "replace all terms with those of a file, as for solve --agreed")
    .option("--off", "let the projects state their own figures again")
    .addOption(folderOption("the market's folder"))
    .addHelpText("after", "\nExample:\n  entente site agree school --weight 3 --due 2027-06-04 --dir market")
    .action(agree);
}

function agree(project: string | undefined, flags: AgreeFlags, command: Command): void {
  const { dir, weight, due, file, off } = flags;
  const changes = [project, file, off].filter((each) => each !== undefined).length;
  if (changes > 1) command.error("error: give only one of a project, --file and --off");
  if ((project === undefined) !== ((weight ?? due) === undefined))
    command.error("error: a project goes with --weight, --due or both");
  const roster = readRoster(join(dir, MONITOR));
  const calendar = calendarIn(join(dir, MONITOR));
  const ids = roster.sites.flatMap(({ role, id }) => (role === "project" ? id : []));

  let agreed = roster.agreed ?? [];
  if (off) agreed = [];
  else if (file !== undefined) agreed = readAgreedFile(file, ids, calendar);
  else if (project !== undefined) {
    const id = idOf(project);
    if (!ids.includes(id)) throw new InputError(dir, undefined, `this market has no project ${quote(project)}`);
    const before = priorityOf(agreed, id);
    const slot = due === "none" ? undefined : (timeOptionsIn(calendar).finish("--due", due) ?? before.due);
    agreed = [...agreed.filter((each) => each.id !== id), { id, weight: weight ?? before.weight, due: slot }];
  }
  const isChange = changes > 0 && (agreed.length > 0 || roster.agreed !== undefined);
  if (isChange) writeRoster(dir, { ...roster, agreed });
  const effect = isChange ? "\nThis holds from the next entente negotiate, arrival or move of the clock.\n" : "";
  process.stdout.write(`${describe(agreed, ids, new SlotFormat(calendar))}\n${effect}`);
}

function describe(agreed: readonly AgreedPriority[], ids: readonly string[], format: SlotFormat): string {
  if (agreed.length === 0) return "No priorities are agreed. Each project states its own weight and due date.";
  const rows = ids.map((id) => priorityOf(agreed, id));
  return formatTable(rows, [
    left("project", ({ id }) => id),
    right("weight", ({ weight }) => weight),
    left("due", ({ due }) => (due === undefined ? "critical path" : format.finish(due))),
    left("note", (row) => (agreed.includes(row) ? undefined : "by default")),
  ]);
}
