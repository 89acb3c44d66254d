import { button, buttonRow, el } from "../../../components/dom.ts";
import type { FileView } from "../../state.ts";
import { addFiles, addSamples, removeFile } from "../actions.ts";
import { pickButton } from "../file-input.ts";
import { sentence } from "../shell.ts";
import { withControls } from "../wording.ts";

export function welcome(): HTMLElement {
  const step = (title: string, text: string) => el("li", {}, el("strong", {}, title), text);
  return el(
    "section",
    { class: "welcome" },
    el(
      "div",
      { class: "drop-zone" },
      el("h2", {}, "Drop your plans here"),
      el("p", {}, "Excel or CSV task lists, MS Project XML and Primavera XER, in any mix. Saved settings go here too."),
      buttonRow(pickButton("Choose files", addFiles, { primary: true }), button("Try the sample plans", addSamples)),
      el("small", {}, "The files stay on this computer, and your originals are not changed."),
    ),
    el(
      "ol",
      { class: "steps" },
      step("Check", "See what Entente has understood, and where the plans ask for the same crane or crew."),
      step("Negotiate", "Say which projects matter most. One agent for each plan then works out a joint schedule."),
      step(
        "Take the files back",
        "See what has moved and why, ask what if, and download each plan with its new dates.",
      ),
    ),
  );
}

export function fileList(files: readonly FileView[]): HTMLElement {
  const item = ({ name, summary, error, tables }: FileView) =>
    el(
      "li",
      { class: error ? "faulty" : undefined },
      el("strong", {}, name),
      button("Remove", () => removeFile(name), { class: "quiet", "aria-label": `Remove ${name}` }),
      error
        ? el(
            "p",
            { class: "file-error" },
            el("b", {}, "Left out. "),
            sentence(withControls(error)),
            tables.length > 0 && el("a", { href: "#columns" }, "Go to its columns"),
          )
        : summary && el("small", {}, summary),
    );
  return el(
    "section",
    { "aria-labelledby": "files-title" },
    el("h2", { id: "files-title" }, "Files"),
    el("ul", { class: "files" }, ...files.map(item)),
    buttonRow(pickButton("Add files", addFiles), el("small", {}, "or drop them on the page")),
  );
}
