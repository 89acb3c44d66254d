// A column of a task list while its meaning is being worked out.

import { isPlaceholder } from "../cells/cell-words.ts";
import type { Role } from "../headers/vocabulary.ts";
import { plainText, type Row } from "../tables/table.ts";
import { type HeaderWords, suggests } from "./header-words.ts";
import { isResourceWord, isUnrelated } from "./other-words.ts";

/** A role; or the units of one resource, a week of a painted chart, Entente's own marks, or nothing to be read. */
export type Meaning = Role | "resource" | "period" | "marker" | "ignore";

export interface Heading extends HeaderWords {
  readonly index: number;
  /** Empty if the column has no header. */
  readonly title: string;
  /** The resource whose units the header says it holds. */
  readonly resource?: string;
  /** A field of a known export that a schedule does not need. */
  readonly isUnused?: boolean;
  /** It lies to the right of the header's last cell. */
  readonly isBeyond?: boolean;
}

/** So many cells from the top tell what kind of values a column has. */
const SAMPLE_SIZE = 300;

export class Column {
  meaning: Meaning | undefined;
  /** Why it has that meaning, or none. */
  reason = "";
  /** What decided its meaning. */
  source: "option" | "header" | "cells" | undefined;
  /** Numbers that are a resource only if a resources file lists one of this name; or links that name no task. */
  isDoubtful = false;
  /** Links name the rows by its codes, though another column has the ids. */
  isKey = false;
  readonly index: number;
  /** How messages and `--columns` refer to it. */
  readonly label: string;
  /** One for each row; empty for a placeholder. */
  readonly cells: readonly string[];
  /** The first filled cells, leaving out rows with one cell, which are headings or remarks. */
  readonly values: readonly string[];
  /** Of the rows that `values` is taken from. */
  readonly blanks: number;

  constructor(
    readonly heading: Heading,
    rows: readonly Row[],
    isTask: readonly boolean[],
    hasUniqueTitle: boolean,
  ) {
    this.index = heading.index;
    // A label is pasted into a command, so it has nothing that a shell or the option would interpret.
    const isSafe = hasUniqueTitle && /^[\p{L}\p{N}%#][\p{L}\p{M}\p{N} _.%#/-]*$/u.test(heading.title);
    this.label = isSafe ? heading.title : `column ${heading.index + 1}`;
    this.cells = rows.map((row) => plainText(row, heading.index)).map((text) => (isPlaceholder(text) ? "" : text));
    const filled = this.cells.filter((text, row) => text !== "" && isTask[row]);
    this.values = filled.slice(0, SAMPLE_SIZE);
    this.blanks = isTask.filter(Boolean).length - filled.length;
  }

  get title(): string {
    return this.heading.title || this.label;
  }

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  /** It has values, and no meaning yet. */
  get isOpen(): boolean {
    return this.meaning === undefined && !this.isEmpty;
  }

  /** It is open, and its header does not name something that a schedule has no use for. */
  get mayMatter(): boolean {
    return this.isOpen && !isUnrelated(this.heading.words);
  }

  /** Its header names people or machines. */
  get namesResource(): boolean {
    return isResourceWord(this.heading.words);
  }

  /** Its header in lower case, without spaces. */
  get headerKey(): string {
    return this.heading.words.join("");
  }

  get distinct(): number {
    return new Set(this.values).size;
  }

  /** No value repeats. */
  get isUnique(): boolean {
    return this.distinct === this.values.length;
  }

  /** Sentences, such as notes, and not names. */
  get isProse(): boolean {
    return this.values.join("").length > 70 * this.values.length;
  }

  suggests(...roles: Role[]): boolean {
    return suggests(this.heading, ...roles);
  }

  share(test: (text: string) => boolean): number {
    return this.values.filter((text) => test(text)).length / Math.max(1, this.values.length);
  }

  /** Allows for a few wrong cells, which then get an error of their own. */
  mostly(test: (text: string) => boolean): boolean {
    return this.share(test) > 0.65;
  }

  some(test: (text: string) => boolean): boolean {
    return this.values.some((text) => test(text));
  }

  all(test: (text: string) => boolean): boolean {
    return !this.isEmpty && this.values.every((text) => test(text));
  }

  take(meaning: Meaning, source: Column["source"], reason: string): void {
    [this.meaning, this.source, this.reason] = [meaning, source, reason];
  }

  ignore(reason: string): void {
    this.take("ignore", undefined, reason);
  }
}

export const columnWith = (columns: readonly Column[], meaning: Meaning): Column | undefined =>
  columns.find((column) => column.meaning === meaning);

/** The first of these meanings that a column has which is not empty. */
export const filledWith = (columns: readonly Column[], ...meanings: Meaning[]): Column | undefined =>
  meanings.map((meaning) => columns.find((column) => column.meaning === meaning && !column.isEmpty)).find(Boolean);

export const namesTasks = (columns: readonly Column[]): boolean =>
  columns.some(({ meaning }) => meaning === "id" || meaning === "name" || meaning === "wbs");
