import { PickButton } from "../../../components/preact/files.tsx";
import { Button, Buttons } from "../../../components/preact/layout.tsx";
import { showView } from "../../../components/preact/route.ts";
import { addFiles, send } from "../actions.ts";

const addSamples = async () => (await send("add-samples")) && showView("plans");

export function Welcome({ title = "Drop your plans here" }) {
  return (
    <section class="welcome">
      <div class="drop-zone">
        <h2>{title}</h2>
        <p>Excel or CSV task lists, MS Project XML and Primavera XER, in any mix.</p>
        <Buttons>
          <PickButton take={addFiles} multiple kind="primary">
            Choose files
          </PickButton>
          <Button onClick={addSamples}>Try the sample plans</Button>
        </Buttons>
        <small>The files stay on this computer, and your originals are not changed.</small>
      </div>
      <ol class="steps">
        <li>
          <strong>Check</strong>See what Entente has understood, and where the plans ask for the same crane or crew.
        </li>
        <li>
          <strong>Negotiate</strong>Say which projects matter most, and take each plan back with its new dates.
        </li>
        <li>
          <strong>Come back next week</strong>Drop the updated plans, and see what moves and why. All that you have
          decided is kept.
        </li>
      </ol>
    </section>
  );
}
