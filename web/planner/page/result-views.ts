// The views of a negotiation's result.

import { bullets, buttonRow, type Child, el, footnote, section } from "../../components/dom.ts";
import type { PlannerState } from "../state.ts";
import { downloadLink, downloadList } from "./download-list.ts";
import { scheduleSections } from "./schedule-sections.ts";
import { placeholder, sentence } from "./shell.ts";
import { CAPTIONS } from "./wording.ts";

export function awaitingResult(text: string): Child[] {
  return [placeholder("Nothing is negotiated yet", text, el("a", { href: "#view-plans" }, "Go to the plans"))];
}

export function scheduleView({ result }: PlannerState): Child[] {
  return result
    ? scheduleSections(result.report)
    : awaitingResult("Add your plans and choose Negotiate. The joint schedule then appears here.");
}

export function downloadsView({ result }: PlannerState): Child[] {
  if (result === null) return awaitingResult("After a negotiation, each plan is here with its new dates.");
  const { downloads, warnings, command, repeatability } = result;
  const remarks = warnings.map((text) => sentence(text.replace("--start", `“${CAPTIONS["--start"]}”`)));
  const zip = downloads.find(({ name }) => name === "entente-results.zip");
  return [
    section(
      "downloads",
      "Your files",
      "Open or import each plan as usual. Only tasks that wait for a resource have a new constraint, and the next negotiation sets those aside.",
      remarks.length > 0 && bullets(remarks, "remarks"),
      zip && buttonRow(downloadLink(zip.name, "Download all as a zip file", "button primary")),
      downloadList(downloads.filter((each) => each !== zip)),
    ),
    section(
      "repeat",
      "Repeat this run",
      "Put the settings beside the files that you added, and run this command there.",
      el("pre", { tabindex: 0 }, command),
      footnote(repeatability),
    ),
  ];
}
