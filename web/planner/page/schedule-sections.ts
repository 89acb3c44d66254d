import type { ReportData } from "../../../monitor/report/data.ts";
import { sectionLinks } from "../../components/dom.ts";
import { linksTo, reportSections } from "../../report/sections.ts";

/** The report's sections, after a line of links to them. Revisions are left out: only a site has several, in a view of their own. */
export function scheduleSections(report: ReportData): HTMLElement[] {
  const sections = reportSections(report).filter(({ id }) => id !== "revisions");
  return [sectionLinks(linksTo(sections), "jumps"), ...sections];
}
