import type { ReportData } from "../../../monitor/report/data.ts";
import { linksTo, reportSections } from "../../report/sections.ts";
import { sectionLinks } from "../dom.ts";
import { Hosted } from "./hosted.tsx";

/** The report's sections, after a line of links to them. Served pages show revisions in a view of their own. */
export function Report({ report }: { report: ReportData }) {
  const draw = () => {
    const sections = reportSections(report).filter(({ id }) => id !== "revisions");
    return [sectionLinks(linksTo(sections), "jumps"), ...sections];
  };
  return <Hosted draw={draw} inputs={[report]} />;
}
