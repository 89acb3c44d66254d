// What the next revision will be made from: today's date, and all that has changed since the standing one.
import { InputField } from "../../../components/preact/fields.tsx";
import { Section } from "../../../components/preact/layout.tsx";
import { timeText } from "../../../components/wording.ts";
import type { KeptView, Reading } from "../../state.ts";
import { send } from "../actions.ts";
import { standingOf } from "../state-parts.ts";
import { ChangeList } from "./change-list.tsx";
import { FileChanges } from "./file-changes.tsx";

export function NextRevision({ kept, reading: { portfolio, changes = [] } }: { kept: KeptView; reading: Reading }) {
  const standing = standingOf(kept);
  if (standing === undefined || portfolio === undefined) return null;
  const hasDates = portfolio.calendar?.start !== undefined;
  return (
    <Section
      id="next-revision"
      title={`Since revision ${standing.number}`}
      lead={`It stands as of ${timeText(standing.today)}. Drop the updated plans on the page, check the date, and choose Negotiate again. A task then moves only if it must, or if that is worth it.`}
    >
      <div class="next-revision">
        <InputField
          type={hasDates ? "date" : "number"}
          label={hasDates ? "Today's date" : "The present period"}
          caption
          hint="Work that was to begin earlier counts as begun, unless its file says otherwise."
          value={kept.today}
          commit={(date) => send("today", { date: date ?? "" })}
        />
        <div>
          <h3>What you have changed</h3>
          {kept.changes.length > 0 ? <ChangeList changes={kept.changes} /> : <p class="muted">Nothing yet.</p>}
        </div>
      </div>
      {changes.map((project) => (
        <FileChanges key={project.id} project={project} resources={portfolio.resources} />
      ))}
    </Section>
  );
}
