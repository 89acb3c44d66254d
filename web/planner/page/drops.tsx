// Where dropped files go.
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { listText } from "../../components/dom.ts";
import { acceptDrops } from "../../components/preact/files.tsx";
import { Button, Buttons, Section } from "../../components/preact/layout.tsx";
import type { PlannerState, SavedView } from "../state.ts";
import { addFiles, askAboutPlan, importPortfolio, send } from "./actions.ts";

/** A browser numbers a second download, as in "Sites.entente (1).zip". */
const EXPORTED = /\.entente\b.*\.zip$/i;

/** While no portfolio is open, it gives a question: in a new one, next week's plans would lack all that was decided. */
export function useDrops(state: PlannerState | undefined) {
  const [waiting, setWaiting] = useState<readonly File[]>([]);
  const saved = state?.kept === null ? state.saved.filter(({ error }) => error === undefined) : [];
  const take = (files: File[]) => {
    const exported = files.filter(({ name }) => EXPORTED.test(name));
    const plans = files.filter((file) => !exported.includes(file));
    for (const file of exported) void importPortfolio(file);
    if (plans.length === 0) return;
    if (saved.length > 0 && exported.length === 0) {
      setWaiting([...waiting, ...plans]);
      scrollTo(0, 0);
    } else if (plans.length === 1 && document.getElementById("questions")?.offsetParent) askAboutPlan(plans);
    else void addFiles(plans);
  };
  const latest = useRef(take);
  latest.current = take;
  useLayoutEffect(() => acceptDrops((files) => latest.current(files)), []);
  return waiting.length > 0 && <WhichPortfolio files={waiting} saved={saved} onAnswer={() => setWaiting([])} />;
}

function WhichPortfolio({
  files,
  saved,
  onAnswer,
}: {
  files: readonly File[];
  saved: readonly SavedView[];
  onAnswer: () => void;
}) {
  const addTo = async (path?: string) => {
    onAnswer();
    if (path === undefined || (await send("open", { path }))) await addFiles(files);
  };
  return (
    <Section
      id="which-portfolio"
      class="problem"
      title="Which portfolio are these files for?"
      lead={listText(files, ({ name }) => name)}
    >
      <Buttons>
        {saved.map(({ name, path }) => (
          <Button key={path} onClick={() => addTo(path)}>
            {name}
          </Button>
        ))}
        <Button onClick={addTo}>A new portfolio</Button>
        <Button kind="quiet" onClick={onAnswer}>
          Cancel
        </Button>
      </Buttons>
    </Section>
  );
}
