import type { ReportData } from "../../../monitor/report/data.ts";
import type { ChartHooks } from "../../report/context.ts";
import { linksTo, reportSections } from "../../report/sections.ts";
import { sectionLinks } from "../dom.ts";
import { Hosted } from "./hosted.tsx";

/** The report's sections, after a line of links to them. It keeps its `hooks` until the report changes. */
export function Report({ report, hooks }: { report: ReportData; hooks?: ChartHooks }) {
  const draw = () => {
    const sections = reportSections(report, hooks).filter(({ id }) => id !== "revisions");
    return [sectionLinks(linksTo(sections), "jumps"), ...sections];
  };
  return <Hosted draw={draw} inputs={[report]} />;
}
