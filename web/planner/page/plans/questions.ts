import { button, buttonRow, el, lead } from "../../../components/dom.ts";
import type { QuestionView } from "../../state.ts";
import { correct } from "../actions.ts";
import { readableDates } from "../wording.ts";

export function questionList(questions: readonly QuestionView[]): HTMLElement {
  const item = ({ text, choices }: QuestionView) =>
    el(
      "div",
      { class: "question", role: "group", "aria-label": text },
      el("p", {}, text),
      buttonRow(
        ...choices.map(({ label, decisions }) =>
          button(readableDates(label), () => correct({ of: "answer", decisions })),
        ),
      ),
    );
  return el(
    "section",
    { class: "problem" },
    el("h2", {}, questions.length === 1 ? "A question" : `${questions.length} questions`),
    lead("The schedule depends on what the files do not say. Your answers are kept in the settings."),
    ...questions.map(item),
  );
}
