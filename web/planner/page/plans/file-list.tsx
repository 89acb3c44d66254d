import { PickButton } from "../../../components/preact/files.tsx";
import { Button, Buttons, Section } from "../../../components/preact/layout.tsx";
import { momentText, sentence } from "../../../components/wording.ts";
import type { FileView } from "../../state.ts";
import { addFiles, send } from "../actions.ts";
import { plainMessage } from "../wording.ts";

export function FileList({ files }: { files: readonly FileView[] }) {
  return (
    <Section id="files" title="Files">
      <ul class="files">
        {files.map(({ name, givenName = name, savedAt, summary, error, tables }) => (
          <li key={name}>
            <strong>{name}</strong>
            <Button kind="quiet" label={`Remove ${name}`} onClick={() => send("remove", { name })}>
              Remove
            </Button>
            {error ? (
              <p class="file-error">
                <b>Left out. </b>
                {sentence(plainMessage(error))}
                {tables.length > 0 && <a href="#columns">Go to its columns</a>}
              </p>
            ) : (
              summary && <small>{summary}</small>
            )}
            {savedAt !== undefined && (
              <small>{`Dropped ${momentText(savedAt)}${givenName === name ? "" : ` as ${givenName}`}`}</small>
            )}
          </li>
        ))}
      </ul>
      <Buttons>
        <PickButton take={addFiles} multiple>
          Add files
        </PickButton>
        <small>or drop them on the page</small>
      </Buttons>
    </Section>
  );
}
