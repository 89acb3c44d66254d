// What the calendar loops know of a network besides its two sides.
import type { WorkTable } from "../../../model/time/calendar/work-table.ts";
import type { Edge, HoldEnd, Network, NumberedDemand } from "../../network/network.ts";
import { MODE_BYTES, MODE_CALENDAR, MODE_LAGS, MODE_LINKS, MODE_NEEDS, SIDE_BACK_LINKS } from "../layout.ts";
import type { Machine } from "../machine.ts";
import type { Side } from "../side.ts";
import { NO_NODE, STEP_COLUMNS, TARGET_BYTES, TARGET_FINISH, TARGET_NODE, TARGET_RATE } from "./layout.ts";
import type { Tables } from "./tables.ts";

/** The share of a slot that the search counts for nights and days off, so that an earlier finish in them is better. */
const IDLE_SHARE = 0.1;

/** How one row is booked: the table of each calendar that has a column in it, and the number of its needs. */
export interface RowUse {
  readonly calendars: number[];
  needCount: number;
}

/** Returns the use of each row. */
export function writeRecords(machine: Machine, network: Network, sides: readonly Side[], tables: Tables): RowUse[] {
  const rows = [...network.sharedIds, ...network.localCapacities].map((): RowUse => ({ calendars: [], needCount: 0 }));
  /** The records are lists of words, in the order of their fields. */
  const writeList = (field: number, records: readonly number[][]) => {
    const words = records.flat();
    const first = machine.store(words);
    machine.set(field, first);
    machine.set(field + 4, first + 4 * words.length);
  };
  const writeWork = (address: number, calendar: WorkTable, demands: readonly NumberedDemand[]) => {
    const table = tables.addressOf(calendar);
    machine.set(address + MODE_CALENDAR, table);
    const needs = demands.flatMap(({ row, units, parts }) => {
      const { calendars } = rows[row]!;
      if (!calendars.includes(table)) calendars.push(table);
      rows[row]!.needCount += parts.length;
      return parts.map(({ from, to }) => [row, units, from, to, STEP_COLUMNS + 4 * calendars.indexOf(table)]);
    });
    writeList(address + MODE_NEEDS, needs);
  };
  const lagOf = ({ other, fromFinish, toFinish, lag, calendar }: Edge) => [
    other,
    Number(fromFinish),
    Number(toFinish),
    lag,
    lag === 0 ? 0 : tables.addressOf(calendar),
  ];
  const endOf = (end: HoldEnd) =>
    typeof end === "number"
      ? [NO_NODE, 0, 0, end, 0]
      : lagOf({ ...end, other: end.node, fromFinish: end.ofFinish, toFinish: false });

  for (const side of sides) {
    network.modes.forEach((mode, number) => {
      const lags = side.edgesOf(mode).filter((edge) => !side.isAddition(mode, edge));
      writeList(side.modeAddress(number) + MODE_LAGS, lags.map(lagOf));
      writeWork(side.modeAddress(number), mode.calendar, mode.demands);
    });
    if (!network.hasBackLinks) continue;
    const lists = network.nodes.map((each, node) =>
      each[side.mirrored ? "backLinks" : "backSuccessors"].flatMap((edge) => [
        ...lagOf({ ...edge, other: node }),
        edge.other,
      ]),
    );
    const addresses = [machine.store(lists.flat())];
    for (const words of lists) addresses.push(addresses.at(-1)! + 4 * words.length);
    side.set(SIDE_BACK_LINKS, machine.store(addresses));
  }
  const holds = machine.allocate(MODE_BYTES * network.holds.length);
  network.holds.forEach(({ calendar, demands, starts, finishes }, index) => {
    const address = holds + MODE_BYTES * index;
    writeWork(
      address,
      calendar,
      demands.map((demand) => ({ ...demand, parts: [{ from: 0, to: 0 }] })),
    );
    writeList(address + MODE_LAGS, starts.map(endOf));
    writeList(address + MODE_LINKS, finishes.map(endOf));
  });
  machine.routines.bindHolds(holds, holdsResources(network) ? network.holds.length : 0, network.release);
  writeTargets(machine, network, tables);
  return rows;
}

export const holdsResources = ({ holds }: Network) => holds.some(({ demands }) => demands.length > 0);

function writeTargets(machine: Machine, { clock, nodes }: Network, tables: Tables): void {
  const targets = nodes.flatMap(({ targets }, node) => targets.map((target) => ({ ...target, node })));
  const first = machine.allocate(TARGET_BYTES * targets.length);
  targets.forEach(({ node, finish, rate }, index) => {
    const address = first + TARGET_BYTES * index;
    machine.doubles[(address + TARGET_RATE) / 8] = rate;
    machine.set(address + TARGET_NODE, node);
    machine.set(address + TARGET_FINISH, finish);
  });
  const market = tables.addressOf(clock.marketHours());
  machine.routines.bindTargets(
    first,
    targets.length,
    market,
    (1 - IDLE_SHARE) / clock.workPerSlot,
    IDLE_SHARE / clock.ticksPerSlot,
  );
}
