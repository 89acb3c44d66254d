// The events that an owner gives at their site.

import { resolve } from "node:path";
import type { Command } from "commander";
import { idOf } from "../../../../base/text.ts";
import { calendarIn } from "../../../../deploy/folder/calendar-file.ts";
import type { InboxEvent } from "../../../../deploy/site/inbox.ts";
import { faultOfEvent } from "../../../../formats/scenario/event-schema.ts";
import { SlotFormat } from "../../../../model/time/slots/slot-format.ts";
import { folderOption } from "../../../options/connection.ts";
import { PREVIEW_HELP } from "../../../options/operator.ts";
import { timeOptionsIn } from "../../../options/time.ts";
import { numberLike, price } from "../../../options/values.ts";
import { deliverEvent } from "./delivery.ts";

interface EventFlags {
  readonly dir: string;
  readonly preview?: true;
  readonly capacity?: number;
  readonly change?: number;
  readonly unit?: string;
  readonly weight?: number;
  readonly from?: string;
  readonly to?: string;
  readonly due?: string;
  readonly at?: string;
  readonly by: string;
  readonly schedule?: string;
}

type EventOf = (flags: EventFlags, time: ReturnType<typeof timeOptionsIn>, argument: string) => InboxEvent;

const signed = numberLike(/^[-+]?(\d+\.?\d*|\.\d+)$/, "Give a number, such as -1 or 0.5.");

export function addSiteEvents(parent: Command): void {
  const add = (name: string, help: string, eventOf: EventOf) => {
    const command = parent.command(name).description(help).addOption(folderOption()).option("--preview", PREVIEW_HELP);
    return command.action(() => {
      const flags = command.opts<EventFlags>();
      const format = new SlotFormat(calendarIn(flags.dir));
      const event = eventOf(flags, timeOptionsIn(format.calendar), command.args[0] ?? "");
      const fault = faultOfEvent(event);
      if (fault !== undefined) command.error(`error: ${fault}`);
      if (event.kind === "plan" && !flags.preview)
        command.error("error: this needs --preview; a plan comes into force when it is saved in the site's folder");
      return deliverEvent(flags.dir, event, flags.preview, format);
    });
  };

  add("capacity", "resource: it has another capacity, for a period or for good", (flags, time) => ({
    kind: "capacity",
    from: time.start("--from", flags.from),
    to: time.finish("--to", flags.to),
    capacity: flags.capacity,
    change: flags.change,
    unit: flags.unit && idOf(flags.unit),
  }))
    .option("--capacity <units>", "what it has then", price)
    .option("--change <units>", "or what it gains; a loss is negative", signed)
    .option("--unit <name>", "only this unit: its capacity is 0 while it is away, and 1 when it is back")
    .option("--from <slot>", "the first slot or date; default: the current slot")
    .option("--to <slot>", "the first slot after the period, or its last date; default: never");
  add("terms", "project: it has another weight or due date", ({ weight, due }, time) => ({
    kind: "terms",
    weight,
    due: time.finish("--due", due),
  }))
    .option("--weight <price>", "of a slot of delay", price)
    .option("--due <slot>", "a slot or a date; a later finish is a delay");
  add("baseline", "project: its delay counts from its plan as it is now", () => ({ kind: "baseline" }));
  add("withdraw", "project: its running work ends now, and the rest is cancelled", () => ({ kind: "withdraw" }));
  for (const kind of ["start", "finish"] as const) {
    add(kind, `project: an activity ${kind === "start" ? "starts" : "finishes"}`, ({ at }, time, activity) => ({
      kind,
      activity: idOf(activity),
      slot: time[kind]("--at", at),
    }))
      .argument("<activity>", "its id or its name")
      .option("--at <slot>", "the slot or date in which it did; default: the current slot");
  }
  add("overrun", "project: a running activity takes longer", ({ by }, time, activity) => ({
    kind: "overrun",
    activity: idOf(activity),
    by: time.length("--by", by),
  }))
    .argument("<activity>", "its id or its name")
    .requiredOption("--by <length>", "how much longer: slots, or working time such as 4h, 3d or 2w");
  add("plan", "project: preview a draft of its plan before it is saved", (_, __, file) => ({
    kind: "plan",
    file: resolve(file),
  })).argument("<file>", "the draft");
  add("confirm", "stale site: its files and its stored state are right, and it takes part again", ({ schedule }) => ({
    kind: "confirm",
    schedule: schedule && resolve(schedule),
  })).option(
    "--schedule <file>",
    "project: take its past from this schedule.json; default: the last one in its folder",
  );
}
