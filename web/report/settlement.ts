import { bullets, el, formatNumber, table } from "../components/dom.ts";
import type { Context } from "./context.ts";

/** A site's report has its own statement alone, and so no sums. */
export function settlement({ schedule, labelOf, isSiteReport, axis }: Context): HTMLElement {
  const statements = schedule.projects.flatMap((project) =>
    project.settlement ? { project, ...project.settlement } : [],
  );
  const hasPast = statements.some(
    ({ pays, receives, account }) => account && (account.paid !== pays || account.received !== receives),
  );
  const rows = statements.map(({ project, pays, receives, account = { paid: pays, received: receives }, reasons }) => [
    labelOf(project.id),
    ...[pays, receives, ...(hasPast ? [account.paid, account.received] : [])].map(formatNumber),
    bullets(reasons),
  ]);
  const sumOf = (field: "pays" | "receives") => formatNumber(statements.reduce((sum, each) => sum + each[field], 0));
  return el(
    "div",
    {},
    table(["Project", "Pays#", "Receives#", ...(hasPast ? ["Paid in all#", "Received in all#"] : []), "Why"], rows),
    el(
      "p",
      { class: "lead note" },
      !isSiteReport && `In this revision the projects pay ${sumOf("pays")} and receive ${sumOf("receives")}. `,
      `Amounts are in points: a delay of ${axis.length(1)} at priority 1 costs 1.`,
    ),
  );
}
