import type { PlanTask } from "../../import/dated/plan.ts";
import { fail } from "../../import/draft.ts";
import { MAX_NESTING } from "../../limits.ts";
import { rowsBy, type XerRow } from "./tables.ts";

const NOTHING_ASKED = { links: [], assignments: [], constraints: [] };

/** A project's tasks in the order of its outline, with a summary for each node of the WBS that holds any. */
export function outlineOf(nodes: readonly XerRow[], tasks: ReadonlyMap<XerRow, PlanTask>): PlanTask[] {
  const inner = nodes.filter((node) => node.text("proj_node_flag") !== "Y");
  const ids = new Set(inner.map((node) => node.text("wbs_id")));
  const [nodesIn, tasksIn] = [rowsBy(inner, "parent_wbs_id"), rowsBy([...tasks.keys()], "wbs_id")];
  const taken = new Set([...tasks.values()].map(({ id }) => id));

  const walk = (
    own: readonly XerRow[],
    below: readonly XerRow[],
    path: readonly string[],
    parent?: string,
  ): PlanTask[] => [
    ...own.flatMap((row) => tasks.get(row) ?? []).map((task) => ({ ...task, parent })),
    ...below
      .toSorted((a, b) => (a.number("seq_num") ?? 0) - (b.number("seq_num") ?? 0))
      .flatMap((node) => {
        if (path.length >= MAX_NESTING) fail(node.at, `the WBS is nested more than ${MAX_NESTING} deep`);
        const key = node.required("wbs_id");
        const code = [...path, node.text("wbs_short_name") ?? key];
        const id = [`WBS ${code.join(".")}`].find((each) => !taken.has(each)) ?? `WBS #${key}`;
        taken.add(id);
        const content = walk(tasksIn.get(key) ?? [], nodesIn.get(key) ?? [], code, id);
        const summary = { at: node.at, id, name: node.text("wbs_name"), parent, ...NOTHING_ASKED };
        return content.length === 0 ? [] : [summary, ...content];
      }),
  ];
  const outline = walk(
    [...tasks.keys()].filter((row) => !ids.has(row.text("wbs_id"))),
    inner.filter((node) => !ids.has(node.text("parent_wbs_id"))),
    [],
  );
  const placed = new Set(outline.map(({ id }) => id));
  const lost = [...tasks.values()].find(({ id }) => !placed.has(id));
  return lost === undefined ? outline : fail(lost.at, "this task's nodes of the WBS contain each other in a cycle");
}
