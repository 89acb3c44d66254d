import type { ReportData } from "../../../monitor/report/data.ts";
import { el } from "../../components/dom.ts";
import { linksTo, reportSections } from "../../report/sections.ts";

/** The report's sections, after a line of links to them. Revisions are left out: only a site has several, in a view of their own. */
export function scheduleSections(report: ReportData): HTMLElement[] {
  const sections = reportSections(report).filter(({ id }) => id !== "revisions");
  const links = linksTo(sections).map(([id, title]) => el("a", { href: `#${id}` }, title));
  return [el("nav", { class: "jumps", "aria-label": "Sections" }, ...links), ...sections];
}
