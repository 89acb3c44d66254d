// When each node can run at all, and what it therefore needs in any plan. Proofs that no plan exists rest on this.

import type { Need } from "../../model/capacity/overload.ts";
import type { Period } from "../../model/capacity/profile.ts";
import { useOf } from "../../model/capacity/usage.ts";
import { MAX_SLOT } from "../../model/limits.ts";
import { forwardPass } from "../../model/time/forward-pass.ts";
import { finishFrom } from "../../model/time/link-rule.ts";
import { backwardPass, modesOf } from "../network/critical-path.ts";
import type { Network, NumberedMode } from "../network/network.ts";
import type { Workspace } from "../workspace.ts";

/** Bounds in ticks that hold whichever mode the node takes. */
export interface Window {
  readonly start: number;
  readonly finish: number;
  /** The ticks by which it must miss its own pin or deadline. `Infinity` if it finds no room at all. */
  readonly missed: number;
  /** `Infinity` if no hard constraint bounds it. */
  readonly latestStart: number;
  readonly latestFinish: number;
}

/** Each node is placed as if it had the loaded capacity to itself. */
export function windowsOf(workspace: Workspace, deadline = Infinity): Window[] {
  const { nodes, modes } = workspace.network;
  workspace.clear();
  const windows = forwardPass(nodes, ({ firstMode, modeCount }, linkedStart) => {
    const fits = modes.slice(firstMode, firstMode + modeCount).map((mode, index) => {
      const linked = Math.max(workspace.origin, linkedStart(mode));
      const start = workspace.firstFit(firstMode + index, Math.min(linked, workspace.end));
      const finish = finishFrom(mode, start);
      return { start, finish, missed: finish > workspace.end ? Infinity : Math.max(0, finish - mode.latestFinish) };
    });
    const least = (field: keyof (typeof fits)[number]) => Math.min(...fits.map((fit) => fit[field]));
    return { start: least("start"), finish: least("finish"), missed: least("missed") };
  });

  const late = backwardPass(
    nodes,
    (node) => modesOf(workspace.network, node),
    (mode) => Math.min(mode.latestFinish, deadline),
  );
  return windows.map((window, node) => ({
    ...window,
    latestStart: Math.max(...late[node]!.map(({ start }) => start)),
    latestFinish: Math.max(...late[node]!.map(({ mode, start }) => start + mode.duration)),
  }));
}

/** The slots and the units of the row that the node needs in any mode. Work that can share a slot is sure to need none. */
function leastBlockOf(network: Network, node: number, row: number) {
  const blocks = modesOf(network, node).map((mode) => blockOf(network, mode, row));
  return { slots: Math.min(...blocks.map(({ slots }) => slots)), units: Math.min(...blocks.map(({ units }) => units)) };
}

function blockOf({ clock }: Network, { duration, demands }: NumberedMode, row: number) {
  const slots = clock.slotsFilledBy(duration) ?? 0;
  return { slots, units: (slots > 0 && demands.find((demand) => demand.row === row)?.units) || 0 };
}

/** The units times slots that the project needs of the row in any plan. */
export function leastWorkOf(network: Network, row: number): number {
  const works = (node: number) => modesOf(network, node).map((mode) => blockOf(network, mode, row));
  return network.nodes.reduce(
    (sum, _, node) => sum + Math.min(...works(node).map(({ slots, units }) => slots * units)),
    0,
  );
}

/** Three views of a row: the slots that work occupies wherever it starts, the work that has a latest finish, and all work. */
export function needsOf(network: Network, windows: readonly Window[], row: number): [Need, Need, Need] {
  const blocks = windows
    .map((window, node) => ({ ...window, ...leastBlockOf(network, node, row) }))
    .filter(({ units }) => units > 0);
  const use = (periods: Period[]) => useOf(periods.filter(({ from, to }) => to > from && to <= MAX_SLOT));
  const needOf = (list: typeof blocks): Need => {
    const fitting = list.filter(({ start, slots, latestFinish }) => start + slots <= Math.min(latestFinish, MAX_SLOT));
    const ends = fitting.map(({ latestFinish, ...block }) => ({ ...block, to: Math.min(latestFinish, MAX_SLOT) }));
    return {
      soonest: use(fitting.map(({ start, slots, units }) => ({ from: start, to: start + slots, value: units }))),
      latest: use(ends.map(({ to, slots, units }) => ({ from: to - slots, to, value: units }))),
    };
  };
  const certain = use(
    blocks.map(({ latestStart, finish, units }) => ({ from: latestStart, to: finish, value: units })),
  );
  return [
    { soonest: certain, latest: certain },
    needOf(blocks.filter(({ latestFinish }) => latestFinish < Infinity)),
    needOf(blocks),
  ];
}

/** The nodes that must do some of their work on the row within the period, wherever they start. */
export function nodesWithin(
  network: Network,
  windows: readonly Window[],
  row: number,
  period: { from: number; to: number },
): number[] {
  return windows.flatMap(({ finish, latestStart }, node) => {
    const { slots, units } = leastBlockOf(network, node, row);
    return units > 0 && finish > period.from && Math.min(latestStart, MAX_SLOT - slots) < period.to ? node : [];
  });
}
