import { quote } from "../../base/text.ts";
import { type DraftResource, fail, type Place } from "../import/draft.ts";
import type { TextFile } from "../text/text-file.ts";
import { type Job, resourceId } from "./jobs.ts";

/** The fields of a file, one after another. */
export class Fields {
  private readonly fields: { text: string; line: number }[];
  private next = 0;

  constructor(private readonly file: TextFile) {
    this.fields = file.text
      .split("\n")
      .flatMap((line, index) => (line.match(/\S+/g) ?? []).map((text) => ({ text, line: index + 1 })));
  }

  /** The place of the field last taken. */
  get at(): Place {
    return { file: this.file.path, line: this.fields[this.next - 1]?.line ?? 1 };
  }

  take(what: string): string {
    const field = this.fields[this.next] ?? fail(this.at, `the file ends before ${what}; is it cut short?`);
    this.next++;
    return field.text;
  }

  /** The next field and those that follow it on its line, such as a path with spaces. */
  restOfLine(what: string): string {
    const parts = [this.take(what)];
    while (this.fields[this.next]?.line === this.at.line) parts.push(this.take(what));
    return parts.join(" ");
  }

  number(what: string): number {
    return wholeNumber(this.take(what), what, this.at);
  }

  /** A number of things that follow, each of at least one field. */
  count(what: string): number {
    const count = this.number(what);
    if (count > this.fields.length - this.next)
      fail(this.at, `${what} is ${count}, but the file ends sooner; is it cut short?`);
    return count;
  }

  /** The number of resources, and then their capacities. */
  resources(): DraftResource[] {
    return Array.from({ length: this.count("the number of resources") }, (_, index) => {
      const id = resourceId(index);
      return { id, capacity: this.number(`the capacity of ${id}`), at: this.at };
    });
  }

  /** A job's line: its duration, its demands, and the successors, which `successorOf` takes one by one. */
  job(job: string, resources: readonly DraftResource[], successorOf: (what: string) => number | []): Job {
    this.requireNewLine(job);
    const duration = this.number(`the duration of ${job}`);
    const { at } = this;
    const demands = resources
      .map(({ id }) => ({ resource: id, units: this.number(`the demand of ${job} for ${id}`) }))
      .filter(({ units }) => units > 0);
    const length = this.count(`the number of successors of ${job}`);
    const successors = Array.from({ length }, () => successorOf(`a successor of ${job}`)).flat();
    return { at, modes: [{ at, duration, demands }], successors };
  }

  /** A missing or extra field would shift all later ones, so a record must start its line. */
  requireNewLine(what: string): void {
    if (this.fields[this.next]?.line !== this.at.line) return;
    fail(
      this.at,
      `${what} would start in the middle of this line: a field is missing or extra here or on the line before`,
    );
  }

  requireEnd(announced: string): void {
    const extra = this.fields[this.next];
    if (extra !== undefined)
      fail({ file: this.file.path, line: extra.line }, `the file announces ${announced}, yet goes on`);
  }
}

/** A field of a benchmark file that must hold 0 or more. `what` names it in the error. */
export function wholeNumber(field: string | undefined, what: string, at: Place): number {
  if (field === undefined || field === "") fail(at, `${what} is missing`);
  if (/^-\d+$/.test(field)) fail(at, `${what} is negative: ${field}`);
  if (!/^\+?\d{1,15}$/.test(field)) fail(at, `${what} is not a whole number: ${quote(field)}`);
  return Number(field);
}
