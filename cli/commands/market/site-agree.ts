// `entente site agree`: the agreed priorities on the operator's roster.

import { join } from "node:path";
import { Command } from "commander";
import { idOf } from "../../../base/text.ts";
import { calendarIn } from "../../../deploy/folder/calendar-file.ts";
import { agreePriority, projectIdsOf, writeAgreed } from "../../../deploy/operator/priorities.ts";
import { readRoster } from "../../../deploy/setup/roster.ts";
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
  const folder = join(dir, MONITOR);
  const [ids, calendar] = [projectIdsOf(readRoster(folder)), calendarIn(folder)];
  if (off) writeAgreed(dir, []);
  else if (file !== undefined) writeAgreed(dir, readAgreedFile(file, ids, calendar));
  else if (project !== undefined)
    agreePriority(dir, idOf(project), {
      weight,
      due: due === "none" ? null : timeOptionsIn(calendar).finish("--due", due),
    });
  const { agreed } = readRoster(folder);
  const isChange = changes > 0 && agreed !== undefined;
  const effect = isChange ? "\nThis holds from the next entente negotiate, arrival or move of the clock.\n" : "";
  process.stdout.write(`${describe(agreed ?? [], ids, new SlotFormat(calendar))}\n${effect}`);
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
