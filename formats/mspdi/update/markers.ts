// In MS Project XML, the markers are the values of a custom text field that the plan does not use.
import { InputError } from "../../../base/errors.ts";
import { isMarker, MARKER_TITLE, type MarkerNotes, parseMarker, undoMarked } from "../../returned/marker.ts";
import { escapeXml, type XmlNode } from "../../text/xml.ts";
import type { XmlEditor } from "../../text/xml-editor.ts";
import { ID_FIELD } from "../read/fields.ts";
import { elementMarkup, type TaskFields } from "./fields.ts";

/** The `FieldID`s of a task's Text1 to Text30. */
const TEXT_FIELDS = [
  ...[731, 734, 737, 740, 743, 746, 747, 748, 749, 750].map((number) => 188_743_000 + number),
  ...Array.from({ length: 20 }, (_, index) => 188_743_997 + index),
].map(String);
const AFTER_DEFINITIONS = ["calendars", "tasks", "resources", "assignments"];

const markerIn = (task: XmlNode) => task.all("ExtendedAttribute").find((each) => isMarker(each.value("Value")));

/** From the first marker that has a note of this name. */
export function noteInMarkers(root: XmlNode, name: string): string | undefined {
  return root
    .all("Tasks", "Task")
    .flatMap((task) => markerIn(task) ?? [])
    .map((marker) => parseMarker(marker.value("Value"), marker.at).notes[name])
    .find((note) => note !== undefined);
}

export class MspdiMarkers {
  private fieldId: string | undefined;

  constructor(private readonly editor: XmlEditor) {}

  /** Undoes what the task's marker records, and tells whether that was anything. */
  undo(task: TaskFields): boolean {
    const marker = markerIn(task.element);
    return marker !== undefined && undoMarked(task, marker.value("Value"), marker.at);
  }

  notesOf({ element }: TaskFields): MarkerNotes {
    const marker = markerIn(element);
    return marker === undefined ? {} : parseMarker(marker.value("Value"), marker.at).notes;
  }

  /** An empty marker removes the task's. Call it after the task's `commit`. */
  set(task: TaskFields, marker: string): void {
    const { editor } = this;
    const { element } = task;
    const old = markerIn(element);
    if (marker === "") {
      if (old !== undefined) editor.remove(old);
      return;
    }
    this.fieldId ??= this.chooseField();
    const value = (
      old ?? element.all("ExtendedAttribute").find((each) => each.value("FieldID") === this.fieldId)
    )?.child("Value");
    if (value === undefined) {
      const content =
        elementMarkup(element, "FieldID", this.fieldId) + elementMarkup(element, "Value", escapeXml(marker));
      task.insert("ExtendedAttribute", elementMarkup(element, "ExtendedAttribute", content));
    } else if (value.text !== marker) editor.setText(value, marker);
  }

  private chooseField(): string {
    const { root } = this.editor;
    const definitions = root.all("ExtendedAttributes", "ExtendedAttribute");
    const values = root.all("Tasks", "Task", "ExtendedAttribute");
    const known =
      values.find((each) => isMarker(each.value("Value"))) ??
      definitions.find((each) => each.value("Alias") === MARKER_TITLE);
    if (known !== undefined) return known.value("FieldID");
    // Some programs list every field, whether it is used or not.
    const isNamedOnly = (definition: XmlNode) => definition.children.every(({ name }) => name.startsWith("field"));
    const used = new Set(
      [...values, ...definitions.filter((each) => !isNamedOnly(each))].map((each) => each.value("FieldID")),
    );
    const id = TEXT_FIELDS.findLast((each) => !used.has(each) && each !== ID_FIELD.id);
    if (id === undefined) {
      const cause = "the plan uses all the task fields Text1 to Text29, and Entente needs one to mark its constraints";
      throw new InputError(root.at.file, undefined, cause);
    }
    this.define(id, definitions);
    return id;
  }

  private define(id: string, definitions: readonly XmlNode[]): void {
    const { editor } = this;
    const { root } = editor;
    const listed = definitions.find((each) => each.value("FieldID") === id);
    const alias = elementMarkup(root, "Alias", MARKER_TITLE);
    const name = elementMarkup(root, "FieldName", `Text${TEXT_FIELDS.indexOf(id) + 1}`);
    const definition = elementMarkup(root, "ExtendedAttribute", elementMarkup(root, "FieldID", id) + name + alias);
    const list = root.child("ExtendedAttributes");
    const next = root.children.find((each) => AFTER_DEFINITIONS.includes(each.name));
    if (listed !== undefined) editor.insert(listed, alias);
    else if (list !== undefined) editor.insert(list, definition);
    else editor.insert(root, elementMarkup(root, "ExtendedAttributes", definition), next);
  }
}
