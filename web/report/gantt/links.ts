// The arrows of the Gantt chart: links, hand-overs, and the steps of the resource-critical chain.
import { LINK_ENDS } from "../../../model/plan/link.ts";
import type { ReportedLink } from "../../../monitor/report/data.ts";
import { isFinished, isMilestone, linksOf } from "./facts.ts";
import type { Row } from "./outline.ts";
import { ROW_PIXELS, type View } from "./scale/view.ts";

/** A link is `faint` if it leads to finished work. On the chain, `chain` is a link, and `chain resource` the passing of a resource from one activity to the next. */
export const ARROW_KINDS = ["faint", "link", "hand-over", "chain", "chain resource"] as const;

export interface Arrow {
  readonly source: Row;
  readonly target: Row;
  readonly type: ReportedLink["type"];
  readonly kind: (typeof ARROW_KINDS)[number];
}

/** An arrow whose two rows are shown, with their numbers from the top. */
export interface ShownArrow {
  readonly arrow: Arrow;
  readonly sourceIndex: number;
  readonly targetIndex: number;
}

/** The two ends of a longer link are never seen together, and many such lines would hide the bars. */
const LONG_ROWS = 30;

export const kindOf = ({ arrow: { kind }, sourceIndex, targetIndex }: ShownArrow): Arrow["kind"] =>
  kind === "link" && Math.abs(sourceIndex - targetIndex) > LONG_ROWS ? "faint" : kind;

const PIXELS = { stub: 5, head: 5, halfHead: 3, middle: 11.5, halfBar: 6 };

export function arrowsOf(rows: readonly Row[]): Arrow[] {
  const projects = new Map<string, Map<string | undefined, Row>>();
  for (const row of rows.filter(({ activity }) => activity))
    projects.set(row.project.id, (projects.get(row.project.id) ?? new Map()).set(row.id, row));
  return rows.flatMap((target) => {
    const { activity, project } = target;
    if (activity === undefined) return [];
    const cause = activity.critical ? activity.startSetBy : undefined;
    const driver = cause && "activity" in cause ? projects.get(project.id)?.get(cause.activity) : undefined;
    const giver = cause && "project" in cause ? cause.project : undefined;
    const plain = isFinished(activity) ? "faint" : "link";
    const arrows = linksOf(activity).flatMap((link): Arrow | [] => {
      const source = projects.get(link.project ?? project.id)?.get(link.activity);
      if (source === undefined) return [];
      const isOwn = link.project === undefined;
      const drives = cause?.kind === "link" && (isOwn ? source === driver : link.project === giver);
      return { source, target, type: link.type, kind: drives ? "chain" : isOwn ? plain : "hand-over" };
    });
    // A link that passes through finished work sets a start too, though the plan does not have it.
    if (driver !== undefined && !(cause && "maxLag" in cause) && !arrows.some(({ kind }) => kind === "chain"))
      arrows.push({
        source: driver,
        target,
        type: "FS",
        kind: cause?.kind === "resource" ? "chain resource" : "chain",
      });
    return arrows;
  });
}

/** The line and the head of an arrow, as SVG paths whose origin is the top of the row `first`. */
export function pathsOf({ arrow, sourceIndex, targetIndex }: ShownArrow, view: View, first: number) {
  const { source, target, type } = arrow;
  const { stub, head, halfHead, middle, halfBar } = PIXELS;
  const yOf = (index: number) => (index - first) * ROW_PIXELS + middle;
  const [y1, y2, down] = [yOf(sourceIndex), yOf(targetIndex), Math.sign(targetIndex - sourceIndex)];
  // It leaves a finish to the right, and reaches a start from the left.
  const { fromEnd, toEnd } = LINK_ENDS[type];
  const [leaves, arrives] = [fromEnd === "finish" ? 1 : -1, toEnd === "start" ? 1 : -1];
  const inset = target.activity && isMilestone(target.activity) ? halfBar : 0;
  const x1 = view.pixelOf(leaves > 0 ? source.to : source.from);
  const end = view.pixelOf(arrives > 0 ? target.from : target.to);
  const tip = end - arrives * inset;
  const [out, into] = [x1 + leaves * stub, tip - arrives * (stub + head)];
  const hasRoom = arrives * (into - out) >= 0;
  if (type === "FS" && !hasRoom && end >= x1 - 1) {
    const [x, y] = [inset ? end : Math.min(end + halfHead + 1, view.pixelOf(target.to)), y2 - down * halfBar];
    return {
      line: `M${x1} ${y1}H${x}V${y - down * head}`,
      head: `M${x} ${y}l${halfHead} ${-down * head}h${-2 * halfHead}z`,
    };
  }
  const between = y2 - down * (ROW_PIXELS / 2);
  const bends = hasRoom ? `H${out}` : leaves === arrives ? `H${out}V${between}H${into}` : `H${into}`;
  return {
    line: `M${x1} ${y1}${bends}V${y2}H${tip - arrives * head}`,
    head: `M${tip} ${y2}l${-arrives * head} ${halfHead}v${-2 * halfHead}z`,
  };
}
