// `entente status` in a site's folder. It reads only that folder, so it may name private things.

import { printable, quote } from "../../base/text.ts";
import { calendarIn } from "../../deploy/folder/calendar-file.ts";
import { isAlive } from "../../deploy/folder/liveness.ts";
import { readState } from "../../deploy/folder/state-file.ts";
import { noticesOf, readSiteNotes } from "../../deploy/site/site-notes.ts";
import type { ProjectSchedule } from "../../model/schedule/schedule.ts";
import { formatAmount, type Settlement } from "../../model/schedule/statement.ts";
import { SlotFormat } from "../../model/time/slots/slot-format.ts";
import { print, printJson } from "./terminal.ts";

export function printSiteStatus(folder: string, asJson: boolean | undefined): void {
  const committed = readState<{ now?: number; schedule?: ProjectSchedule; settlement?: Settlement }>(folder)?.promises
    .committed;
  const { now, schedule, settlement = schedule?.settlement } = committed?.part ?? {};
  const { finish, agreed, collisions = [] } = schedule ?? {};
  const [serving, notes] = [isAlive(folder), readSiteNotes(folder)];
  if (asJson) {
    printJson({ serving, revision: committed?.revision, now, finish, agreed, settlement, ...notes, collisions });
    return;
  }

  const format = new SlotFormat(calendarIn(folder));
  const lines = [
    serving ? "The agent is serving." : "No agent is serving in this folder.",
    committed
      ? `It holds revision ${committed.revision}${now ? `, made in slot ${now}` : ""}.`
      : "It holds no revision.",
    typeof finish === "number" &&
      `The project finishes ${format.timeline ? `on ${format.finish(finish)}` : `in slot ${finish}`}.`,
    agreed &&
      `Its agreed weight is ${agreed.weight}, and its due date ${format.finish(agreed.due)}. Its own figures do not count.`,
    ...(settlement?.reasons ?? []),
    settlement &&
      `In all revisions it has paid ${formatAmount(settlement.account.paid)} and received ${formatAmount(settlement.account.received)}.`,
    ...noticesOf(notes).flatMap(({ text }) => text.split("\n")),
    ...collisions.map(
      ({ resource, from, to }) =>
        `Its reported work collides with another site's on ${quote(resource)}: ${format.period(from, to)}.`,
    ),
  ];
  for (const line of lines) if (line) print(printable(format.withDates(line)));
}
