/** A fault in what the user gave: a file, or an option. Exit status 2. */
export class InputError extends Error {
  override readonly name = "InputError";

  /** `place` is where in the file, such as `line 12` or `line 12, project "a", activity "b"`. */
  constructor(file: string, place: string | undefined, cause: string) {
    super(place === undefined ? `${file}: ${cause}` : `${file}: ${place}: ${cause}`);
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
