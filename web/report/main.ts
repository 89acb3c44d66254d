// report.html
import { counted } from "../../base/text.ts";
import type { ReportData } from "../../monitor/report/data.ts";
import { el, guarded, masthead, pageData } from "../components/dom.ts";
import { followAddress } from "./navigation.ts";
import { linksTo, reportSections } from "./sections.ts";
import { revisionFacts } from "./stamp.ts";

function page(data: ReportData): HTMLElement {
  const { name, projects, mechanism, rounds, calendar } = data.schedule;
  const [only, second] = projects;
  const activities = projects.reduce((sum, project) => sum + project.activities.length, 0);
  const facts = [
    counted(projects.length, "project"),
    counted(activities, "task"),
    mechanism && !calendar?.start && `negotiated by ${mechanism}${rounds ? ` in ${counted(rounds, "round")}` : ""}`,
  ];
  const title = name ?? (only && !second ? (only.name ?? only.id) : "Joint schedule");
  const sections = reportSections(data);
  const subtitle = el(
    "span",
    {},
    facts.filter(Boolean).join(" · "),
    el("span", { class: "unprinted" }, ...revisionFacts(data.schedule).map((fact) => ` · ${fact}`)),
  );
  return el("div", {}, masthead(title, subtitle, linksTo(sections)), el("main", {}, ...sections));
}

const content = guarded(() => page(pageData<ReportData>()));
document.body.append(el("div", {}, content));
followAddress();
