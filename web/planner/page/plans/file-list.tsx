import { PickButton } from "../../../components/preact/files.tsx";
import { Button, Buttons, Section } from "../../../components/preact/layout.tsx";
import { sentence } from "../../../components/wording.ts";
import type { FileView } from "../../state.ts";
import { addFiles, removeFile } from "../actions.ts";
import { withControls } from "../wording.ts";

export function FileList({ files }: { files: readonly FileView[] }) {
  return (
    <Section id="files" title="Files">
      <ul class="files">
        {files.map(({ name, summary, error, tables }) => (
          <li key={name}>
            <strong>{name}</strong>
            <Button kind="quiet" label={`Remove ${name}`} onClick={() => removeFile(name)}>
              Remove
            </Button>
            {error ? (
              <p class="file-error">
                <b>Left out. </b>
                {sentence(withControls(error))}
                {tables.length > 0 && <a href="#columns">Go to its columns</a>}
              </p>
            ) : (
              summary && <small>{summary}</small>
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
