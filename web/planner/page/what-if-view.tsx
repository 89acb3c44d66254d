// Questions about the standing schedule, and their answers. Only adopting one changes the schedule.
import { useMemo } from "preact/hooks";
import { type Answer, type WhatIfResult, withBestKnownHires } from "../../../model/schedule/what-if.ts";
import type { ReportedSchedule } from "../../../monitor/report/data.ts";
import { button, buttonRow } from "../../components/dom.ts";
import { Hosted } from "../../components/preact/hosted.tsx";
import { Section } from "../../components/preact/layout.tsx";
import { showView } from "../../components/preact/route.ts";
import { postJson } from "../../components/server-link.ts";
import { adoptedAnswers, whatIfAnswers } from "../../report/what-if.ts";
import type { PlannerState } from "../state.ts";
import { search } from "./actions.ts";
import { AwaitingResult } from "./schedule-view.tsx";
import { WhatIfQuestions } from "./what-if-questions.tsx";

export function WhatIfView({ state: { result, answers: given, isOutdated } }: { state: PlannerState }) {
  const answers = useMemo(() => withBestKnownHires(given), [given]);
  if (result === null)
    return (
      <AwaitingResult>
        After a negotiation, ask here what one more crane would save, or whom a further project would delay.
      </AwaitingResult>
    );
  const { schedule, adopted = [] } = result.report;
  return (
    <div class="workbench">
      <div class="stack questions">
        <WhatIfQuestions schedule={schedule} />
      </div>
      <div class="stack" aria-live="polite">
        {answers.length === 0 && <p class="empty">The answers appear here, the latest first.</p>}
        {answers.length > 0 && isOutdated && (
          <p class="outdated">
            The plans or the decisions have changed since this schedule. Negotiate first, and ask again, to adopt an
            answer.
          </p>
        )}
        {answers
          .map((answer, index) => (
            <AnswerSection key={index} question={index} answer={answer} schedule={schedule} canAdopt={!isOutdated} />
          ))
          .reverse()}
        {adopted.length > 0 && (
          <Section id="adopted-answers" title="Adopted so far">
            <Hosted draw={() => adoptedAnswers(adopted)} inputs={[adopted]} />
          </Section>
        )}
      </div>
    </div>
  );
}

interface AnswerProps {
  /** Its index among the answers. */
  readonly question: number;
  readonly answer: WhatIfResult;
  readonly schedule: ReportedSchedule;
  readonly canAdopt: boolean;
}

function AnswerSection({ question, answer, schedule, canAdopt }: AnswerProps) {
  const adopt = async (asked: Pick<Answer, "question" | "adoption">) => {
    if (await search(() => postJson("adopt", asked))) showView("schedule");
  };
  const offer = ({ adoption, question: source = question }: Answer, title: string) =>
    canAdopt &&
    adoption !== undefined &&
    buttonRow(
      button("Adopt", () => adopt({ question: source, adoption }), {
        class: "primary",
        "aria-label": `Adopt: ${title}`,
      }),
    );
  return (
    <Section id={`answer-${question + 1}`} title={`Answer ${question + 1}`}>
      <Hosted draw={() => whatIfAnswers(answer, schedule, offer)} inputs={[answer, schedule, canAdopt]} />
    </Section>
  );
}
