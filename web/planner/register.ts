/** What the register says of a resource, from the files and the decisions together. */
export interface RegisterFacts {
  readonly aliases: readonly string[];
  /** Without the numbered ones that stand for a hire. */
  readonly units: readonly string[];
  /** One value, or one by project. A time is a length like `2d`, or slots where there is no calendar. */
  readonly moveTime?: string | Readonly<Record<string, string>>;
  readonly moveCost?: string | Readonly<Record<string, string>>;
  readonly dayRate?: number;
  /** The efficiency in each. */
  readonly skills: Readonly<Record<string, number>>;
  /** From 1 for Monday. */
  readonly workingDays: readonly number[];
}
