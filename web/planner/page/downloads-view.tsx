import { DownloadList } from "../../components/preact/files.tsx";
import { Buttons, Remarks, Section } from "../../components/preact/layout.tsx";
import { urlOf } from "../../components/server-link.ts";
import { sentence } from "../../components/wording.ts";
import type { PlannerState } from "../state.ts";
import { AwaitingResult } from "./schedule-view.tsx";
import { plainMessage } from "./wording.ts";

export function DownloadsView({ state: { result } }: { state: PlannerState }) {
  if (result === null)
    return <AwaitingResult>After a negotiation, each plan is here with its new dates.</AwaitingResult>;
  const { downloads, warnings, command, repeatability } = result;
  const zip = downloads.find(({ name }) => name === "entente-results.zip");
  return (
    <>
      <Section
        id="downloads"
        title="Your files"
        lead="Open or import each plan as usual. Only tasks that wait for a resource have a new constraint, and the next negotiation sets those aside."
      >
        <Remarks texts={warnings.map((text) => sentence(plainMessage(text)))} />
        {zip && (
          <Buttons>
            <a class="button primary" href={urlOf("download", { name: zip.name })} download>
              Download all as a zip file
            </a>
          </Buttons>
        )}
        <DownloadList downloads={downloads.filter((each) => each !== zip)} />
      </Section>
      {command !== "" && (
        <Section
          id="repeat"
          title="Repeat this run"
          lead="The zip file has the plans of this revision too. Unpack it, and run this command there."
        >
          <pre>{command}</pre>
          <p class="footnote">{repeatability}</p>
        </Section>
      )}
    </>
  );
}
