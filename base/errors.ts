/** The faults that are not one file's own. */
type InputProblem =
  | { readonly code: "no project" }
  /** `summary` names both files, and no remedy. */
  | { readonly code: "capacity conflict"; readonly resource: string; readonly summary: string };

/** A fault in what the user gave: a file, or an option. Exit status 2. */
export class InputError extends Error {
  override readonly name = "InputError";
  /** The message without the file's name. */
  readonly detail: string;

  /** `place` is where in the file, such as `line 12` or `line 12, project "a", activity "b"`. */
  constructor(
    readonly file: string,
    place: string | undefined,
    cause: string,
    readonly problem?: InputProblem,
  ) {
    const detail = place === undefined ? cause : `${place}: ${cause}`;
    super(`${file}: ${detail}`);
    this.detail = detail;
  }
}

/** No feasible schedule was found, or a schedule failed its check. Exit status 1. */
export class InfeasibleError extends Error {
  override readonly name = "InfeasibleError";
}

/** The broker or an agent failed. Exit status 3. */
export class SystemError extends Error {
  override readonly name = "SystemError";
}
