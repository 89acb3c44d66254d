import type { Network } from "../network/network.ts";
import { writeBudgets } from "./budgets.ts";
import { SCRATCH_ARRAYS, SCRATCH_MULTI_MODE } from "./layout.ts";
import type { Machine } from "./machine.ts";

/** Gives the kernel its scratch arrays, and what it needs to change modes. Returns the address of the arrays. */
export function bindNetwork(machine: Machine, { nodes, regular, budgets }: Network): number {
  const multiMode = nodes.flatMap(({ firstMode, modeCount, firstPiece }, node) =>
    modeCount > 1 && firstPiece === undefined ? [node, firstMode, modeCount] : [],
  );
  const pieces = nodes.flatMap(({ firstMode, modeCount, firstPiece }, node) =>
    modeCount > 1 && firstPiece !== undefined ? [node, firstPiece, firstMode - nodes[firstPiece]!.firstMode] : [],
  );
  machine.routines.bindPieces(machine.store(pieces), pieces.length / 3);
  const address = machine.allocate(4 * nodes.length * SCRATCH_ARRAYS);
  machine.words.set(multiMode, address / 4 + nodes.length * SCRATCH_MULTI_MODE);
  machine.routines.bind(address, nodes.length, multiMode.length / 3, regular);
  if (budgets !== undefined) writeBudgets(machine, budgets);
  return address;
}
