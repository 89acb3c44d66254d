// Each decision can be taken back here, also when the table that it was made in cannot be shown.
import { Button, Disclosure } from "../../../components/preact/layout.tsx";
import type { Correction } from "../../correction.ts";
import { describeCorrection } from "../../correction-text.ts";
import { decisionsIn, takenBack } from "../../decisions.ts";
import type { PlannerState } from "../../state.ts";
import { correct } from "../actions.ts";

interface Props {
  readonly state: PlannerState;
  /** Lists only the decisions of this kind. */
  readonly of?: Correction["of"];
  readonly title?: string;
}

export function DecisionList({ state: { settings, reading }, of, title = "Your decisions" }: Props) {
  const decisions = decisionsIn(settings).filter((each) => each.of === (of ?? each.of));
  const nameOf = (project: string) => reading.portfolio?.projects.find(({ id }) => id === project)?.name ?? project;
  if (decisions.length === 0) return null;
  return (
    <Disclosure summary={`${title} (${decisions.length})`} isOpenAtFirst>
      <ul class="changes">
        {decisions.map((decision) => {
          const text = describeCorrection(decision, nameOf);
          return (
            <li key={JSON.stringify(decision)}>
              <span>{text}</span>
              <Button kind="quiet" label={`Undo ${text}`} onClick={() => correct(takenBack(decision))}>
                Undo
              </Button>
            </li>
          );
        })}
      </ul>
    </Disclosure>
  );
}
