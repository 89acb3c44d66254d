import { printable, quote } from "../base/text.ts";
import { DEFAULT_MECHANISM } from "./mechanisms.ts";

/** The chosen mechanism cannot honour a part of the portfolio. Exit status 2. */
export class UnsuitedError extends Error {
  override readonly name = "UnsuitedError";

  constructor(mechanism: string, project: string, { what, activity }: { what: string; activity?: string }) {
    const place = `project ${quote(project)}${activity === undefined ? "" : `, activity ${quote(activity)}`}`;
    super(`${place}: ${mechanism} cannot honour ${printable(what)}; --mechanism ${DEFAULT_MECHANISM} can`);
  }
}
