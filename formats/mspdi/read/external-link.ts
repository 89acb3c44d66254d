import { projectIdOf } from "../../import/dated/outline/identity.ts";
import type { ExternalLink } from "../../import/dated/plan.ts";
import type { XmlNode } from "../../text/xml.ts";
import { flagIn, textIn } from "./fields.ts";
import { linkOf, storedDatesOf } from "./task.ts";

/**
 * Undefined for a link within the project. A link from another one names its predecessor like `C:\Plans\depot.mpp\12`,
 * with the row number last. Its `source` is then a copy of that task, if the file has one.
 */
export function externalLinkOf(link: XmlNode, source: XmlNode | undefined): ExternalLink | undefined {
  const copy = source && flagIn(source, "externaltask") ? source : undefined;
  const [, path, row] = /^(.+)[\\/](\d+)$/.exec(textIn(link, "crossprojectname") ?? "") ?? [];
  if (copy === undefined && !(flagIn(link, "crossproject") && path !== undefined)) return undefined;
  const file = (path ?? (copy && textIn(copy, "externaltaskproject")) ?? "").split(/[\\/]/).at(-1);
  return {
    ...linkOf(link, ""),
    project: file ? projectIdOf(file) : "",
    predecessorName: copy && textIn(copy, "name"),
    predecessorRow: row === undefined ? undefined : Number(row),
    stored: copy && storedDatesOf(copy),
  };
}
